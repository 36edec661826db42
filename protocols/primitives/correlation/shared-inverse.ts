/**
 * The inverse of a shared symmetric matrix M whose eigenvalues λ lie in [0, 1].
 *
 * With E = I - M, the product (I + E)(I + E²)(I + E⁴)… tends to the inverse. After k factors it has
 * the eigenvalues (1 - (1 - λ)^(2^k)) / λ: that is 1/λ, or 2^k where λ is 0.
 */
import { total } from "@fedprep/core";
import type { Secret, Shares } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";

/** With this many factors the product converges for inverses of up to about 1e9. */
const FACTORS = 36;
/** A bound on the product's entries: twice 2^k, doubled again to allow for rounding in the eigenvalues. */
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
 * Estimates 1 over the least eigenvalue of M, and gives infinity if that is over 2^`squarings`. Every party
 * learns how fast the powers of E shrink.
 */
export async function conditionOf(
  context: Context,
  shares: Shares,
  disclosure: string,
  matrix: Secret,
  squarings: number,
): Promise<number> {
  let power = complement(shares, matrix);
  let done = 0;
  for (; (await traceOf(context, shares, disclosure, power)) > 0.5; done++) {
    if (done === squarings) return Infinity;
    power = await shares.product(power, power, 8);
  }
  return 2 ** done;
}

export interface Forms {
  /** The quadratic form wᵀM⁻¹w for every vector w, scaled to length 1, party by party. */
  forms: Secret;
  /** How much the last factor added to each form. */
  rises: Secret;
  /** The squared lengths of this party's vectors w before they were scaled. */
  squaredLengths: number[];
  /** Whether the product stopped early because it had converged. */
  settled: boolean;
}

/**
 * Computes wᵀM⁻¹w under sharing. `directions` are this party's vectors w, which are zero outside its own rows of M.
 * `counts` gives each party's number of rows, which is also its number of vectors. `stopEarly` is the id of a
 * disclosure under which the parties may learn that the product has converged. Without it, the steps are the same
 * for any data.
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
  const { parties } = context;
  const size = matrix.rows;
  const first = total(counts.slice(0, parties.all.indexOf(parties.me)));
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

  let error = complement(shares, matrix);
  let solved = weights;
  let rise = weights;
  let settled = false;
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

/** Opens to each party its own rows of a secret. The rows are in job order, and `counts` says how many each party has. */
export async function revealToOwners(
  context: Context,
  shares: Shares,
  disclosure: string,
  counts: readonly number[],
  secret: Secret,
): Promise<number[]> {
  let own: number[] = [];
  let first = 0;
  for (const [seat, count] of counts.entries()) {
    if (count > 0)
      own =
        (await shares.reveal(disclosure, secret.slice(first, (first += count)), [
          context.parties.all[seat],
        ])) ?? own;
  }
  return own;
}

/** The number of parties that have at least one column. */
export const holdersIn = (counts: readonly number[]): number => counts.filter((count) => count > 0).length;
