/**
 * Exact samplers (Canonne, Kamath and Steinke 2020). Floating-point noise has gaps that can give away
 * the value under it, so every decision here is made on whole numbers. A draw's time depends on its
 * value: draw in batches, and show nobody the time of a single one.
 */
import { checked, parameter } from "../mechanisms.ts";
import { coin, expCoin, fraction, uniformBelow, word } from "./coins.ts";

/** Algorithm 2, for a scale of t/s. */
function laplaceSampler(t: bigint, s: bigint): () => bigint {
  const uniform = uniformBelow(t);
  return () => {
    for (;;) {
      let x = uniform();
      if (!expCoin(x, t)) continue;
      while (expCoin(1n, 1n)) x += t;
      const size = x / s;
      if (word() & 1) return size;
      // Zero would otherwise be drawn under both signs.
      if (size > 0n) return -size;
    }
  };
}

function draws(count: number, draw: () => bigint): bigint[] {
  return Array.from({ length: checked(parameter.count, count, "count") }, draw);
}

/** Integers x with chance proportional to e^(-|x| / scale). */
export function discreteLaplace(scale: number, count: number): bigint[] {
  return draws(count, laplaceSampler(...fraction(checked(parameter.magnitude, scale, "scale"))));
}

/**
 * Integers x with chance proportional to e^(-x² / (2 · variance)), by algorithm 3. Their true variance is
 * a little less: by 0.2% at 0.5, and by under a millionth from 1 up.
 */
export function discreteGaussian(variance: number, count: number): bigint[] {
  const [n, d] = fraction(checked(parameter.magnitude, variance, "variance"));
  // Any t gives the same distribution, so this square root affects only the speed.
  const t = BigInt(Math.floor(Math.sqrt(variance))) + 1n;
  const propose = laplaceSampler(t, 1n);
  const [td, denominator] = [t * d, 2n * n * d * t * t];
  return draws(count, () => {
    for (;;) {
      const y = propose();
      // Keeps y with chance e^(-(|y| - variance/t)² / (2 · variance)).
      const distance = (y < 0n ? -y : y) * td - n;
      if (expCoin(distance * distance, denominator)) return y;
    }
  });
}

/**
 * Samples each row independently with probability exactly `rate`, and returns the indices in ascending order.
 */
export function poissonSample(rows: number, rate: number): Uint32Array {
  const scaled = checked(parameter.rate, rate, "rate") * 2 ** 32;
  const taken = new Uint32Array(checked(parameter.count, rows, "rows"));
  // One word nearly always decides. On a tie, the rate's remaining bits do.
  const threshold = Math.floor(scaled);
  const [n, d] = fraction(scaled - threshold);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const drawn = word();
    if (drawn < threshold || (drawn === threshold && coin(n, d))) taken[count++] = row;
  }
  return taken.slice(0, count);
}
