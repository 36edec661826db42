/**
 * Shares of the inner products of all parties' columns, which may have many rows.
 *
 * Flow: a column of norm at most 1 is rounded to 31 bits, so that every inner product is exact in a machine
 * word. Each party multiplies its own columns, and each pair of parties multiplies one's columns by the
 * other's, a block of rows at a time. A pair's shares are then lifted to the ring: with the value moved into
 * the lower half of their modulus, their sum wraps exactly when either share lies in the upper half, which
 * one shared product detects.
 *
 * The result is exactly the Gram matrix of the rounded columns, so it has no negative eigenvalue.
 */
import { FedprepError, dot, total } from "@fedprep/core";
import type { Progress } from "../runtime.ts";
import { sharedBytes } from "../transfer.ts";
import type { Arithmetic } from "./arithmetic.ts";

export const COLUMN_BITS = 31;
export const GRAM_FRACTION_BITS = 2 * COLUMN_BITS;
/** The Euclidean norm to scale a column to. The actual norm may be up to half a percent larger. */
export const GRAM_LENGTH = 0.99;

export interface Columns {
  rows: number;
  /** How many columns each party has, in job order. */
  counts: readonly number[];
  mine: readonly Float64Array[];
}

export function checkLengths(columns: readonly Float64Array[]): void {
  if (!columns.every((column) => dot(column, column) <= (1.005 * GRAM_LENGTH) ** 2))
    throw new FedprepError("over-limit", "a column is too long for a shared product");
}

/**
 * Converts a block of rows to fixed point by stochastic rounding, using a public hash of each cell's
 * position. Plain rounding would give equal values the same error, which would add up over millions of rows.
 */
export function roundBlock(
  columns: readonly Float64Array[],
  firstColumn: number,
  start: number,
  end: number,
): BigInt64Array {
  const block = new Int32Array(sharedBytes(8 * columns.length * (end - start)).buffer);
  let at = 0;
  for (const [index, column] of columns.entries()) {
    const salt = Math.imul(firstColumn + index + 1, 0x9e3779b9);
    for (let row = start; row < end; row++) {
      let hash = Math.imul(row ^ salt, 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
      hash = Math.imul(hash ^ (hash >>> 13), 0x27d4eb2f);
      const rounded = Math.floor(column[row] * 2 ** COLUMN_BITS + (hash >>> 8) / 2 ** 24);
      block[at++] = rounded;
      block[at++] = rounded >> 31;
    }
  }
  return new BigInt64Array(block.buffer);
}

/** Computes shares of the Gram matrix, in row-major order, with `GRAM_FRACTION_BITS` fraction bits. */
export async function shareGram(
  arithmetic: Arithmetic,
  { rows, counts, mine }: Columns,
  progress?: Progress,
): Promise<bigint[]> {
  const { runtime, ring, source } = arithmetic;
  const { parties, workers } = runtime;
  checkLengths(mine);
  const [me, size, modulus] = [parties.indexOf(runtime.me), total(counts), source.crossModulus];
  const owners = counts.flatMap((count, owner) => new Array<number>(count).fill(owner));
  const seats = [...new Set(owners)];
  const sums = new Array<bigint>(size * size).fill(0n);
  const addBlock = (left: number, right: number, products: ArrayLike<bigint>): void => {
    const corner = owners.indexOf(left) * size + owners.indexOf(right);
    for (let index = 0; index < products.length; index++)
      sums[corner + Math.floor(index / counts[right]) * size + (index % counts[right])] += products[index];
  };

  const blockRows = Math.min(1 << 19, Math.ceil(source.blockValues / Math.max(...counts)));
  for (let start = 0; start < rows && mine.length > 0; start += blockRows) {
    const inner = Math.min(blockRows, rows - start);
    const block = roundBlock(mine, owners.indexOf(me), start, start + inner);
    // All parties take their pairs in the same order, which prevents deadlock.
    const withPeers = async (): Promise<void> => {
      for (const peer of seats.filter((seat) => seat !== me)) {
        const [left, right] = [Math.min(me, peer), Math.max(me, peer)];
        const shape = { left: counts[left], right: counts[right], inner };
        addBlock(left, right, await source.cross([parties[left], parties[right]], shape, block));
      }
    };
    const [own] = await Promise.all([workers.run("wordProducts", { inner, left: block }), withPeers()]);
    addBlock(me, me, own);
    progress?.((start + inner) / rows);
  }

  const crossing = [...sums.keys()].filter((cell) => owners[Math.floor(cell / size)] < owners[cell % size]);
  const [leftHigh, rightHigh] = [crossing.map(() => 0n), crossing.map(() => 0n)];
  for (const [index, cell] of crossing.entries()) {
    const isLeft = owners[Math.floor(cell / size)] === me;
    const offset = isLeft ? modulus / 4n : 0n;
    const share = (sums[cell] + offset) % modulus;
    const high = 2n * share >= modulus ? 1n : 0n;
    (isLeft ? leftHigh : rightHigh)[index] = high;
    sums[cell] = share - offset - high * modulus;
  }
  const bothHigh = await arithmetic.multiply(leftHigh, rightHigh);
  for (const [index, cell] of crossing.entries())
    sums[(cell % size) * size + Math.floor(cell / size)] = sums[cell] += bothHigh[index] * modulus;
  return sums.map(ring.reduce);
}
