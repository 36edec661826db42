/**
 * The label-sum kernel: ciphertexts times bin membership, summed. src/he/kernel.ts drives it.
 *
 * No branch or loop count depends on which bin a row lies in. A row of another group is marked in
 * a spare place and adds zeros, and an empty bin is multiplied like any other.
 */
import { DEGREE, PAIR_BYTES, POLYNOMIAL_BYTES, forward, placesOf, productIm, productRe } from "./fft";
import {
  ACCUMULATOR_BYTES,
  ANSWERS_AT_ONCE,
  C0_START,
  LIMBS,
  MEMBERSHIP_BYTES,
  PREPARED_BYTES,
  SPECTRA_BYTES,
  TERM_BYTES,
  accumulators,
  exchange,
  memberships,
  tile,
  windows,
  zeros,
} from "./layout";

export { roots } from "./fft";
export { LIMB_BITS, MOST_GROUPS, MOST_STRIDE, PREPARED_BYTES, TILE_BLOCKS, exchange, tile } from "./layout";
export { flush, prepare } from "./residues";

let windowsEnd = windows;

export function reset(groups: i32): void {
  memory.fill(accumulators, 0, groups * ACCUMULATOR_BYTES);
}

function fourBins(at: i32, bytesPerBin: i32): v128 {
  if (bytesPerBin === 2) return v128.load16x4_u(at);
  return i32x4.extend_low_i16x8_u(v128.load8x8_u(at));
}

/**
 * Records the bin of each of the tile's rows, for the column in `exchange`. The column's bin b is the group's
 * bin b + `shift`.
 */
export function mark(rows: i32, bytesPerBin: i32, shift: i32, stride: i32): void {
  const rowsPerBlock = DEGREE / stride;
  const strides = i32x4.splat(stride);
  const shifts = i32x4.splat(shift);
  const spare = i32x4.splat(POLYNOMIAL_BYTES);
  const nothing = i32x4.splat(zeros);
  const step = i32x4.splat(4 * stride);
  let window = windowsEnd;
  for (let block = 0, bin = exchange; rows > 0; block++, rows -= rowsPerBlock) {
    const membership = memberships + block * MEMBERSHIP_BYTES;
    const c0 = i32x4.splat(tile + block * PREPARED_BYTES + C0_START);
    const count = min(rows, rowsPerBlock);
    const end = i32x4.splat(count * stride);
    // The powers at which the next four rows have their labels.
    let labels = i32x4.mul(i32x4(0, 1, 2, 3), strides);
    for (let row = 0; row < count; row += 4, bin += 4 * bytesPerBin, window += 16) {
      const slots = i32x4.add(fourBins(bin, bytesPerBin), shifts);
      const inside = v128.and(i32x4.lt_u(slots, strides), i32x4.lt_s(labels, end));
      const firstTerms = i32x4.sub(labels, slots);
      const powers = i32x4.sub(i32x4.splat(DEGREE - stride), firstTerms);
      const places = v128.bitselect(placesOf(powers), spare, inside);
      store<f64>(membership + i32x4.extract_lane(places, 0), 1);
      store<f64>(membership + i32x4.extract_lane(places, 1), 1);
      store<f64>(membership + i32x4.extract_lane(places, 2), 1);
      store<f64>(membership + i32x4.extract_lane(places, 3), 1);
      // A membership bit adds c0's coefficient at power label - slot + j to answer j, for every j, not just
      // `slot`.
      v128.store(
        window,
        v128.bitselect(i32x4.add(c0, i32x4.shl(firstTerms, ctz(TERM_BYTES))), nothing, inside),
      );
      labels = i32x4.add(labels, step);
    }
  }
  windowsEnd = window;
}

/** A tile adds at most 2^13 terms below 2^47 to a residue, which 63 bits hold. */
function addToResidues(at: i32, sum: v128, prime0: i64, prime1: i64): void {
  store<i64>(at, (load<i64>(at) + i64x2.extract_lane(sum, 0)) % prime0);
  store<i64>(at, (load<i64>(at, 8) + i64x2.extract_lane(sum, 1)) % prime1, 8);
}

function addC0(answers: i32, stride: i32, prime0: i64, prime1: i64): void {
  for (let offset = 0; offset < stride * TERM_BYTES; offset += ANSWERS_AT_ONCE * TERM_BYTES) {
    let first = i64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let window = windows, end = windowsEnd; window < end; window += 4) {
      const terms = load<i32>(window) + offset;
      first = i64x2.add(first, v128.load(terms));
      second = i64x2.add(second, v128.load(terms, 16));
      third = i64x2.add(third, v128.load(terms, 32));
      fourth = i64x2.add(fourth, v128.load(terms, 48));
    }
    addToResidues(answers + offset, first, prime0, prime1);
    addToResidues(answers + offset + 16, second, prime0, prime1);
    addToResidues(answers + offset + 32, third, prime0, prime1);
    addToResidues(answers + offset + 48, fourth, prime0, prime1);
  }
}

/**
 * Adds c1 times the membership for both blocks of the tile. With one block, the second membership is zero, so
 * stale data there adds nothing.
 */
function addC1(accumulator: i32): void {
  let marks = memberships;
  let limb = tile;
  for (let sum = accumulator; sum < accumulator + SPECTRA_BYTES; marks += PAIR_BYTES) {
    const aRe = v128.load(marks);
    const aIm = v128.load(marks, 16);
    const bRe = v128.load(marks, MEMBERSHIP_BYTES);
    const bIm = v128.load(marks, MEMBERSHIP_BYTES + 16);
    for (let left = LIMBS; left > 0; left--, sum += PAIR_BYTES, limb += PAIR_BYTES) {
      const xRe = v128.load(limb);
      const xIm = v128.load(limb, 16);
      const yRe = v128.load(limb, PREPARED_BYTES);
      const yIm = v128.load(limb, PREPARED_BYTES + 16);
      const re = f64x2.add(productRe(aRe, aIm, xRe, xIm), productRe(bRe, bIm, yRe, yIm));
      const im = f64x2.add(productIm(aRe, aIm, xRe, xIm), productIm(bRe, bIm, yRe, yIm));
      v128.store(sum, f64x2.add(v128.load(sum), re));
      v128.store(sum, f64x2.add(v128.load(sum, 16), im), 16);
    }
  }
}

/**
 * Multiplies the tile's first `blocks` blocks by the marked membership, adds the result to a group's
 * accumulator, and clears the marks.
 */
export function multiply(group: i32, blocks: i32, stride: i32, prime0: i64, prime1: i64): void {
  const accumulator = accumulators + group * ACCUMULATOR_BYTES;
  addC0(accumulator + SPECTRA_BYTES, stride, prime0, prime1);
  for (let block = 0; block < blocks; block++) forward(memberships + block * MEMBERSHIP_BYTES);
  addC1(accumulator);
  memory.fill(memberships, 0, blocks * MEMBERSHIP_BYTES);
  windowsEnd = windows;
}
