import { countBelow } from "./quantiles.ts";

/** The mean rank, from 1, of each of several groups that follow each other in order. */
export function groupMidRanks(sizes: readonly number[]): number[] {
  let below = 0;
  return sizes.map((size) => (below += size) - (size - 1) / 2);
}

/** Each value's rank, from 1. Tied values share their mean rank. No value may be missing. */
export function midRanks(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  const rankFrom = new Float64Array(sorted.length);
  for (let first = 0, end: number; first < sorted.length; first = end) {
    for (end = first + 1; sorted[end] === sorted[first];) end++;
    rankFrom[first] = (first + 1 + end) / 2;
  }
  return values.map((value) => rankFrom[countBelow(sorted, value)]);
}
