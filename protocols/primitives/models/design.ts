/**
 * A model's columns at one party, as uncorrelated combinations of them. In those terms no learning
 * rate needs tuning, and no column's scale or offset matters.
 */
import { type Disclosure, FedprepError, type Job, dot, listed, quoted, total } from "@fedprep/core";
import { GRAM_LENGTH } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Spread, completeValues, spreadOf } from "../correlation/matrix.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import {
  type Basis,
  type Combinations,
  type ModelColumns,
  combinationsAt,
  invertHessian,
  valuesOf,
  weightsAt,
  whitenWeighted,
} from "./basis.ts";
import { EXTREME_VALUE_ADVICE, shrinkingFactors } from "./extreme-values.ts";
import { collinear } from "./model.ts";

const [OUTLIER_SHARE, LEAST_ROWS_FOR_AN_OUTLIER] = [0.99, 20];

/**
 * The last of the basis is constant, if the intercept is here. Each has the length `GRAM_LENGTH` at most.
 */
export interface Design extends Basis {
  /** Of all the parties that have these columns. */
  rows: number;
}

export const bulkDisclosure = (job: Job): Disclosure =>
  pooledDisclosure(
    job,
    "bulk",
    "only if columns look collinear or have extreme values, their unevenly weighted means and covariances with the extreme rows shrunk; as in the plain ones, such a row stands out, which can show its other values",
  );

/** A basis from the columns' correlations. There is none if those show a dependency. */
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
  const { whitening, collinear: tangled } = await devices.decompose(matrix);
  if (tangled.includes(true)) return undefined;

  const onStandardised = whitening.map((combination) =>
    combination.map((weight, column) => GRAM_LENGTH * weight * shrink[column]),
  );
  const basis = size === 0 ? [] : await devices.combine(standardised, onStandardised);
  const weights = onStandardised.map((combination) =>
    combination.map((weight, column) => weight / (lengths[column] || 1)),
  );
  return { ...columns, basis, weights, offsets: weights.map((combination) => -dot(combination, means)) };
}

function refuseCollinear({ data: { columns } }: Context, tangled: boolean[]): never {
  throw collinear(
    `the columns ${listed(columns.flatMap(({ name }, column) => (tangled[column] ? quoted(name) : [])))}`,
  );
}

/** Combinations of the step's columns that are uncorrelated once the extreme rows are shrunk. */
export async function whitenBulk(context: Context, columns: ModelColumns): Promise<Combinations> {
  const factors = await shrinkingFactors(context, columns.values);
  const { collinear: tangled, ...combinations } = await whitenWeighted(context, "bulk", columns, factors);
  return tangled.includes(true) ? refuseCollinear(context, tangled) : combinations;
}

/** A basis for columns that may look collinear only because their extreme values are in the same rows. */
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

/** Adds the intercept to a basis. `rows` are those of all the parties that have its columns. */
export function withIntercept({ data: { table } }: Context, given: Basis, rows: number): Basis {
  const offset = GRAM_LENGTH / Math.sqrt(rows);
  return {
    ...given,
    basis: [...given.basis, new Float64Array(table.sourceRows.length).fill(offset)],
    weights: [...given.weights, new Float64Array(given.values.length)],
    offsets: [...given.offsets, offset],
  };
}

/** `context` is among the parties that have these columns. */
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

/** The gradient of the penalty at a point, in terms of the basis. */
export function penaltyGradient(design: Design, point: ArrayLike<number>): number[] {
  const gradient = design.penalise(weightsAt(design, point).weights);
  return design.weights.map((combination) => dot(combination, gradient));
}

/** The weighted sum of the basis, over this party's rows. */
export async function scoresAt(
  { devices, data: { table } }: Context,
  { basis }: Design,
  point: ArrayLike<number>,
): Promise<Float64Array> {
  if (basis.length === 0) return new Float64Array(table.sourceRows.length);
  return (await devices.combine(basis, [Float64Array.from(point)]))[0];
}

/** The basis of all parties, with the penalty as further rows: one for each column of any party. */
export function penalisedColumns(
  { parties: { all: parties, me }, data: { table } }: Context,
  { basis, weights, constant, l2 }: Design,
  counts: number[],
): { rows: number; counts: number[]; mine: Float64Array[] } {
  const own = table.sourceRows.length;
  if (l2 === 0) return { rows: own, counts, mine: basis };
  const [rows, first] = [own + total(counts), own + total(counts.slice(0, parties.indexOf(me)))];
  const mine = basis.map((column, index) => {
    const longer = new Float64Array(rows);
    longer.set(column);
    longer.set(
      weights[index].filter((_, at) => !constant[at]).map((weight) => weight * Math.sqrt(l2)),
      first,
    );
    return longer;
  });
  return { rows, counts, mine };
}
