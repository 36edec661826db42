/**
 * Pools the categories that have too few rows for `min_class_rows`, and sums the label in each pool. The pools are made
 * from counts alone, so a numeric label's sum is never opened for less than a whole pool.
 */
import { type BinCounts, type Pool, poolWeakBins, preciseSum, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import type { Labels } from "./labels.ts";

/** For each column, its pools, each as a list of bins. */
export type Pools = number[][][];

export interface SummedPool {
  bins: number[];
  rows: number;
  /** The sum of the labels of those rows. */
  sum: number;
}

/** `guardedValues` ignores a value of the label that fewer rows than this have. */
const FEWEST_ROWS = 3;
/** A value is common if at least this share of the rows have it. */
const COMMON_SHARE = 0.01;
export const MOST_GUARDED_VALUES = 5;

/**
 * In a vertical job, `min_class_rows` of a pool's rows must differ from each of these values of a numeric label:
 * - 0;
 * - the least and the greatest common value, since a mean at an end of the range shows that every row has that value;
 * - the two commonest values, which are the classes of a two-class label with a few stray values.
 */
export function guardedValues(labels: Float64Array): number[] {
  const counts = new Map<number, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  const repeated = [...counts]
    .filter(([, rows]) => rows >= FEWEST_ROWS)
    .sort(([one], [other]) => one - other);
  const common = repeated.filter(([, rows]) => rows >= COMMON_SHARE * labels.length);
  const commonest = repeated.toSorted(([, one], [, other]) => other - one).slice(0, 2);
  return [
    ...new Set([0, ...[...common.slice(0, 1), ...common.slice(-1), ...commonest].map(([value]) => value)]),
  ];
}

/**
 * Pools one column's bins for a numeric label. In each of `counts`, the positives are the rows that differ from one
 * guarded value.
 */
export const poolForNumericLabel = (counts: readonly BinCounts[], minClassRows: number): Pool[] =>
  poolWeakBins(counts[0], false, minClassRows, ({ bins }) =>
    Math.min(...counts.map(({ positives }) => total(bins.map((bin) => positives[bin])))),
  );

/** Pools one column's bins for a label of two classes, whose sum is the number of positive rows. */
export const poolForTwoClasses = (counts: BinCounts, minClassRows: number): SummedPool[] =>
  poolWeakBins(counts, false, minClassRows).map((pool) => ({ ...pool, sum: pool.positives }));

export const binsOf = (columns: readonly Pool[][]): Pools =>
  columns.map((pools) => pools.map(({ bins }) => bins));

/** Sums this party's own labels in each pool. Nothing leaves the party. */
export function sumLocally(
  context: Context,
  columns: readonly Binned[],
  pools: Pools,
  labels: Float64Array,
): Promise<number[][]> {
  return mapPausing(context, columns, ({ bins, totals }, at) => {
    const members = totals.map((): number[] => []);
    bins.subarray().forEach((bin, row) => members[bin].push(labels[row]));
    return pools[at].map((pool) =>
      preciseSum(Float64Array.from(pool.flatMap((bin) => members[bin])), Number),
    );
  });
}

/** Pools the bins of columns that this party holds. It calls `sumLabels` only if the label is numeric. */
export async function poolAndSum(
  context: Context,
  columns: readonly BinCounts[],
  { isNumeric }: Labels,
  minClassRows: number,
  sumLabels: (pools: Pools) => Promise<number[][]>,
): Promise<SummedPool[][]> {
  if (!isNumeric) return mapPausing(context, columns, (counts) => poolForTwoClasses(counts, minClassRows));
  const pools = await mapPausing(context, columns, (counts) => poolForNumericLabel([counts], minClassRows));
  const sums = await sumLabels(binsOf(pools));
  return pools.map((each, column) => each.map((pool, at) => ({ ...pool, sum: sums[column][at] })));
}
