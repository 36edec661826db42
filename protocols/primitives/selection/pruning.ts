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

const DISCLOSED: Record<PruneReason, [id: string, what: string]> = {
  constant: [
    "constants",
    "at how many parties each column varies (for a flag, how many have it set in some row), and for a column that varies at no party, hashes from which its values can be guessed; if the parties' values agree to about 14 digits, the exact least and greatest value",
  ],
  duplicate: [
    "duplicates",
    "which columns are equal in every row, and which are equal in all the other parties' rows",
  ],
  "id-like": [
    "repeats",
    "each text column's number of values, and its row counts in 12 hash buckets, or in more buckets if values seldom repeat, down to eight rows per bucket on average; those counts bound how often a guessed value occurs, however rare it is, and sometimes rule it out",
  ],
};

export const pruneDisclosures = (job: Job, reasons: readonly PruneReason[]): Disclosure[] =>
  job.partition === "vertical" ? [] : reasons.map((each) => pooledDisclosure(job, ...DISCLOSED[each]));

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
    const dropped = { name: column.name, kept: false };
    if (constant[at]) return { ...dropped, reason: "constant" };
    if (column.type === "string" && idLike[text.indexOf(column)]) return { ...dropped, reason: "id-like" };
    return first[at] === column
      ? { ...dropped, kept: true }
      : { ...dropped, reason: "duplicate", duplicate_of: first[at].name };
  });
}
