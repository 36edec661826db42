/**
 * Why the kernel's floating-point products round to the exact integers, for any input it accepts.
 *
 * The argument is Percival's for FFT multiplication, with the sum over blocks added. Let ε = 2^-53.
 * An addition errs by a factor within 1 ± ε, a complex product within 1 ± √5·ε, and a stored root
 * by at most β. So one level of butterflies errs by at most λ = (1 + ε)(1 + √5·ε)(1 + β).
 *
 * 1. A forward level is √2 times a unitary map. After n levels, a spectrum is off by at most λ^n - 1
 *    of its Euclidean norm.
 * 2. By Cauchy-Schwarz, the pointwise product of the spectra of x and y has 1-norm at most
 *    2^n·|x|·|y|. Each of its terms is rounded once as a product, and in at most K additions when
 *    K blocks are summed.
 * 3. A coefficient of the inverse is 2^-n times a sum of all terms with weights of modulus 1, and
 *    each term passes through n levels.
 *
 * So a coefficient is off by at most K·|x|·|y|·(λ^3n·(1 + √5·ε)·(1 + ε)^K - 1). Each flush ends in
 * exact residues, so the bound is the same for any number of rows.
 */
import { DEGREE, PRIMES } from "./parameters.ts";

/** K: the blocks that are summed in the frequency domain before they are rounded. */
export const BLOCKS_PER_FLUSH = 128;
/**
 * β: the largest error of a stored root. The module computes the roots identically on every machine, and a
 * test checks each one.
 */
export const ROOT_ERROR = 2 ** -50;
/** A centred residue is a signed low limb of this many bits, and a high limb. */
export const LIMB_BITS = 23;

const EPSILON = 2 ** -53;
const LEVELS = Math.log2(DEGREE / 2);

/**
 * Bounds a coefficient's error when `blocks` products are summed. Rounding is exact if the bound is below
 * 1/2.
 */
export function roundingErrorBound(blocks: number): number {
  const largestLimb = Math.max(2 ** (LIMB_BITS - 1), Math.ceil(Math.max(...PRIMES) / 2 ** (LIMB_BITS + 1)));
  // At worst every coefficient of the membership is 1.
  const norms = largestLimb * Math.sqrt(DEGREE) * Math.sqrt(DEGREE);
  const product = Math.sqrt(5) * EPSILON;
  // 1 + x ≤ e^x.
  const exponent = 3 * LEVELS * (EPSILON + product + ROOT_ERROR) + product + blocks * EPSILON;
  return blocks * norms * Math.expm1(exponent);
}
