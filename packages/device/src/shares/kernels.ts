/** Local products of shares and masks. */
import { Ring } from "./ring.ts";
import { type Shape, sizesOf } from "./shape.ts";

/** Below this many multiplications in a ring, handing them to a thread costs more time than it saves. */
export const RING_WORK_FOR_A_THREAD = 1 << 16;

/** The sum of the products of several pairs of operands. */
export function ringProducts({
  primes,
  shape,
  pairs,
}: {
  primes: number;
  shape: Shape;
  pairs: [bigint[], bigint[]][];
}): bigint[] {
  const { modulus } = new Ring(primes);
  const inner = "count" in shape ? 1 : shape.inner;
  return Array.from({ length: sizesOf(shape).result }, (_, index) => {
    const leftAt = "count" in shape ? index : Math.floor(index / shape.right) * inner;
    const rightAt = "count" in shape ? index : (index % shape.right) * inner;
    let sum = 0n;
    for (const [left, right] of pairs)
      for (let at = 0; at < inner; at++) sum += left[leftAt + at] * right[rightAt + at];
    return sum % modulus;
  });
}

/**
 * Adds the inner products of two left vectors with two right vectors to `sums`. V8 keeps the arithmetic in
 * registers only if no BigInt sum outlives a loop iteration.
 */
function addTwoByTwo(
  sums: BigInt64Array,
  left: BigInt64Array,
  right: BigInt64Array,
  starts: number[],
  inner: number,
): void {
  const [a, b, c, d] = starts;
  let at = 0;
  for (; at + 4 <= inner; at += 4) {
    const a0 = left[a + at],
      a1 = left[a + at + 1],
      a2 = left[a + at + 2],
      a3 = left[a + at + 3];
    const b0 = left[b + at],
      b1 = left[b + at + 1],
      b2 = left[b + at + 2],
      b3 = left[b + at + 3];
    const c0 = right[c + at],
      c1 = right[c + at + 1],
      c2 = right[c + at + 2],
      c3 = right[c + at + 3];
    sums[0] = BigInt.asIntN(64, sums[0] + a0 * c0 + a1 * c1 + a2 * c2 + a3 * c3);
    sums[2] = BigInt.asIntN(64, sums[2] + b0 * c0 + b1 * c1 + b2 * c2 + b3 * c3);
    const d0 = right[d + at],
      d1 = right[d + at + 1],
      d2 = right[d + at + 2],
      d3 = right[d + at + 3];
    sums[1] = BigInt.asIntN(64, sums[1] + a0 * d0 + a1 * d1 + a2 * d2 + a3 * d3);
    sums[3] = BigInt.asIntN(64, sums[3] + b0 * d0 + b1 * d1 + b2 * d2 + b3 * d3);
  }
  for (; at < inner; at++)
    for (let cell = 0; cell < 4; cell++)
      sums[cell] = BigInt.asIntN(
        64,
        sums[cell] + left[starts[cell >> 1] + at] * right[starts[2 + (cell & 1)] + at],
      );
}

/** The inner product of each left vector with each right vector, modulo 2^64. `right` defaults to `left`. */
export function wordProducts({
  inner,
  left,
  right,
}: {
  inner: number;
  left: BigInt64Array;
  right?: BigInt64Array;
}): BigInt64Array {
  const other = right ?? left;
  const [rows, columns] = [left.length / inner, other.length / inner];
  const [products, sums] = [new BigInt64Array(rows * columns), new BigInt64Array(4)];
  for (let i = 0; i < rows; i += 2) {
    for (let j = right ? 0 : i; j < columns; j += 2) {
      const vectors = [i, Math.min(i + 1, rows - 1), j, Math.min(j + 1, columns - 1)];
      addTwoByTwo(
        sums.fill(0n),
        left,
        other,
        vectors.map((vector) => vector * inner),
        inner,
      );
      for (const [cell, sum] of sums.entries()) {
        const [row, column] = [vectors[cell >> 1], vectors[2 + (cell & 1)]];
        products[row * columns + column] = sum;
        if (!right) products[column * columns + row] = sum;
      }
    }
  }
  return products;
}

/** Subtracts elementwise modulo 2^64, into `target`, which may be either operand. */
export function subtractWords(
  left: BigInt64Array,
  right: BigInt64Array,
  target: BigInt64Array,
): BigInt64Array {
  for (let at = 0; at < target.length; at++) target[at] = BigInt.asIntN(64, left[at] - right[at]);
  return target;
}
