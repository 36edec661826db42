/** Sums a loss's Hessian over the parties that have the same columns, and inverts it. */
import { dot, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { sumSymmetric } from "../sums/pooled-sums.ts";
import { type Basis, combinationsAt, valuesOf } from "./basis.ts";
import { penaltyMatrix } from "./penalty.ts";

/** A Hessian whose eigenvalues lie between this and its inverse keeps enough digits to be inverted. */
const LEAST_CURVATURE = 1e-7;
/** Adding this to a unit diagonal makes any Hessian invertible. */
const SHIFT = 1e-9;
/** The limit on changes of basis. Each improves the condition number by a factor of about 1 / `SHIFT`. */
const MOST_CHANGES = 8;

/**
 * Gives vectors whose outer products add up to the matrix's inverse. A singular matrix gets fewer vectors than it
 * has rows.
 */
export async function inverseFactors(
  { devices }: Context,
  matrix: Float64Array,
  shift = 0,
): Promise<{ factors: Float64Array[]; collinear: boolean[] }> {
  const size = Math.sqrt(matrix.length);
  const roots = Array.from({ length: size }, (_, at) => Math.sqrt(matrix[at * (size + 1)]) || Infinity);
  const { whitening, collinear } = await devices.decompose(
    matrix.map(
      (value, cell) =>
        value / roots[Math.floor(cell / size)] / roots[cell % size] +
        (value > 0 && cell % (size + 1) === 0 ? shift : 0),
    ),
  );
  return { factors: whitening.map((factor) => factor.map((weight, at) => weight / roots[at])), collinear };
}

/** The inner products of the columns over all parties' rows, with each row multiplied by its factor. */
export async function pooledProducts(
  context: Context,
  disclosure: string,
  columns: readonly Float64Array[],
  rowFactors: Float64Array,
): Promise<Float64Array> {
  const own = await context.devices.innerProducts(
    columns.map((column) => column.map((value, row) => value * rowFactors[row])),
  );
  return isPooled(context.job) ? sumSymmetric(context, disclosure, own) : own;
}

/**
 * Inverts the pooled Hessian of a loss whose rows have these curvatures. The outer products of `factors` add up to
 * the inverse, in terms of the returned `basis`. It gives `undefined` if the Hessian is singular.
 *
 * The returned basis is the given one, unless the Hessian is too ill-conditioned in it. This happens when a few
 * rows hold nearly all of a column's variance but none of the curvature. An approximate inverse then gives a
 * better basis, whose values are computed again from the columns.
 */
export async function invertHessian<Given extends Basis>(
  context: Context,
  disclosure: string,
  given: Given,
  curvatures: Float64Array,
): Promise<{ basis: Given; factors: Float64Array[] } | undefined> {
  const size = given.basis.length;
  const roots = curvatures.map(Math.sqrt);
  for (let [basis, changes] = [given, 0]; changes <= MOST_CHANGES; changes++) {
    const penalty = penaltyMatrix(basis, basis.weights);
    const hessian = (await pooledProducts(context, disclosure, basis.basis, roots)).map(
      (value, cell) => value + penalty[cell],
    );
    const { factors } = await inverseFactors(context, hessian);
    const traces = [
      total(factors.map((factor) => dot(factor, factor))),
      total(factors.map((_, at) => hessian[at * (size + 1)])) / Math.max(1, size),
    ];
    if (factors.length === size && Math.max(...traces) * LEAST_CURVATURE < 1) return { basis, factors };
    const rough = (await inverseFactors(context, hessian, SHIFT)).factors;
    if (rough.length < size) return undefined;
    const better = await combinationsAt(context, basis, rough);
    basis = { ...basis, ...better, basis: await valuesOf(context, basis, better) };
  }
  return undefined;
}
