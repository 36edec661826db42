/** The queries on a column's sorted, non-missing values that are needed to find quantiles. */
export interface OrderStatistics {
  count: number;
  /** The index of the maximum's first occurrence. `count` may be used if no split can fall on the maximum. */
  firstIndexOfMax: number;
  valueAt(index: number): number;
}

/** A number of equal-frequency bins, or the shares at which to split, in ascending order. */
export type Quantiles = number | readonly number[];

/** Where the splits lie among `count` sorted values, before any is moved or dropped. */
export function quantileIndexes(count: number, bins: Quantiles): number[] {
  if (count === 0) return [];
  // The tolerance keeps 0.29 of 100 at 29 despite rounding.
  if (typeof bins !== "number") return bins.map((share) => Math.floor((count - 1) * share * (1 + 1e-15)));
  return Array.from({ length: bins - 1 }, (_, split) => Math.floor(((count - 1) * (split + 1)) / bins));
}

/** Finite, strictly rising splits that leave no bin empty. */
export function quantileSplits(order: OrderStatistics, bins: Quantiles): number[] {
  const splits: number[] = [];
  for (const wanted of quantileIndexes(order.count, bins)) {
    const index = Math.min(wanted, order.firstIndexOfMax - 1);
    if (index < 0) continue;
    // Adding zero turns -0 into 0.
    const value = order.valueAt(index) + 0;
    if (Number.isFinite(value) && value !== splits.at(-1)) splits.push(value);
  }
  return splits;
}

/** How many of the sorted values are less than `bound`. */
export function countBelow<Value extends number | bigint>(sorted: ArrayLike<Value>, bound: Value): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
