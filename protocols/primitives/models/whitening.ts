/** Decorrelates a model's columns while some rows are given less weight, or none. */
import { createHash } from "node:crypto";
import { dot, preciseSum } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { Combinations, ModelColumns } from "./basis.ts";
import { inverseFactors, pooledProducts } from "./hessian.ts";
import { penaltyMatrix } from "./penalty.ts";

/** A column whose deviation is below this share of its mean varies only by rounding. */
const ROUNDING = 1e-15;
/** `unevenFactors` multiplies each factor by a number between this and 1. */
const LEAST_SHARE = 1 / 4;

/**
 * Varies the row factors, so that the weighted sums do not give away single rows.
 *
 * The other parties know the unweighted sums. If only a few rows had factors other than 1, subtracting the
 * weighted sums would give those rows exactly. So a party with any such row changes the factor of every row, and
 * the difference then depends on all its rows. The changes need not be secret. They are derived from the given
 * factors, so a repeated request gets the same sums, and averaging many reveals no more about the few rows.
 */
function unevenFactors(factors: Float64Array): Float64Array {
  if (factors.every((factor) => factor === 1)) return factors;
  const hashed = createHash("shake256", { outputLength: factors.length }).update(factors).digest();
  return factors.map((factor, row) => factor * (LEAST_SHARE + ((1 - LEAST_SHARE) * hashed[row]) / 256));
}

/**
 * Finds combinations that are centred, uncorrelated and of length 1 once each row is multiplied by roughly its
 * factor. It also says which columns are collinear under those factors.
 *
 * Positive factors can neither create nor remove an exact dependency. So shrinking the extreme rows distinguishes
 * collinear columns from those that merely have their extreme values in the same rows.
 */
export async function whitenWeighted(
  context: Context,
  disclosure: string,
  columns: ModelColumns,
  factorsWanted: Float64Array,
): Promise<Combinations & { collinear: boolean[] }> {
  const { values, constant, l2 } = columns;
  const size = values.length;
  const pooled = isPooled(context.job);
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
  // At a single party the squares could overflow, so each column is rescaled. Pooled columns need no rescaling,
  // since a secure sum has room for any column that it accepts.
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
  const isFlat = means.map(
    (mean, at) => constant[at] || matrix[at * (size + 1)] <= weight * ((ROUNDING * mean) / units[at]) ** 2,
  );
  const { factors, collinear } = await inverseFactors(
    context,
    matrix.map((value, cell) => (isFlat[Math.floor(cell / size)] || isFlat[cell % size] ? 0 : value)),
  );
  const weights = factors.map((factor) => factor.map((entry, at) => entry / units[at]));
  return {
    weights,
    offsets: weights.map((combination) => -dot(combination, means)),
    collinear: collinear.map((isCollinear, at) => isCollinear || (isFlat[at] && !constant[at])),
  };
}
