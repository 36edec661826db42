/** Variance inflation factors. README.md has who learns what. */
import { message } from "@fedprep/channel";
import { LIMITS, STEP_KEYS, partyNames, strictObject, total } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context, Op, Place } from "../../engine/op.ts";
import {
  checkMatrixSize,
  completeValues,
  covarianceDisclosure,
  guardEquations,
  spreadOf,
} from "../../primitives/correlation/matrix.ts";
import type { PearsonResult } from "../../primitives/correlation/opened-matrix.ts";
import type { PearsonOptions } from "../pearson/index.ts";
import type { Inflation, VifResult } from "./result.ts";
import { sharedVifs } from "./shared-inverse.ts";

const COUNT = message("vif/columns", z.int().min(0).max(LIMITS.columns));

const options = strictObject({}, STEP_KEYS);

/** The last `pearson` step that opened all of this step's matrix, with no change to the table since. */
function openedBy({ columns, earlier }: Place): string | undefined {
  const covers = (theirs: string[] | undefined): boolean =>
    theirs === undefined || (columns?.every((name) => theirs.includes(name)) ?? false);
  return earlier
    .slice(earlier.findLastIndex(({ changesTable }) => changesTable) + 1)
    .findLast(
      (step) =>
        step.opName === "pearson" &&
        (step.options as PearsonOptions).method === "pearson" &&
        covers(step.columns),
    )?.name;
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

async function fromOpened(context: Context, { columns, matrix }: PearsonResult): Promise<Inflation[]> {
  const named = context.place.columns;
  const used = [...columns.keys()].filter((column) => named?.includes(columns[column].name) ?? true);
  const { found } = await inflations(
    context,
    Float64Array.from(used.flatMap((row) => used.map((column) => matrix[row][column] ?? 0))),
  );
  return found.filter((_, index) => (columns[used[index]].party ?? context.me) === context.me);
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
  if (spansParties) guardEquations(context, context.columns, total(counts) - values.length);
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

export const vif: Op<typeof options, VifResult> = {
  partitions: ["vertical", "horizontal"],
  columnTypes: ["numeric"],
  rowOrder: "needs",
  options,

  disclosures(job, _, place) {
    if (openedBy(place) !== undefined) return [];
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
  },

  async run(context) {
    const { job, place, columns } = context;
    const opened = openedBy(place);
    let found: Inflation[];
    if (opened !== undefined) found = await fromOpened(context, context.resultOf(opened) as PearsonResult);
    else if (job.partition === "vertical")
      found = await underSharing(context, await completeValues(context, columns));
    else
      ({ found } = await inflations(
        context,
        (await spreadOf(context, await completeValues(context, columns))).correlations,
      ));
    if (found.some((each) => "lower_bound" in each))
      context.warn(
        "some columns are nearly collinear with other parties', and their VIFs are only lower bounds",
      );
    return { result: { variables: columns.map(({ name }, index) => ({ name, ...found[index] })) } };
  },
};
