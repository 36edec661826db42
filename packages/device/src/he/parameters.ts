/**
 * BFV parameters, and the arithmetic that makes label sums exact and private.
 *
 * The three primes total 109 bits, the most that SEAL allows at degree 4096 for 128-bit security.
 * SEAL sets the last aside, so ciphertexts live modulo q ≈ 2^93, and a sum decrypts correctly while
 * its noise is below q / 2t ≈ 2^68.7.
 */
export const DEGREE = 4096;
export const PRIMES = [70368743669761, 140737488273409] as const;
export const SPECIAL_PRIME = 40961;
/**
 * The plain modulus t, which exceeds any count. node-seal accepts only a prime that is 1 modulo twice the
 * degree.
 */
export const PLAIN_MODULUS = 10027009;
export const MAX_LABEL_ROWS = 10_000_000;

export interface Parameters {
  degree: number;
  /** The primes of the coefficient modulus, with the special prime last. */
  primes: readonly bigint[];
  plainModulus: bigint;
}

export const LABEL_PARAMETERS: Parameters = {
  degree: DEGREE,
  primes: [...PRIMES, SPECIAL_PRIME].map(BigInt),
  plainModulus: BigInt(PLAIN_MODULUS),
};

/** SEAL's error is a centred binomial within ±21, and scaling a label rounds by at most a half. */
export const FRESH_NOISE = 21.5;
/** The noise bound of a public-key encryption of zero, after SEAL divides it by the special prime. */
const RERANDOMISING_NOISE = DEGREE;
/** Each 1 in the membership polynomials adds one fresh noise term; `packingFor` bounds their number. */
export const WORST_NOISE = FRESH_NOISE * MAX_LABEL_ROWS + RERANDOMISING_NOISE;
/** The flood is uniform within ±2^68, which is over 2^40 times `WORST_NOISE`. */
export const FLOOD_BITS = 68;

/**
 * Labels lie `stride` coefficients apart, so that one product gives the sums of `stride` bins. A
 * wide stride means more label ciphertexts (blocks) and fewer answering ones (groups).
 */
export interface Packing {
  stride: number;
  rowsPerBlock: number;
  blocks: number;
  groups: number;
}

/** The widest stride that the kernel has room for. A wider one would seldom be cheaper. */
export const MOST_STRIDE = 256;

export function packingWithStride(rows: number, bins: number, stride: number): Packing {
  return {
    stride,
    rowsPerBlock: DEGREE / stride,
    blocks: Math.ceil((rows * stride) / DEGREE),
    groups: Math.ceil(bins / stride),
  };
}

/** Estimates a packing's cost in microseconds: both sides' computation, plus the traffic at 100 Mbit/s. */
function costOf({ stride, blocks, groups }: Packing): number {
  const perByte = 8 / 100;
  const perBlock = 2_500 + perByte * BLOCK_BYTES;
  const perGroup = 2_200 + perByte * answerBytes(stride);
  // The part that grows with the stride is the sum of c0.
  const perProduct = 12 + stride / 8;
  return perBlock * blocks + perGroup * groups + perProduct * blocks * groups;
}

/** Finds the cheapest packing whose noise stays within `WORST_NOISE`. Both sides compute the same result. */
export function packingFor(rows: number, bins: number): Packing {
  let best = packingWithStride(rows, bins, 1);
  // A row is in one bin per column, and a group spans at most `stride` columns.
  for (let stride = 2; stride <= MOST_STRIDE && rows * stride <= MAX_LABEL_ROWS; stride *= 2) {
    const packing = packingWithStride(rows, bins, stride);
    if (costOf(packing) < costOf(best)) best = packing;
  }
  return best;
}

// The sizes of SEAL's uncompressed serialisations. Coefficients are little-endian 64-bit words.
export const WORD_BYTES = 8;
export const PLAINTEXT_HEADER_BYTES = 88;
export const CIPHERTEXT_HEADER_BYTES = 113;
/** After the header: c0 modulo each prime, then c1 modulo each prime. */
export const CIPHERTEXT_BYTES = CIPHERTEXT_HEADER_BYTES + 2 * PRIMES.length * DEGREE * WORD_BYTES;
/** The size of a fresh symmetric ciphertext, whose c1 is sent as a seed. */
export const BLOCK_BYTES = 65_730;
export const PUBLIC_KEY_BYTES = 196_721;

/**
 * A sum keeps only the residues that its answers depend on. For each prime they are all of c1, then
 * the top `stride` coefficients of c0.
 */
export const residuesPerSum = (stride: number): number => PRIMES.length * (DEGREE + stride);
/** An answer is a concealed sum, with each residue in this many little-endian bytes. */
export const RESIDUE_BYTES = 6;
export const answerBytes = (stride: number): number => residuesPerSum(stride) * RESIDUE_BYTES;

/** Where a serialised ciphertext holds the residue that a sum keeps at `index` for one prime. */
export function wordOffset(stride: number, level: number, index: number): number {
  const word = index < DEGREE ? (PRIMES.length + level) * DEGREE + index : level * DEGREE + index - stride;
  return CIPHERTEXT_HEADER_BYTES + word * WORD_BYTES;
}
