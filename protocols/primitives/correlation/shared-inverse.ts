/**
 * The inverse of a shared symmetric matrix M whose eigenvalues λ lie in [0, 1].
 *
 * With E = I - M, the product (I + E)(I + E²)(I + E⁴)… tends to the inverse. After k factors it has
 * the eigenvalues (1 - (1 - λ)^(2^k)) / λ: that is 1/λ, or 2^k where λ is 0.
 */
import { total } from "@fedprep/core";
import type { Secret, Shares } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";

/** It settles inverses of up to about 1e9. */
const FACTORS = 36;
/** Twice 2^k, and room for rounding in the eigenvalues. */
const LARGEST = 2 ** (FACTORS + 2);
export const INVERSE_PRECISION = { fractionBits: 48, largest: 2 * LARGEST };

const complement = (shares: Shares, matrix: Secret): Secret =>
  shares.constant(matrix.rows, matrix.rows, (row, column) => Number(row === column)).minus(matrix);

/** Opens the trace, which for a power of E is at least its largest eigenvalue. */
async function traceOf(
  context: Context,
  shares: Shares,
  disclosure: string,
  matrix: Secret,
): Promise<number> {
  const diagonal = matrix.pick(1, matrix.rows, (_, column) => column * (matrix.rows + 1));
  return (await shares.reveal(disclosure, diagonal.within(8).rowSums(), context.parties.all))![0];
}

/**
 * Roughly the inverse of the least eigenvalue of M, or infinity past 2^`squarings`. It opens how fast the
 * powers of E shrink.
 */
export async function conditionOf(
  context: Context,
  shares: Shares,
  disclosure: string,
  matrix: Secret,
  squarings: number,
): Promise<number> {
  let [power, done] = [complement(shares, matrix), 0];
  for (; (await traceOf(context, shares, disclosure, power)) > 0.5; done++) {
    if (done === squarings) return Infinity;
    power = await shares.product(power, power, 8);
  }
  return 2 ** done;
}

export interface Forms {
  /** wᵀM⁻¹w for each party's each w in turn, at length 1. */
  forms: Secret;
  /** What the last factor added to each. */
  rises: Secret;
  /** Those of this party's w. */
  squaredLengths: number[];
  /** Whether it stopped because the inverse was exact. */
  settled: boolean;
}

/**
 * `directions` are this party's vectors w, which are zero outside its own rows of M. `counts` gives
 * each party's number of rows, and of vectors. Without `stopEarly`, the disclosure under which it may
 * open when it has settled, it takes the same steps for any data.
 */
export async function inverseForms(
  context: Context,
  shares: Shares,
  matrix: Secret,
  {
    counts,
    directions,
    stopEarly,
  }: { counts: readonly number[]; directions: number[][]; stopEarly?: string },
): Promise<Forms> {
  const [size, first] = [
    matrix.rows,
    total(counts.slice(0, context.parties.all.indexOf(context.parties.me))),
  ];
  const own = new Float64Array(size * size);
  const squaredLengths = directions.map((direction, index) => {
    const length = Math.hypot(...direction);
    own.set(
      direction.map((weight) => weight / (length || 1)),
      (first + index) * size + first,
    );
    return length * length;
  });
  // No two parties fill the same cell.
  const weights = shares.input({ rows: size, columns: size, bound: 1 }, own).within(1);

  let [error, solved, rise, settled] = [complement(shares, matrix), weights, weights, false];
  for (let factor = 1; factor <= FACTORS && !settled; factor++) {
    const both = await shares.product(solved.above(error), error, LARGEST);
    [rise, error] = [both.slice(0, size), both.slice(size, 2 * size)];
    solved = solved.plus(rise).within(LARGEST);
    settled = stopEarly !== undefined && (await traceOf(context, shares, stopEarly, error)) < 1e-9;
    context.node.progress("inverting", factor / FACTORS);
  }
  const both = (await shares.multiply(solved.above(rise), weights.above(weights))).rowSums().within(LARGEST);
  return { forms: both.slice(0, size), rises: both.slice(size, 2 * size), squaredLengths, settled };
}

/** Gives each party its own rows of a secret, which has `counts` of them for each in turn. */
export async function revealToOwners(
  context: Context,
  shares: Shares,
  disclosure: string,
  counts: readonly number[],
  secret: Secret,
): Promise<number[]> {
  let [own, first]: [number[], number] = [[], 0];
  for (const [seat, count] of counts.entries()) {
    if (count > 0)
      own =
        (await shares.reveal(disclosure, secret.slice(first, (first += count)), [
          context.parties.all[seat],
        ])) ?? own;
  }
  return own;
}

export const holdersIn = (counts: readonly number[]): number => counts.filter((count) => count > 0).length;
