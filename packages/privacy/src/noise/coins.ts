/**
 * Exact Bernoulli trials from the operating system's random generator. There is deliberately no way to seed
 * them.
 */
import { randomFillSync } from "node:crypto";

const pool = new Uint32Array(4096);
let used = pool.length;

/** 32 uniform bits. */
export function word(): number {
  if (used === pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  return pool[used++];
}

/** Converts a finite double to the exactly equal fraction. Doubling a double never rounds. */
export function fraction(value: number): [numerator: bigint, denominator: bigint] {
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return [BigInt(value), denominator];
}

/** Draws uniformly from 0 to `bound` - 1, by rejection. */
export function uniformBelow(bound: bigint): () => bigint {
  const bits = (bound - 1n).toString(2).length;
  const words = Math.ceil(bits / 32);
  return () => {
    for (;;) {
      let value = BigInt(word() >>> (32 * words - bits));
      for (let i = 1; i < words; i++) value = (value << 32n) | BigInt(word());
      if (value < bound) return value;
    }
  };
}

/**
 * Returns true with probability n/d. It draws a uniform real 32 bits at a time, until it is known to be above
 * or below n/d.
 */
export function coin(n: bigint, d: bigint): boolean {
  while (n > 0n && n < d) n = (n << 32n) - BigInt(word()) * d;
  return n > 0n;
}

/**
 * Returns true with probability e^(-n/d), for n/d up to 1: among trials of probability n/(dk), the first
 * failure is at an odd k.
 */
function smallExpCoin(n: bigint, d: bigint): boolean {
  let odd = true;
  for (let dk = d; coin(n, dk); dk += d) odd = !odd;
  return odd;
}

/** True with chance e^(-n/d) (Canonne, Kamath and Steinke 2020, algorithm 1). */
export function expCoin(n: bigint, d: bigint): boolean {
  for (; n > d; n -= d) if (!smallExpCoin(1n, 1n)) return false;
  return smallExpCoin(n, d);
}
