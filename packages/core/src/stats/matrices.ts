/** Dense matrices of doubles. A block holds its vectors one after another. */

export interface Block {
  values: Float64Array;
  vectors: number;
}

/** The inner product of every two of a block's vectors, row by row. */
export function innerProducts({ values, vectors }: Block): Float64Array {
  const length = values.length / vectors;
  const products = new Float64Array(vectors * vectors);
  for (let i = 0; i < vectors; i++) {
    for (let j = i; j < vectors; j += 2) {
      const next = Math.min(j + 1, vectors - 1);
      const [left, first, second] = [i * length, j * length, next * length];
      let [one, other] = [0, 0];
      for (let at = 0; at < length; at++) {
        one += values[left + at] * values[first + at];
        other += values[left + at] * values[second + at];
      }
      products[i * vectors + j] = products[j * vectors + i] = one;
      products[i * vectors + next] = products[next * vectors + i] = other;
    }
  }
  return products;
}

/** A block with one weighted sum of the given vectors for each list of weights. */
export function combineVectors({
  values,
  vectors,
  weights,
}: Block & { weights: Float64Array[] }): Float64Array {
  const length = values.length / vectors;
  const combined = new Float64Array(weights.length * length);
  for (const [index, row] of weights.entries()) {
    const target = combined.subarray(index * length, (index + 1) * length);
    for (const [vector, weight] of row.entries()) {
      if (weight === 0) continue;
      const source = values.subarray(vector * length, (vector + 1) * length);
      for (let at = 0; at < length; at++) target[at] += weight * source[at];
    }
  }
  return combined;
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += left[at] * right[at];
  return sum;
}
