/**
 * Standard errors of a vertical fit with extreme values, whose Hessian is too ill-conditioned to be inverted on
 * secret shares.
 *
 * Flow: the label holder gets the span of the others' columns, as it did for the fit, and inverts the Hessian
 * itself. Its factors of the inverse are multiplied with each other party's secret directions on secret shares, so
 * each party learns only its own standard errors.
 */
import { LIMITS, dot, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { checkMatrixSize } from "../../primitives/correlation/matrix.ts";
import { revealToOwners } from "../../primitives/correlation/shared-inverse.ts";
import { combinationsAt, directionsOf } from "../../primitives/models/basis.ts";
import type { Design } from "../../primitives/models/design.ts";
import { invertHessian } from "../../primitives/models/hessian.ts";
import { labelHolder } from "../../primitives/models/model.ts";
import { offerSpan, receiveSpan, spanSize, spanStart } from "../../primitives/models/span.ts";

/** The greatest length of all the factors together. A Hessian whose factors are longer counts as singular. */
const LONGEST = 2 ** 20;
/** Extreme values can make a standard error 1e14 times smaller than the others. */
const PRECISION = { fractionBits: 70, largest: 2 * LONGEST ** 2 };
/** A square below this is taken to be zero, apart from rounding error. */
const ROUNDING = 2 ** (16 - 2 * PRECISION.fractionBits);

/** For each of the model's columns, its weight in each factor of the inverse Hessian. */
async function invertInSpan(
  context: Context,
  design: Design,
  counts: number[],
  curvatures: Float64Array,
): Promise<number[][] | undefined> {
  const alone = ownPart(context, "horizontal");
  const whole = await receiveSpan(context, alone, design, counts);
  const inverse = whole && (await invertHessian(alone, "hessian", whole, curvatures));
  if (inverse === undefined) return undefined;
  return directionsOf({ ...inverse.basis, ...(await combinationsAt(alone, inverse.basis, inverse.factors)) });
}

/**
 * Multiplies the others' `directions` by the label holder's `factors` on secret shares. Each party without the label
 * learns the squared lengths of its own rows of the product. A party passes zeros for what it does not have.
 */
async function squaredProducts(
  context: Context,
  counts: number[],
  directions: Float64Array,
  factors: Float64Array,
): Promise<number[]> {
  const size = spanSize(context, counts);
  const shares = context.devices.shares(PRECISION);
  const products = await shares.product(
    shares.input({ rows: size, columns: size, bound: 1 }, directions).within(1),
    shares.input({ rows: size, columns: total(counts), bound: LONGEST }, factors).within(LONGEST),
    LONGEST,
  );
  const squares = await shares.exactProduct(products, products.transposed(), LONGEST ** 2);
  const diagonal = squares.pick(size, 1, (row) => row * (size + 1));
  const theirCounts = counts.with(context.parties.all.indexOf(labelHolder(context)), 0);
  return revealToOwners(context, shares, "std-errors", theirCounts, diagonal);
}

/**
 * Runs at the label holder. It gives the diagonal of the inverse Hessian for its columns that are not constant, or
 * `undefined` if the Hessian is singular.
 */
export async function diagonalFromSpan(
  context: Context,
  design: Design,
  counts: number[],
  curvatures: Float64Array,
): Promise<number[] | undefined> {
  checkMatrixSize(total(counts) - 1, LIMITS.invertedColumns);
  const size = spanSize(context, counts);
  const rows = await invertInSpan(context, design, counts, curvatures);
  const theirs = rows?.slice(rows.length - size).flat();
  const isInvertible = theirs !== undefined && dot(theirs, theirs) < LONGEST ** 2;
  // Factors that are all zero tell the others that the Hessian is singular.
  const factors = new Float64Array(size * total(counts));
  if (isInvertible) factors.set(theirs);
  if (size > 0) await squaredProducts(context, counts, new Float64Array(size * size), factors);
  return isInvertible ? rows!.slice(0, rows!.length - size).map((row) => dot(row, row)) : undefined;
}

/**
 * Runs at a party without the label. It gives the diagonal of the inverse Hessian for its columns that are not
 * constant, or `undefined` if the Hessian is singular.
 */
export async function diagonalByOfferingSpan(
  context: Context,
  design: Design,
  counts: number[],
): Promise<number[] | undefined> {
  checkMatrixSize(total(counts) - 1, LIMITS.invertedColumns);
  const size = spanSize(context, counts);
  const first = spanStart(context, counts, context.parties.me);
  const offered = await offerSpan(context, ownPart(context, "horizontal"), design);
  if (size === 0) return undefined;

  const directions = new Float64Array(size * size);
  const lengths = directionsOf({ ...offered, constant: design.constant }).map((direction, at) => {
    const length = Math.hypot(...direction);
    directions.set(
      direction.map((weight) => weight / length),
      (first + at) * size + first,
    );
    return length;
  });
  const squares = await squaredProducts(context, counts, directions, new Float64Array(size * total(counts)));
  if (squares.some((square) => square < ROUNDING)) return undefined;
  return squares.map((square, at) => square * lengths[at] ** 2);
}
