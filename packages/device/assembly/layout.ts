/** The kernel's memory. The host reads these places and sizes from the module's exports. */
import { DEGREE, POLYNOMIAL_BYTES, allocate } from "./fft";

export const LIMB_BITS = 23;
export const MOST_STRIDE = 256;
export const MOST_GROUPS = 32;
/**
 * The blocks in a tile. `addC1` handles both in one pass over a group's accumulator, and they stay in cache
 * for the next group.
 */
export const TILE_BLOCKS = 2;

/** A low and a high limb for each of two primes, interleaved pair by pair. */
export const LIMBS = 4;
export const SPECTRA_BYTES = LIMBS * POLYNOMIAL_BYTES;
/** The size of one coefficient of c0, stored modulo both primes. */
export const TERM_BYTES = 16;
/** c0 is summed this many answers at a time, so reads may pass its end. */
export const ANSWERS_AT_ONCE = 4;
/** A prepared block is the spectra of c1, then c0 from the power -MOST_STRIDE upwards. */
export const C0_START = SPECTRA_BYTES + MOST_STRIDE * TERM_BYTES;
export const PREPARED_BYTES = C0_START + (DEGREE + ANSWERS_AT_ONCE) * TERM_BYTES;
/** An accumulator is the spectra of c1's sum, then the answers' coefficients of c0. */
export const ACCUMULATOR_BYTES = SPECTRA_BYTES + MOST_STRIDE * TERM_BYTES;
/**
 * The size of a membership polynomial plus a spare cache line, which absorbs the rows of other groups and
 * staggers the polynomials in the cache.
 */
export const MEMBERSHIP_BYTES = POLYNOMIAL_BYTES + 64;

/** Where the host puts a ciphertext's words, a column's bins or a group's running sum. */
export const exchange = allocate(SPECTRA_BYTES);
export const tile = allocate(TILE_BLOCKS * PREPARED_BYTES);
export const accumulators = allocate(MOST_GROUPS * ACCUMULATOR_BYTES);
export const memberships = allocate(TILE_BLOCKS * MEMBERSHIP_BYTES);
/** For each row of a tile and column of a group, the address of the c0 terms that it adds. */
export const windows = allocate(TILE_BLOCKS * DEGREE * 4);
export const zeros = allocate(MOST_STRIDE * TERM_BYTES);
export const scratch = allocate(2 * POLYNOMIAL_BYTES);
