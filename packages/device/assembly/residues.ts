/** Converts exact residues to the frequency domain, and back. */
import { DEGREE, PAIR_BYTES, POINTS, POLYNOMIAL_BYTES, forward, inverse, placeOf } from "./fft";
import {
  ACCUMULATOR_BYTES,
  C0_START,
  LIMBS,
  LIMB_BITS,
  MOST_STRIDE,
  SPECTRA_BYTES,
  TERM_BYTES,
  accumulators,
  exchange,
  scratch,
  tile,
} from "./layout";

const RADIX: i64 = 1 << LIMB_BITS;
const lows = scratch;
const highs = scratch + POLYNOMIAL_BYTES;

function copyPairs(to: i32, toStep: i32, from: i32, fromStep: i32): void {
  for (let pair = 0; pair < POINTS / 2; pair++, to += toStep, from += fromStep) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
  }
}

/** Prepares one prime's part of the ciphertext in `exchange`, as the tile's first block. */
export function prepare(level: i32, prime: i64): void {
  const c0 = exchange + level * POLYNOMIAL_BYTES;
  const c1 = c0 + 2 * POLYNOMIAL_BYTES;
  for (let power = -MOST_STRIDE; power < DEGREE; power++) {
    const residue = load<i64>(c0 + (power & (DEGREE - 1)) * 8);
    // X^-k is -X^(DEGREE - k).
    store<i64>(tile + C0_START + power * TERM_BYTES + level * 8, power < 0 ? prime - residue : residue);
  }
  for (let power = 0; power < DEGREE; power++) {
    const residue = load<i64>(c1 + power * 8);
    const centred = residue - select<i64>(prime, 0, residue > prime >> 1);
    const high = (centred + RADIX / 2) >> LIMB_BITS;
    store<f64>(lows + placeOf(power), f64(centred - high * RADIX));
    store<f64>(highs + placeOf(power), f64(high));
  }
  for (let limb = 0; limb < 2; limb++) {
    const limbs = scratch + limb * POLYNOMIAL_BYTES;
    forward(limbs);
    copyPairs(tile + (2 * level + limb) * PAIR_BYTES, LIMBS * PAIR_BYTES, limbs, PAIR_BYTES);
  }
}

/**
 * Adds one prime's part of a group's accumulator to the running sum in `exchange`, which holds doubles: c1,
 * then the answers' coefficients of c0. Returns the largest rounding error.
 */
export function flush(group: i32, stride: i32, level: i32, prime: i64): f64 {
  const accumulator = accumulators + group * ACCUMULATOR_BYTES;
  for (let limb = 0; limb < 2; limb++) {
    const limbs = scratch + limb * POLYNOMIAL_BYTES;
    copyPairs(limbs, PAIR_BYTES, accumulator + (2 * level + limb) * PAIR_BYTES, LIMBS * PAIR_BYTES);
    inverse(limbs);
  }
  const reciprocal = 1 / f64(prime);
  let furthest: f64 = 0;
  for (let power = 0; power < DEGREE; power++) {
    const low = load<f64>(lows + placeOf(power)) / POINTS;
    const high = load<f64>(highs + placeOf(power)) / POINTS;
    const error = max(abs(low - nearest(low)), abs(high - nearest(high)));
    if (error > furthest) furthest = error;
    const rest = nearest(low) + load<f64>(exchange + power * 8);
    // The total can pass 2^64, but what is left is within ±prime, so wrapping loses nothing.
    const quotient = i64(nearest((nearest(high) * f64(RADIX) + rest) * reciprocal));
    const left = i64(nearest(high)) * RADIX + i64(rest) - quotient * prime;
    store<f64>(exchange + power * 8, f64(left + (prime & (left >> 63))));
  }
  for (let answer = 0; answer < stride; answer++) {
    const at = exchange + (DEGREE + answer) * 8;
    const sum = load<i64>(accumulator + SPECTRA_BYTES + answer * TERM_BYTES + level * 8);
    store<f64>(at, f64((sum + i64(load<f64>(at))) % prime));
  }
  return furthest;
}
