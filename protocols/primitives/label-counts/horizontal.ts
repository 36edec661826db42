/**
 * Label counts per bin in a horizontal job, where every party has the same bins and its own labels.
 *
 * Who learns what: every party learns the rows and positive rows in each bin, over all parties.
 *
 * Weaknesses: with only two parties, each can subtract its own counts and get the other's.
 *
 * Flow: each party counts its own rows, and one secure sum adds the counts up.
 */
import { type Disclosure, type Job, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Binned } from "../binning/binning.ts";
import { pooledDisclosure, sumLists } from "../sums/pooled-sums.ts";
import { type CountedColumn, classSizeDisclosure, countLocally } from "./label-counts.ts";

export function pooledCountDisclosures(job: Job): Disclosure[] {
  return [
    classSizeDisclosure(job),
    pooledDisclosure(
      job,
      "label-counts",
      "the positive and negative rows in every starting bin, before any merging or min_class_rows",
    ),
  ];
}

/** Counts the rows and positive rows in each bin over all parties. */
export async function countPooled(
  context: Context,
  columns: readonly Binned[],
  labels: Uint8Array,
): Promise<CountedColumn[]> {
  const own = await countLocally(context, columns, labels);
  const figures = total(own.map(({ totals }) => totals.filter((rows) => rows > 0).length));
  context.safeguards?.chargeLabels({ figures, rows: labels.length });
  const sums = await sumLists(
    context,
    "label-counts",
    own.flatMap(({ totals, positives }) => [totals, positives]),
  );
  return own.map((column, at) => ({ ...column, totals: sums[2 * at], positives: sums[2 * at + 1] }));
}
