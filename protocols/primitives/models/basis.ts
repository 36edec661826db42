/** Combinations of a model's columns, and the loss's curvature in terms of them. */
import { createHash } from "node:crypto";
import { dot, preciseSum, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { sumSymmetric } from "../correlation/matrix.ts";

/** A Hessian whose eigenvalues lie between this and its inverse keeps enough digits to be inverted. */
const LEAST_CURVATURE = 1e-7;
/** Added to a unit diagonal, it makes any Hessian invertible. */
const SHIFT = 1e-9;
/** Each change of basis improves the condition by about the inverse of `SHIFT`. */
const MOST_CHANGES = 8;
/** A column whose deviation is below this share of its mean varies only by rounding. */
const ROUNDING = 1e-15;
/** Uneven factors lie between this share of the given ones and the whole. */
const LEAST_SHARE = 1 / 4;

/** The columns of a model, over this party's rows. */
export interface ModelColumns {
  values: Float64Array[];
  /** Whether each column is constant over the rows of all parties that have it. */
  constant: boolean[];
  l2: number;
  /** The gradient of the penalty at these weights on the columns. */
  penalise: (weights: ArrayLike<number>) => number[];
}

export interface Combinations {
  /** For each combination, its weights on the columns as they stand, and what it adds to every row. */
  weights: Float64Array[];
  offsets: number[];
}

export interface Basis extends ModelColumns, Combinations {
  /** The values of each combination. */
  basis: Float64Array[];
}

/** The weights on the columns that a point in the basis stands for, and what it adds to every row. */
export function weightsAt(
  { weights, offsets, constant }: Combinations & Pick<ModelColumns, "constant">,
  point: ArrayLike<number>,
): { weights: number[]; offset: number } {
  return {
    weights: constant.map((_, column) =>
      weights.reduce((sum, combination, at) => sum + combination[column] * point[at], 0),
    ),
    offset: dot(offsets, point),
  };
}

/** The combinations that some points in a basis stand for. */
export async function combinationsAt(
  { devices }: Context,
  { weights, offsets }: Combinations,
  points: Float64Array[],
): Promise<Combinations> {
  if (points.length === 0) return { weights: [], offsets: [] };
  const found = await devices.combine(
    weights.map((combination, at) => Float64Array.of(offsets[at], ...combination)),
    points,
  );
  return { weights: found.map((each) => each.subarray(1)), offsets: found.map((each) => each[0]) };
}

/** For each column that is not constant, its weight in each combination. */
export function directionsOf({
  weights,
  constant,
}: Combinations & Pick<ModelColumns, "constant">): number[][] {
  return constant.flatMap((isConstant, column) => (isConstant ? [] : [weights.map((each) => each[column])]));
}

/** The values of some combinations, worked out from the columns themselves. */
export function valuesOf(
  { devices, data: { table } }: Context,
  { values }: ModelColumns,
  { weights, offsets }: Combinations,
): Promise<Float64Array[]> {
  return devices.combine(
    [...values, new Float64Array(table.sourceRows.length).fill(1)],
    weights.map((combination, at) => Float64Array.of(...combination, offsets[at])),
  );
}

/** The Hessian of the penalty in terms of some combinations, row by row. */
export function penaltyMatrix({ l2, penalise }: ModelColumns, weights: Float64Array[]): Float64Array {
  if (l2 === 0) return new Float64Array(weights.length ** 2);
  return Float64Array.from(weights.map(penalise).flatMap((left) => weights.map((right) => dot(left, right))));
}

/** Vectors whose outer products add up to the inverse. There are fewer than its size if it is singular. */
async function inverseFactors(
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
async function pooledProducts(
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
 * Inverts the pooled Hessian of a loss whose rows have these curvatures. The outer products of `factors` add
 * up to the inverse, in terms of the `basis` that comes with them. There is no answer for a singular Hessian.
 *
 * That basis is the given one, unless the Hessian would lose its digits in it. This happens when a few rows
 * hold nearly all of a column's variance but none of the curvature. The rough inverse then gives a better
 * basis, whose values are worked out afresh from the columns.
 */
export async function invertHessian<Given extends Basis>(
  context: Context,
  disclosure: string,
  given: Given,
  curvatures: Float64Array,
): Promise<{ basis: Given; factors: Float64Array[] } | undefined> {
  const [size, roots] = [given.basis.length, curvatures.map(Math.sqrt)];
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

/**
 * The other parties know the plain sums. If only a few rows had factors other than 1, subtracting the weighted
 * sums would give those rows exactly. So a party with any such row changes the factor of every row, and the
 * difference then depends on all its rows. The changes need not be secret. They follow from the given factors, so
 * that asking again brings the same sums, and no average of many gets closer to the few rows.
 */
function unevenFactors(factors: Float64Array): Float64Array {
  if (factors.every((factor) => factor === 1)) return factors;
  const lots = createHash("shake256", { outputLength: factors.length }).update(factors).digest();
  return factors.map((factor, row) => factor * (LEAST_SHARE + ((1 - LEAST_SHARE) * lots[row]) / 256));
}

/**
 * Combinations that are centred, uncorrelated and of length 1 once each row is multiplied by roughly its factor,
 * with the columns that are collinear then. Factors above 0 cannot make or undo an exact dependency, so
 * shrinking the extreme rows tells one from columns that merely have their extreme values in the same rows.
 */
export async function whitenWeighted(
  context: Context,
  disclosure: string,
  columns: ModelColumns,
  factorsWanted: Float64Array,
): Promise<Combinations & { collinear: boolean[] }> {
  const { values, constant, l2 } = columns;
  const [size, pooled] = [values.length, isPooled(context.job)];
  const rowFactors = pooled ? unevenFactors(factorsWanted) : factorsWanted;
  const rowWeights = rowFactors.map((factor) => factor * factor);
  const own = await mapPausing(context, [rowFactors.map(() => 1), ...values], (column) =>
    preciseSum(
      column.map((value, row) => value * rowWeights[row]),
      (term) => term,
    ),
  );
  const [weight, ...sums] = pooled ? await context.devices.sumReals(disclosure, own) : own;
  const means = sums.map((sum) => sum / (weight || 1));
  // A secure sum has room for any column that is let into one. At one party, the squares could overflow.
  const units = await mapPausing(context, values, (column, at) =>
    pooled
      ? 1
      : column.reduce(
          (most, value, row) => Math.max(most, Math.abs(value - means[at]) * rowFactors[row]),
          Math.sqrt(l2),
        ) || 1,
  );
  const centred = await mapPausing(context, values, (column, at) =>
    column.map((value) => (value - means[at]) / units[at]),
  );
  const products = await pooledProducts(context, disclosure, centred, rowFactors);
  const penalty = penaltyMatrix(
    columns,
    units.map((unit, at) => new Float64Array(size).fill(1 / unit, at, at + 1)),
  );
  const matrix = products.map((value, cell) => value + penalty[cell]);
  const idle = means.map(
    (mean, at) => constant[at] || matrix[at * (size + 1)] <= weight * ((ROUNDING * mean) / units[at]) ** 2,
  );
  const { factors, collinear } = await inverseFactors(
    context,
    matrix.map((value, cell) => (idle[Math.floor(cell / size)] || idle[cell % size] ? 0 : value)),
  );
  const weights = factors.map((factor) => factor.map((entry, at) => entry / units[at]));
  return {
    weights,
    offsets: weights.map((combination) => -dot(combination, means)),
    collinear: collinear.map((tangled, at) => tangled || (idle[at] && !constant[at])),
  };
}
