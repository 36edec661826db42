/** Decides which columns a model cannot use, and declares what that discloses. */
import type { Column, Disclosure, Job } from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import { areConstant, areIdLike, firstEquals } from "./useless-columns.ts";

export const pruneReason = z.enum(["constant", "duplicate", "id-like"]);
type PruneReason = z.output<typeof pruneReason>;

export interface PruneVerdict {
  name: string;
  kept: boolean;
  reason?: PruneReason;
  duplicate_of?: string;
}

const LEARNT: Record<PruneReason, [id: string, what: string]> = {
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

export const pruneDisclosures = (job: Job, reasons: readonly PruneReason[]): Disclosure[] =>
  job.partition === "vertical" ? [] : reasons.map((each) => pooledDisclosure(job, ...LEARNT[each]));

export async function judgeColumns(
  context: Context,
  columns: readonly Column[],
  reasons: readonly PruneReason[],
): Promise<PruneVerdict[]> {
  const constant = reasons.includes("constant") ? await areConstant(context, columns) : [];
  const first = reasons.includes("duplicate") ? await firstEquals(context, columns) : columns;
  const text = columns.filter((column) => column.type === "string");
  const idLike = reasons.includes("id-like") ? await areIdLike(context, text) : [];
  return columns.map((column, at): PruneVerdict => {
    const gone = { name: column.name, kept: false };
    if (constant[at]) return { ...gone, reason: "constant" };
    if (column.type === "string" && idLike[text.indexOf(column)]) return { ...gone, reason: "id-like" };
    return first[at] === column
      ? { ...gone, kept: true }
      : { ...gone, reason: "duplicate", duplicate_of: first[at].name };
  });
}
