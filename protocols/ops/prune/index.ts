/** Drops the columns that a model cannot use. README.md has who learns what. */
import { type Column, type Disclosure, type Job, STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Context, Op } from "../../engine/op.ts";
import { pooledDisclosure } from "../../primitives/binning/binning.ts";
import { RESHAPING, dropRules, someOf } from "../../primitives/features/new-columns.ts";
import { areConstant, areIdLike, firstEquals } from "../../primitives/selection/useless-columns.ts";

const reason = z.enum(["constant", "duplicate", "id-like"]);
type Reason = z.output<typeof reason>;

const options = strictObject(
  { reasons: someOf(reason).default(reason.options).describe("Which columns go.") },
  STEP_KEYS,
);

export interface Verdict {
  name: string;
  kept: boolean;
  reason?: Reason;
  duplicate_of?: string;
}

const LEARNT: Record<Reason, [id: string, what: string]> = {
  constant: [
    "constants",
    "at how many parties each column varies, which for a flag is how many have it set in some row, and if at none, hashes from which its values can be guessed; where those agree to about 14 digits, the exact least and greatest",
  ],
  duplicate: ["duplicates", "which columns are equal in every row, and which in all the other parties' rows"],
  "id-like": [
    "repeats",
    "each text column's number of values, and its rows in 12 hash buckets, or where values seldom repeat in more, down to eight rows each on average; from those the count of a guessed value can be bounded, and the value sometimes ruled out, however rare",
  ],
};

export const pruneDisclosures = (job: Job, reasons: readonly Reason[]): Disclosure[] =>
  job.partition === "vertical" ? [] : reasons.map((each) => pooledDisclosure(job, ...LEARNT[each]));

export async function judgeColumns(
  context: Context,
  columns: readonly Column[],
  reasons: readonly Reason[],
): Promise<Verdict[]> {
  const constant = reasons.includes("constant") ? await areConstant(context, columns) : [];
  const first = reasons.includes("duplicate") ? await firstEquals(context, columns) : columns;
  const text = columns.filter((column) => column.type === "string");
  const idLike = reasons.includes("id-like") ? await areIdLike(context, text) : [];
  return columns.map((column, at): Verdict => {
    const gone = { name: column.name, kept: false };
    if (constant[at]) return { ...gone, reason: "constant" };
    if (column.type === "string" && idLike[text.indexOf(column)]) return { ...gone, reason: "id-like" };
    return first[at] === column
      ? { ...gone, kept: true }
      : { ...gone, reason: "duplicate", duplicate_of: first[at].name };
  });
}

export const prune: Op<typeof options, { variables: Verdict[] }> = {
  ...RESHAPING,
  columnTypes: ["numeric", "string"],
  options,
  shapesByValues: () => true,
  disclosures: (job, { reasons }) => pruneDisclosures(job, reasons),

  async run(context, { reasons }) {
    const variables = await judgeColumns(context, context.columns, reasons);
    return { result: { variables }, rules: dropRules(variables.filter(({ kept }) => !kept)) };
  },
};
