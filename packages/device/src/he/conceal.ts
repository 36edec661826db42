import { randomFillSync } from "node:crypto";
import { DEGREE, FLOOD_BITS, PRIMES, RESIDUE_BYTES, answerBytes, wordOffset } from "./parameters.ts";

/** Draws `count` exactly uniform integers below `bound`, by rejection sampling. */
export function uniformBelow(bound: bigint, count: number): BigInt64Array {
  const [bits, values] = [bound.toString(2).length, new BigInt64Array(count)];
  for (let filled = 0; filled < count;) {
    for (const word of randomFillSync(new BigUint64Array(count - filled))) {
      const candidate = BigInt.asUintN(bits, word);
      if (candidate < bound) values[filled++] = candidate;
    }
  }
  return values;
}

/** Draws `count` integers uniformly within ±2^bits. `bits` must be below 128. */
export function floodNoise(count: number, bits: number): bigint[] {
  const words = randomFillSync(new BigUint64Array(2 * count));
  return Array.from({ length: count }, (_, index) =>
    BigInt.asIntN(bits + 1, (words[2 * index] << 64n) | words[2 * index + 1]),
  );
}

/**
 * Makes a sum into an answer, from which the key holder can read `stride` label sums and nothing
 * else. `zero` is a serialised public-key encryption of zero, used for no other sum.
 *
 * - `zero` is added. Otherwise the key holder could divide c1 by its own and get the membership.
 * - The answers' noise is a sum over the rows of each bin, and is flooded, which leaves a
 *   statistical distance below 2^-40 per answer.
 * - The other coefficients would decrypt to correlations of the labels with bin membership. Their
 *   part of c0 is left out, that of `zero` too, so message and noise are both gone.
 */
export function conceal(sum: Float64Array, zero: Uint8Array, stride: number): Uint8Array {
  const words = new DataView(zero.buffer, zero.byteOffset, zero.length);
  const answer = new DataView(new ArrayBuffer(answerBytes(stride)));
  const flood = floodNoise(stride, FLOOD_BITS);
  for (let level = 0, at = 0; level < PRIMES.length; level++) {
    const prime = PRIMES[level];
    for (let index = 0; index < DEGREE + stride; index++, at++) {
      const word = wordOffset(stride, level, index);
      let residue = sum[at] + words.getUint32(word, true) + words.getUint32(word + 4, true) * 2 ** 32;
      if (index >= DEGREE) residue += Number(flood[index - DEGREE] % BigInt(prime));
      // Exact: a quotient this small cannot round across an integer.
      residue -= prime * Math.floor(residue / prime);
      answer.setUint32(at * RESIDUE_BYTES, residue >>> 0, true);
      answer.setUint16(at * RESIDUE_BYTES + 4, Math.floor(residue / 2 ** 32), true);
    }
  }
  return new Uint8Array(answer.buffer);
}
