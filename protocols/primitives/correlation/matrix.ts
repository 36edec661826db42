/** The correlation matrix of columns that this party holds, and the checks that such columns must pass. */
import {
  type Column,
  type Disclosure,
  FedprepError,
  type Job,
  LIMITS,
  counted,
  isConstantSpread,
  preciseSum,
  quoted,
  standardise,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { pooledDisclosure, sumSymmetric } from "../sums/pooled-sums.ts";
import { ROUNDING, checkSquares, checkSummable } from "../sums/summable.ts";

/** Gives the values of numeric columns. It refuses missing values, and infinite ones unless they will be `ranked`. */
export function completeValues(
  context: Context,
  columns: readonly Column[],
  { ranked = false } = {},
): Promise<Float64Array[]> {
  return mapPausing(context, columns, (column) => {
    if (column.type !== "numeric") throw new TypeError("a text column has no values");
    const { name, values } = column;
    let row = 0;
    while (row < values.length && (ranked ? !Number.isNaN(values[row]) : Number.isFinite(values[row]))) row++;
    if (row === values.length) return values;
    const missing = Number.isNaN(values[row]);
    const fault = `column ${quoted(name)} is ${missing ? "missing" : "infinite"} in data row ${context.data.table.sourceRows[row] + 1}`;
    throw new FedprepError("bad-column", fault, {
      hint: `First ${missing ? "impute" : "cap"} those values or encode the column with woe, or leave it out of the step's columns.`,
    });
  });
}

/** Refuses a step with more than `most` columns. `hintEnding` is added to the end of the error's hint. */
export function checkMatrixSize(
  columns: number,
  most: number = LIMITS.correlatedColumns,
  hintEnding = "",
): void {
  if (columns <= most) return;
  throw new FedprepError(
    "over-limit",
    `the step has ${counted(columns, "column")}, and takes at most ${most}`,
    {
      hint: `List fewer under its columns${hintEnding}.`,
    },
  );
}

export function covarianceDisclosure(job: Job, of = "columns"): Disclosure {
  return pooledDisclosure(
    job,
    "covariances",
    `the number of rows, the means and variances of the ${of}, and the covariance of every two`,
  );
}

/** Scales a Gram matrix to a unit diagonal. A constant column gets zeros throughout. */
export function normalise(gram: ArrayLike<number>, isConstant: (column: number) => boolean): Float64Array {
  const size = Math.sqrt(gram.length);
  const lengths = Array.from({ length: size }, (_, column) =>
    isConstant(column) ? Infinity : Math.sqrt(gram[column * size + column]),
  );
  return Float64Array.from(gram, (product, cell) => {
    const [row, column] = [Math.floor(cell / size), cell % size];
    if (row === column) return Number(lengths[row] < Infinity);
    return Math.max(-1, Math.min(1, product / (lengths[row] * lengths[column]))) + 0;
  });
}

/** The means, lengths and correlations of some columns. A constant column has the length 0, and zeros throughout. */
export interface Spread {
  rows: number;
  means: number[];
  /** The Euclidean length of each column after its mean is subtracted. */
  lengths: number[];
  /** This party's rows, centred and divided by the length. */
  standardised: Float64Array[];
  /** The correlation matrix, row by row. */
  correlations: Float64Array;
}

/** Takes two secure sums. The first gives the means, so that the second can sum centred products, which keep their digits. */
async function pooledSpread(
  context: Context,
  columns: readonly Float64Array[],
  names: readonly string[],
): Promise<Spread> {
  const { devices } = context;
  const { table } = context.data;
  const size = columns.length;
  const sums = await mapPausing(context, columns, (values, column) => {
    checkSummable(names[column], values);
    return preciseSum(values, (value) => value);
  });
  const [rows, ...totals] = await devices.sumReals("covariances", [table.sourceRows.length, ...sums]);
  if (rows === 0)
    throw new FedprepError("no-rows", "there are no rows to work on", { hint: "Check the data files." });

  const centred = await mapPausing(context, columns, (values, column) =>
    values.map((value) => value - totals[column] / rows),
  );
  const pooled = await sumSymmetric(
    context,
    "covariances",
    await devices.innerProducts([...centred, new Float64Array(table.sourceRows.length).fill(1)]),
  );
  const at = (row: number, column: number): number => pooled[row * (size + 1) + column];
  for (const [column, values] of centred.entries())
    checkSquares(names[column], at(column, column), () => values.some((value) => value !== 0));
  // The means were rounded, so the centred columns do not quite sum to 0. The column of ones measures the remainder.
  const gram = Float64Array.from({ length: size * size }, (_, cell) => {
    const [row, column] = [Math.floor(cell / size), cell % size];
    return at(row, column) - (at(row, size) * at(column, size)) / rows;
  });
  const means = totals.map((sum, column) => (sum + at(column, size)) / rows);
  const lengths = means.map((mean, column) => {
    const squares = gram[column * (size + 1)];
    const varies =
      squares > ROUNDING * at(column, column) && !isConstantSpread(rows, mean, Math.sqrt(squares / rows));
    return varies ? Math.sqrt(squares) : 0;
  });
  const standardised = await mapPausing(context, centred, (values, column) => {
    const remainder = at(column, size) / rows;
    const length = lengths[column] || Infinity;
    return values.map((value) => (value - remainder) / length);
  });
  return {
    rows,
    means,
    lengths,
    standardised,
    correlations: normalise(gram, (column) => lengths[column] === 0),
  };
}

/** Measures this party's columns: over all parties' rows in a horizontal job, and otherwise locally. */
export async function spreadOf(
  context: Context,
  columns: readonly Float64Array[],
  names = context.data.columns.map(({ name }) => name),
): Promise<Spread> {
  checkMatrixSize(columns.length);
  if (isPooled(context.job)) return pooledSpread(context, columns, names);
  const found = await mapPausing(context, columns, (values) => standardise(values, 1));
  const standardised = found.map(({ values }) => values);
  const gram = await context.devices.innerProducts(standardised);
  const means = found.map(({ mean }) => mean);
  const lengths = found.map(({ length }) => length);
  return {
    rows: context.data.table.sourceRows.length,
    means,
    lengths,
    standardised,
    correlations: normalise(gram, (column) => lengths[column] === 0),
  };
}
