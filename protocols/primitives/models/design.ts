/**
 * Replaces a model's columns at one party by uncorrelated combinations of them. In that basis no learning rate
 * needs tuning, and no column's scale or offset matters.
 */
import { type Disclosure, FedprepError, type Job, dot, listed, quoted } from "@fedprep/core";
import { GRAM_LENGTH } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Spread, completeValues, spreadOf } from "../correlation/matrix.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import { type Basis, type Combinations, type ModelColumns, combinationsAt, valuesOf } from "./basis.ts";
import { EXTREME_VALUE_ADVICE, shrinkingFactors } from "./extreme-values.ts";
import { invertHessian } from "./hessian.ts";
import { collinear } from "./model.ts";
import { whitenWeighted } from "./whitening.ts";

/** A row that holds more than this share of a column's variance gets a warning. */
const OUTLIER_SHARE = 0.99;
const LEAST_ROWS_FOR_AN_OUTLIER = 20;

/**
 * The basis in which a model is fitted. Each combination has a length of at most `GRAM_LENGTH`. If this party has
 * the intercept, the last combination is constant.
 */
export interface Design extends Basis {
  /** The number of rows at all the parties that have these columns. */
  rows: number;
}

export const bulkDisclosure = (job: Job): Disclosure =>
  pooledDisclosure(
    job,
    "bulk",
    "only if columns look collinear or have extreme values, their unevenly weighted means and covariances with the extreme rows shrunk; as in the unweighted sums, an extreme row stands out, which can show its other values",
  );

/** Makes a basis from the columns' correlations. It gives `undefined` if the columns look collinear. */
async function fromCorrelations(
  { devices }: Context,
  { means, lengths, standardised, correlations }: Spread,
  columns: ModelColumns,
): Promise<Basis | undefined> {
  // The penalty counts as one more row for each column, in which only that column is not zero.
  const size = lengths.length;
  const penalised = lengths.map((length) => Math.hypot(length, Math.sqrt(columns.l2)));
  const shrink = lengths.map((length, column) => (length === 0 ? 0 : length / penalised[column]));
  const matrix = correlations.map((value, cell) =>
    cell % (size + 1) === 0 ? value : value * shrink[Math.floor(cell / size)] * shrink[cell % size],
  );
  const { whitening, collinear: isCollinear } = await devices.decompose(matrix);
  if (isCollinear.includes(true)) return undefined;

  const onStandardised = whitening.map((combination) =>
    combination.map((weight, column) => GRAM_LENGTH * weight * shrink[column]),
  );
  const basis = size === 0 ? [] : await devices.combine(standardised, onStandardised);
  const weights = onStandardised.map((combination) =>
    combination.map((weight, column) => weight / (lengths[column] || 1)),
  );
  return { ...columns, basis, weights, offsets: weights.map((combination) => -dot(combination, means)) };
}

/**
 * Finds combinations that are uncorrelated once the extreme rows are shrunk. It refuses columns that are still
 * collinear.
 */
export async function whitenBulk(context: Context, columns: ModelColumns): Promise<Combinations> {
  const factors = await shrinkingFactors(context, columns.values);
  const { collinear: isCollinear, ...combinations } = await whitenWeighted(context, "bulk", columns, factors);
  if (!isCollinear.includes(true)) return combinations;
  const names = context.data.columns.flatMap(({ name }, column) => (isCollinear[column] ? quoted(name) : []));
  throw collinear(`the columns ${listed(names)}`);
}

/** Makes a basis for columns that may look collinear only because their extreme values are in the same rows. */
async function fromBulk(context: Context, { means }: Spread, columns: ModelColumns): Promise<Basis> {
  const { weights } = await whitenBulk(context, columns);
  const centred = { weights, offsets: weights.map((combination) => -dot(combination, means)) };
  const inverse = await invertHessian(
    context,
    "bulk",
    { ...columns, ...centred, basis: await valuesOf(context, columns, centred) },
    new Float64Array(context.data.table.sourceRows.length).fill(1),
  );
  if (inverse === undefined)
    throw new FedprepError("over-limit", "some rows have values too extreme to be fitted with the others", {
      hint: `${EXTREME_VALUE_ADVICE}.`,
    });
  const points = inverse.factors.map((factor) => factor.map((weight) => GRAM_LENGTH * weight));
  return {
    ...columns,
    ...(await combinationsAt(context, inverse.basis, points)),
    basis: await context.devices.combine(inverse.basis.basis, points),
  };
}

/** Adds the intercept to a basis. `rows` counts the rows at all the parties that have its columns. */
export function withIntercept({ data }: Context, given: Basis, rows: number): Basis {
  const offset = GRAM_LENGTH / Math.sqrt(rows);
  return {
    ...given,
    basis: [...given.basis, new Float64Array(data.table.sourceRows.length).fill(offset)],
    weights: [...given.weights, new Float64Array(given.values.length)],
    offsets: [...given.offsets, offset],
  };
}

/** Makes the design for the step's columns. `context` must connect the parties that have those columns. */
export async function createDesign(
  context: Context,
  { intercept, l2 }: { intercept: boolean; l2: number },
): Promise<Design> {
  const values = await completeValues(context, context.data.columns);
  const spread = await spreadOf(context, values);
  const { rows, lengths, standardised } = spread;
  if (rows < 2)
    throw new FedprepError("no-rows", "a model needs more than one row", { hint: "Check the data files." });
  await mapPausing(context, rows < LEAST_ROWS_FOR_AN_OUTLIER ? [] : standardised, (column, at) => {
    const row = column.findIndex((value) => value * value > OUTLIER_SHARE);
    if (row >= 0)
      context.node.warn(
        `data row ${context.data.table.sourceRows[row] + 1} holds nearly all the variance of column ${quoted(context.data.columns[at].name)}, and can decide its weight; cap it, or encode it with woe`,
      );
  });
  const columns: ModelColumns = {
    values,
    constant: lengths.map((length) => length === 0),
    l2,
    penalise: (weights) => Array.from(weights, (weight) => l2 * weight),
  };
  const basis =
    (await fromCorrelations(context, spread, columns)) ?? (await fromBulk(context, spread, columns));
  return { ...(intercept ? withIntercept(context, basis, rows) : basis), rows };
}

/** The scores that a point in the basis gives this party's rows. */
export async function scoresAt(
  { devices, data }: Context,
  { basis }: Design,
  point: ArrayLike<number>,
): Promise<Float64Array> {
  if (basis.length === 0) return new Float64Array(data.table.sourceRows.length);
  return (await devices.combine(basis, [Float64Array.from(point)]))[0];
}
