/** Choosing among columns by their correlations. Columns are numbered by rank, the best first. */
export type Similarity = (one: number, other: number) => number;

/**
 * Returns each column's cluster, identified by its best column. Average linkage joins the two most similar
 * clusters while there are more than `count` clusters and the pair's similarity is at least `least`.
 */
export function clustersOf(size: number, similarity: Similarity, count: number, least: number): number[] {
  const members = Array.from({ length: size }, (_, column) => [column]);
  const sums = members.map((_, one) => Float64Array.from(members, (_, other) => similarity(one, other)));
  const open = [...members.keys()];
  while (open.length > count) {
    let [most, kept, joining] = [-Infinity, 0, 0];
    for (const [at, one] of open.entries())
      for (let next = at + 1; next < open.length; next++) {
        const mean = sums[one][open[next]] / (members[one].length * members[open[next]].length);
        if (mean > most) [most, kept, joining] = [mean, one, open[next]];
      }
    if (most < least) break;
    open.splice(open.indexOf(joining), 1);
    members[kept].push(...members[joining]);
    for (const other of open) sums[other][kept] = sums[kept][other] += sums[joining][other];
  }
  const clusters = members.map(() => 0);
  for (const best of open) for (const column of members[best]) clusters[column] = best;
  return clusters;
}

/** The part of a square matrix, given row by row, that these columns span. */
export function submatrix(matrix: Float64Array, columns: readonly number[]): Float64Array {
  const [size, taken] = [Math.sqrt(matrix.length), columns.length];
  return new Float64Array(taken * taken).map(
    (_, cell) => matrix[columns[Math.floor(cell / taken)] * size + columns[cell % taken]],
  );
}
