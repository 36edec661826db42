/** Variance inflation factors. README.md has who learns what. */
import { message } from "@fedprep/channel";
import { type Disclosure, type Job, LIMITS, STEP_KEYS, partyNames, strictObject, total } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import type { Found } from "../../engine/findings.ts";
import type { Op } from "../../engine/op.ts";
import { type StepInfo, changesTable } from "../../engine/step-plan.ts";
import {
  checkMatrixSize,
  completeValues,
  covarianceDisclosure,
  guardEquations,
  spreadOf,
} from "../../primitives/correlation/matrix.ts";
import { OPENED_CORRELATIONS, type PearsonResult } from "../../primitives/correlation/opened-matrix.ts";
import type { Inflation, VifResult } from "./result.ts";
import { sharedVifs } from "./shared-inverse.ts";
import { present } from "./view.ts";

const COUNT = message("vif/columns", z.int().min(0).max(LIMITS.columns));

const options = strictObject({}, STEP_KEYS);

/** The last step that opened all of this step's correlations, if the table has not changed since. */
function openedBy({ columns, earlier }: StepInfo): Found<void> | undefined {
  const covers = (theirs: string[] | undefined): boolean =>
    theirs === undefined || (columns?.every((name) => theirs.includes(name)) ?? false);
  const sinceLastChange = earlier.slice(earlier.findLastIndex(changesTable) + 1);
  return OPENED_CORRELATIONS.allIn(sinceLastChange).findLast(({ step }) => covers(step.columns));
}

async function inflations(
  context: Context,
  correlations: Float64Array,
): Promise<{ found: Inflation[]; whitening: Float64Array[] }> {
  const { vifs, collinear, whitening } = await context.devices.decompose(correlations);
  const found = vifs.map((vif, column): Inflation => {
    if (correlations[column * (vifs.length + 1)] === 0) return { vif: null, reason: "constant" };
    return collinear[column] ? { vif: null, reason: "collinear" } : { vif: Math.max(1, vif) };
  });
  return { found, whitening };
}

async function fromOpened(
  context: Context,
  { columns, matrix }: Pick<PearsonResult, "columns" | "matrix">,
): Promise<Inflation[]> {
  const named = context.step.columns;
  const used = [...columns.keys()].filter((column) => named?.includes(columns[column].name) ?? true);
  const { found } = await inflations(
    context,
    Float64Array.from(used.flatMap((row) => used.map((column) => matrix[row][column] ?? 0))),
  );
  return found.filter(
    (_, index) => (columns[used[index]].party ?? context.parties.me) === context.parties.me,
  );
}

async function underSharing(context: Context, values: Float64Array[]): Promise<Inflation[]> {
  const counts = await announce(context, "column-count", COUNT, values.length);
  const spansParties = counts.filter((count) => count > 0).length > 1;
  if (spansParties)
    checkMatrixSize(
      total(counts),
      LIMITS.invertedColumns,
      ", or open the correlations with a pearson step first",
    );
  else checkMatrixSize(total(counts));
  if (spansParties) guardEquations(context, context.data.columns, total(counts) - values.length);
  const { standardised, correlations } = await spreadOf(context, values);
  const { found, whitening } = await inflations(context, correlations);
  if (!spansParties) return found;

  const shared = await sharedVifs(context, counts, {
    standardised,
    whitening,
    wanted: found.map(({ vif }) => vif !== null),
  });
  return found.map((own, column): Inflation => {
    const { vif, settled, collinear } = shared[column];
    if (own.vif === null) return own;
    if (collinear) return { vif: null, reason: "collinear" };
    return settled ? { vif } : { vif, lower_bound: true };
  });
}

function disclosures(job: Job, step: StepInfo): Disclosure[] {
  if (openedBy(step) !== undefined) return [];
  if (job.partition === "horizontal") return [covarianceDisclosure(job)];
  const everyone = { from: partyNames(job), to: partyNames(job) };
  return [
    { id: "column-count", ...everyone, what: "how many columns it has in this step" },
    {
      id: "own-vifs",
      ...everyone,
      what: "how well all other columns together explain each of the learner's own, as one VIF per column; no correlation is opened, but each VIF is one equation in the others' values",
    },
  ];
}

export const vif: Op<typeof options, VifResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [{ columns: ["amount", "change"] }],

  plan: (job, _, step) => ({
    reads: { features: { types: ["numeric"] }, alignedRows: true },
    writes: {},
    privacy: { disclosures: disclosures(job, step) },
  }),

  async run(context) {
    const { job, step } = context;
    const { columns } = context.data;
    const opened = openedBy(step);
    let found: Inflation[];
    if (opened !== undefined) found = await fromOpened(context, OPENED_CORRELATIONS.read(context, opened));
    else if (job.partition === "vertical")
      found = await underSharing(context, await completeValues(context, columns));
    else
      ({ found } = await inflations(
        context,
        (await spreadOf(context, await completeValues(context, columns))).correlations,
      ));
    if (found.some((each) => "lower_bound" in each))
      context.node.warn(
        "some columns are nearly collinear with other parties', and their VIFs are only lower bounds",
      );
    return { result: { variables: columns.map(({ name }, index) => ({ name, ...found[index] })) } };
  },
};
