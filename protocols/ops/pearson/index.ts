/** The correlation of every two numeric features. README.md has who learns what. */
import { message } from "@fedprep/channel";
import {
  type Disclosure,
  type Job,
  LIMITS,
  STEP_KEYS,
  columnName,
  partyNames,
  strictObject,
  total,
} from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Op } from "../../engine/op.ts";
import { isPooled } from "../../engine/parts.ts";
import {
  correlateAcross,
  pooledRankDisclosures,
  ranksOf,
} from "../../primitives/correlation/across-parties.ts";
import {
  completeValues,
  covarianceDisclosure,
  guardEquations,
  spreadOf,
} from "../../primitives/correlation/matrix.ts";
import { OPENED_CORRELATIONS, type PearsonResult } from "../../primitives/correlation/opened-matrix.ts";
import { present } from "./view.ts";

const NAMES = message("pearson/names", z.array(columnName).max(LIMITS.columns));

const options = strictObject(
  {
    method: z
      .enum(["pearson", "spearman"])
      .default("pearson")
      .describe("`spearman` ranks each column first, and so takes infinite values."),
  },
  STEP_KEYS,
);

type PearsonOptions = z.output<typeof options>;

function disclosures(job: Job, { method }: PearsonOptions): Disclosure[] {
  if (job.partition === "horizontal") {
    if (method === "pearson") return [covarianceDisclosure(job)];
    return [...pooledRankDisclosures(job), covarianceDisclosure(job, "ranks")];
  }
  const everyone = { from: partyNames(job), to: partyNames(job) };
  return [
    { id: "column-names", ...everyone, what: "the names of its columns in this step" },
    {
      id: "correlations",
      ...everyone,
      what:
        `the ${method === "pearson" ? "" : "rank "}correlation of each of those with every column of every party, and which are constant; ` +
        "each correlation with a column that the learner knows is one linear equation in the other's standardised values",
    },
  ];
}

export const pearson: Op<typeof options, PearsonResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [{ columns: ["amount", "change"] }],

  plan: (job, chosen) => ({
    reads: { features: { types: ["numeric"] }, alignedRows: true },
    writes: { finding: chosen.method === "pearson" ? OPENED_CORRELATIONS.offer() : undefined },
    privacy: { disclosures: disclosures(job, chosen) },
  }),

  async run(context, { method }) {
    const { job } = context;
    const { all: parties, peers } = context.parties;
    const ranked = method === "spearman";
    const mine = await (ranked ? ranksOf : completeValues)(context, context.data.columns);
    const names = context.data.columns.map(({ name }) => name);
    const owned =
      job.partition === "vertical" ? await announce(context, "column-names", NAMES, names) : undefined;
    const counts = owned && peers.length > 0 ? owned.map(({ length }) => length) : undefined;
    // Its own other columns count too: the job's author may have made them, and know their values.
    if (counts) guardEquations(context, context.data.columns, total(counts) - 1);
    const correlations = counts
      ? (await correlateAcross(context, "correlations", { mine, counts, learners: parties }))!
      : (await spreadOf(context, mine)).correlations;

    const labels =
      owned?.flatMap((list, seat) => list.map((name) => ({ party: parties[seat], name }))) ??
      names.map((name) => ({ name }));
    const size = labels.length;
    const varies = (column: number): boolean => correlations[column * (size + 1)] === 1;
    return {
      result: {
        method,
        ...(ranked && { ranks: isPooled(job) ? "256 quantile bins" : "exact" }),
        columns: labels.map((label, column) => ({
          ...label,
          ...(!varies(column) && { reason: "constant" }),
        })),
        matrix: labels.map((_, row) =>
          labels.map((_, column) =>
            varies(row) && varies(column) ? correlations[row * size + column] : null,
          ),
        ),
      },
    };
  },
};
