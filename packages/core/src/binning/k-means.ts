import { total } from "./bins.ts";

/**
 * A solution must be better by this factor, so that rounding never decides a tie. Rounding varies with how
 * the rows are spread over the parties.
 */
const MARGIN = 1 + 1e-10;

/**
 * Groups neighbouring cells into `clusters` clusters with the least sum of squares, and returns their
 * centres. In one dimension dynamic programming finds the optimum, so there is no seed. The cells must be in
 * ascending order, and none may be empty.
 */
export function kMeansCentres(
  counts: readonly number[],
  sums: readonly number[],
  clusters: number,
): number[] {
  // `within[end][start]` is the sum of squares within that run of cells. A run grows one cell at a time, so
  // that an outlying cell, such as a code for a missing value, does not cost the other runs any precision.
  const within = Array.from({ length: counts.length + 1 }, (_, end) => {
    const squares = new Float64Array(end + 1);
    let [rows, sum] = [0, 0];
    for (let start = end - 1; start >= 0; start--) {
      const distance = rows === 0 ? 0 : sums[start] / counts[start] - sum / rows;
      squares[start] = squares[start + 1] + (distance ** 2 * rows * counts[start]) / (rows + counts[start]);
      [rows, sum] = [rows + counts[start], sum + sums[start]];
    }
    return squares;
  });

  let best = within.map((_, end) => (end === 0 ? 0 : Infinity));
  const starts: number[][] = [];
  for (let cluster = 0; cluster < Math.min(clusters, counts.length); cluster++) {
    const [next, from] = [best.map(() => Infinity), best.map(() => 0)];
    for (let end = 1; end <= counts.length; end++)
      for (let start = 0; start < end; start++) {
        const squares = best[start] + within[end][start];
        if (squares * MARGIN < next[end]) [next[end], from[end]] = [squares, start];
      }
    best = next;
    starts.unshift(from);
  }
  const edges = [counts.length];
  for (const from of starts) edges.unshift(from[edges[0]]);
  return edges
    .slice(1)
    .map((end, cluster) => total(sums.slice(edges[cluster], end)) / total(counts.slice(edges[cluster], end)));
}
