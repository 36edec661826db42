/** Linearly interpolated quantiles over all parties' rows, of the values that are not missing. */
import {
  type Disclosure,
  FedprepError,
  type Job,
  LazyOrder,
  type NumericColumn,
  interpolate,
  quoted,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import { orderStatistics } from "./pooled-quantiles.ts";

export const orderDisclosure = (job: Job, what: string): Disclosure =>
  pooledDisclosure(
    job,
    "order-statistics",
    `each column's number of values, the exact values on both sides of its ${what}, and the row counts of the ranges probed around those (up to 170 each), which show roughly where the nearby values lie, and in a small table where most values lie`,
  );

export interface QuantilesFound {
  /** The quantiles, interpolated linearly. */
  quantiles: number[];
  /** The two values of the column that lie just outside the first and the last quantile, or on them. */
  outer: [low: number, high: number];
}

/** Finds each column's quantiles at `shares`, which must rise. A column with no values gets `undefined`. */
export async function findQuantiles(
  context: Context,
  columns: readonly NumericColumn[],
  shares: readonly number[],
): Promise<(QuantilesFound | undefined)[]> {
  const positions = (count: number): number[] => shares.map((share) => share * (count - 1));
  const indexes = (count: number): number[] =>
    positions(count).flatMap((at) => [Math.floor(at), Math.ceil(at)]);
  const own = await mapPausing(context, columns, ({ values }) => new LazyOrder(values));
  const found = await orderStatistics(context, "order-statistics", own, indexes);
  return found.map(({ count, valueAt }, column) => {
    if (count === 0) return undefined;
    const quantiles = positions(count).map((position) => interpolate(valueAt, position) + 0);
    if (quantiles.every(Number.isFinite))
      return { quantiles, outer: [valueAt(indexes(count)[0]), valueAt(indexes(count).at(-1)!)] };
    throw new FedprepError(
      "bad-column",
      `column ${quoted(columns[column].name)} has so many infinite values that a quantile is one`,
      {
        hint: "Cap it with clip and its min and max.",
      },
    );
  });
}

/** Gives each column's linearly interpolated quantiles, or `undefined` for a column with no values. */
export async function pooledQuantiles(
  context: Context,
  columns: readonly NumericColumn[],
  shares: readonly number[],
): Promise<(number[] | undefined)[]> {
  return (await findQuantiles(context, columns, shares)).map((found) => found?.quantiles);
}
