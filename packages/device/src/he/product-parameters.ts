/**
 * BFV parameters for products of shares, and how operands are packed into polynomials.
 *
 * The four primes total 218 bits, the most that SEAL allows at degree 8192 for 128-bit security. SEAL sets
 * the last aside, so ciphertexts live modulo q ≈ 2^180. With a plain modulus t just under 2^52, an answer
 * decrypts correctly while its noise is below q / 2t ≈ 2^127.
 */
import type { MatrixShape, Shape } from "../shares/shape.ts";
import { CIPHERTEXT_HEADER_BYTES, type Parameters, WORD_BYTES } from "./parameters.ts";

export const PRODUCT_DEGREE = 8192;
export const CIPHER_PRIMES = [1152921504606683137n, 1152921504606748673n, 1152921504606830593n];
/** The plain moduli. A wider ring takes more of them. */
export const PRODUCT_PRIMES = [
  4503599627124737n,
  4503599626682369n,
  4503599626321921n,
  4503599626141697n,
  4503599625830401n,
];

export const productParameters = (plainModulus: bigint): Parameters => ({
  degree: PRODUCT_DEGREE,
  primes: [...CIPHER_PRIMES, 274877562881n],
  plainModulus,
});

/**
 * The most right-operand coefficients that one answer may combine. Each adds a fresh noise term of at most
 * 21.5, times at most t/2, so the noise stays below 2^75.5.
 */
export const MOST_TERMS = 1 << 20;
/** The flooding noise is uniform within ±2^126, which is over 2^50 times the noise of `MOST_TERMS` terms. */
export const PRODUCT_FLOOD_BITS = 126;

/** The size of one polynomial, stored modulo every prime. */
export const POLYNOMIAL_BYTES = CIPHER_PRIMES.length * PRODUCT_DEGREE * WORD_BYTES;
export const SECOND_POLYNOMIAL_AT = CIPHERTEXT_HEADER_BYTES + POLYNOMIAL_BYTES;
export const SEEDED_BYTES = 196_802;
export const PRODUCT_KEY_BYTES = 524_401;

/** An answer is one left tile times one right tile, added up over the steps. */
export interface Layout {
  /** Whether values lie in SEAL's batching slots, and not in coefficients. */
  slots: boolean;
  leftTiles: number;
  rightTiles: number;
  steps: number;
  /** The coefficients of an answer that its key holder may read. */
  powers: number[];
  /**
   * The size of an answer: the whole second polynomial, then the first polynomial's coefficients at `powers`.
   */
  answerBytes: number;
  placeLeft(target: BigInt64Array, operand: BigInt64Array, tile: number, step: number): void;
  placeRight(target: BigInt64Array, operand: BigInt64Array, tile: number, step: number): void;
  /** For each of `powers`, its index in the result, or -1 if it is unused. */
  cells(leftTile: number, rightTile: number): number[];
}

/**
 * Finds the cheapest tiling: the vectors per left tile, the vectors per right tile, and their values per
 * step.
 */
function cheapestTiles({ left, right, inner }: MatrixShape): [tall: number, wide: number, long: number] {
  let [best, least]: [[number, number, number], number] = [[1, 1, 1], Infinity];
  for (let tall = 1; tall <= Math.min(left, PRODUCT_DEGREE); tall++) {
    for (let wide = 1; wide <= right && tall * wide <= PRODUCT_DEGREE && wide * inner <= MOST_TERMS; wide++) {
      const long = Math.min(inner, Math.floor(PRODUCT_DEGREE / (tall * wide)));
      const [lefts, rights, steps] = [left / tall, right / wide, inner / long].map(Math.ceil);
      // In units of one product of two polynomials.
      const cost = steps * (20 * lefts + rights + lefts * rights) + 25 * lefts * rights;
      if (cost < least) [best, least] = [[tall, wide, long], cost];
    }
  }
  if (least === Infinity) throw new RangeError("the vectors are too long for one encrypted product");
  return best;
}

const answerBytes = (answers: number): number =>
  POLYNOMIAL_BYTES + answers * CIPHER_PRIMES.length * WORD_BYTES;

/**
 * Value s of a tile's left vector i lies at the power (i·wide + 1)·long - 1 - s, and that of its right vector
 * j at j·long + s. Only values with the same s multiply into the power (i·wide + j + 1)·long - 1. This is the
 * packing of Cheetah (Huang et al., USENIX Security 2022).
 */
function matrixLayout(shape: MatrixShape): Layout {
  const { left, right, inner } = shape;
  const [tall, wide, long] = cheapestTiles(shape);
  const chunk = (operand: BigInt64Array, vector: number, step: number): BigInt64Array =>
    operand.subarray(vector * inner + step * long, vector * inner + Math.min(inner, (step + 1) * long));
  const powers = Array.from({ length: tall * wide }, (_, answer) => (answer + 1) * long - 1);
  return {
    slots: false,
    leftTiles: Math.ceil(left / tall),
    rightTiles: Math.ceil(right / wide),
    steps: Math.ceil(inner / long),
    powers,
    answerBytes: answerBytes(powers.length),
    placeLeft(target, operand, tile, step) {
      for (let i = 0; i < tall; i++) {
        const place = target.subarray(i * wide * long, (i * wide + 1) * long);
        place.set(chunk(operand, tile * tall + i, step));
        place.reverse();
      }
    },
    placeRight(target, operand, tile, step) {
      for (let j = 0; j < wide; j++) target.set(chunk(operand, tile * wide + j, step), j * long);
    },
    cells: (leftTile, rightTile) =>
      powers.map((_, answer) => {
        const [row, column] = [
          leftTile * tall + Math.floor(answer / wide),
          rightTile * wide + (answer % wide),
        ];
        return row < left && column < right ? row * right + column : -1;
      }),
  };
}

/**
 * Computes a shape's layout, identically on both sides. An elementwise shape must fill exactly one
 * ciphertext.
 */
export function layoutFor(shape: Shape): Layout {
  if (!("count" in shape)) return matrixLayout(shape);
  const powers = [...Array(PRODUCT_DEGREE).keys()];
  const place = (target: BigInt64Array, operand: BigInt64Array): void => target.set(operand);
  const tiles = { leftTiles: 1, rightTiles: 1, steps: 1, placeLeft: place, placeRight: place };
  return { slots: true, ...tiles, powers, answerBytes: answerBytes(PRODUCT_DEGREE), cells: () => powers };
}
