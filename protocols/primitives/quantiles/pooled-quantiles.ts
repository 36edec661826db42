/** Exact quantiles and other order statistics over all parties' rows, found by a search over 64-bit keys. */
import {
  type LazyOrder,
  type Quantiles,
  type Ranks,
  countBelow,
  quantileIndexes,
  quantileSplits,
  roundingGap,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { type SearchResult, type Range, type Search, searchKeys } from "./key-search.ts";

const SIGN = 1n << 63n;
const bits = new BigUint64Array(1);
const float = new Float64Array(bits.buffer);

/** Keys number the doubles in rising order. A key beyond either infinity gives NaN. */
export function valueOfKey(key: bigint): number {
  bits[0] = key >= SIGN ? key - SIGN : BigInt.asUintN(64, ~key);
  return float[0];
}

export function keyOfValue(value: number): bigint {
  // Adding zero turns -0 into 0.
  float[0] = value + 0;
  return bits[0] < SIGN ? bits[0] + SIGN : BigInt.asUintN(64, ~bits[0]);
}

/** The keys of a constant column's least and greatest value are at most this far apart. */
export const KEYS_WITHIN_ROUNDING = Math.ceil(roundingGap(2) / Number.EPSILON) + 1;

/** The greatest double that is less than this finite one. */
export function justBelow(value: number): number {
  if (value === 0) return -Number.MIN_VALUE;
  float[0] = value;
  bits[0] += value > 0 ? -1n : 1n;
  return float[0];
}

export function countBelowKey(own: Ranks, key: bigint): number {
  const bound = key >= 2n * SIGN ? NaN : valueOfKey(key);
  if (Number.isNaN(bound)) return key >= SIGN ? own.count : 0;
  // -0 is not less than 0, so all zeros fall on the key of 0.
  return own.countBelow(bound);
}

/** Whether the range holds the value at this index of the pooled, sorted values. */
export const holds = ({ below, rows }: Range, index: number): boolean =>
  index >= below && index < below + rows;

/** Follows the ranges that hold the wanted indexes of the pooled, sorted values. */
function orderSearch(own: Ranks, indexesOf: (allRows: number, ranges: Range[]) => number[]): Search {
  return {
    countBelow: (key) => countBelowKey(own, key),
    follow(ranges, allRows) {
      const wanted = indexesOf(allRows, ranges).sort((left, right) => left - right);
      return ranges.filter((range) => holds(range, wanted[countBelow(wanted, range.below)]));
    },
  };
}

/** The value at an index that the search followed. */
function valueFound({ ranges }: SearchResult, index: number): number {
  return valueOfKey(ranges.find((range) => holds(range, index))!.low);
}

export function quantileSearch(own: Ranks, bins: Quantiles): Search {
  return orderSearch(own, (allRows, ranges) => {
    const wanted = quantileIndexes(allRows, bins);
    const top = ranges.at(-1);
    // While a split shares the top range with the maximum it may have to move down, so the value
    // just below that range is followed in the same rounds.
    if (top && holds(top, allRows - 1) && holds(top, wanted[wanted.length - 1])) wanted.push(top.below - 1);
    return wanted;
  });
}

export function splitsFound(found: SearchResult, bins: Quantiles): number[] {
  const { ranges, allRows } = found;
  const firstIndexOfMax = ranges.find((range) => holds(range, allRows - 1))?.below ?? allRows;
  return quantileSplits(
    { count: allRows, firstIndexOfMax, valueAt: (index) => valueFound(found, index) },
    bins,
  );
}

/**
 * For each of this party's columns, gives the number of values at all parties together, and a way to read
 * them in sorted order. `valueAt` works only for the indexes that `indexesOf(count)` lists.
 */
export async function orderStatistics(
  context: Context,
  disclosure: string,
  orders: readonly LazyOrder[],
  indexesOf: (count: number) => number[],
): Promise<{ count: number; valueAt: (index: number) => number }[]> {
  if (!isPooled(context.job))
    return orders.map((own) => ({ count: own.count, valueAt: (index) => own.valueAt(index) }));
  const found = await searchKeys(
    context,
    disclosure,
    "finding pooled quantiles",
    orders.map((own) => orderSearch(own, indexesOf)),
  );
  return found.map((each) => ({ count: each.allRows, valueAt: (index) => valueFound(each, index) }));
}
