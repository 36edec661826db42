/** Means and deviations over all parties' rows, of the values that are not missing. */
import {
  FedprepError,
  type NumericColumn,
  isConstantSpread,
  powerOfTwoAbove,
  preciseSum,
  quoted,
  roundingGap,
  valueRange,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled, ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { LARGEST_VALUE, ROUNDING, checkSquares, checkSum, checkSummable } from "../sums/summable.ts";

/** Gives the values that are not missing. It refuses a column with an infinite value. */
export function finiteValues({ name, values }: NumericColumn): Float64Array {
  const present = values.filter((value) => !Number.isNaN(value));
  if (present.every(Number.isFinite)) return present;
  throw new FedprepError("bad-column", `column ${quoted(name)} has an infinite value`, {
    hint: "Cap it with clip, or leave it out of the step's columns.",
  });
}

/** Gives each column's number of values and mean over all parties. The mean is NaN if there are no values. */
export async function pooledMeans(
  context: Context,
  present: readonly Float64Array[],
): Promise<{ count: number; mean: number }[]> {
  const own = await mapPausing(context, present, (values) => [
    values.length,
    preciseSum(values, (value) => value),
  ]);
  const sums = await ownPart(context, "horizontal").devices.sumReals("moments", own.flat());
  return present.map((_, column) => ({
    count: sums[2 * column],
    mean: sums[2 * column + 1] / sums[2 * column],
  }));
}

/** A column's finite values, divided by `unit`, which is a power of two. */
interface Summable {
  values: Float64Array;
  unit: number;
}

/**
 * A party that has all the rows rescales them to a size that suits a secure sum. Parties that hold different
 * rows cannot do that, since they know no common unit before the first sum.
 */
function summable(context: Context, column: NumericColumn): Summable {
  const values = finiteValues(column);
  if (isPooled(context.job)) {
    // These values are not squared yet, so they may be as large as squares.
    checkSummable(column.name, values, LARGEST_VALUE);
    return { values, unit: 1 };
  }
  const [min, max] = valueRange(values);
  const unit = powerOfTwoAbove(Math.max(0, -min, max));
  return { values: values.map((value) => value / unit), unit };
}

async function meansInUnits(
  context: Context,
  columns: readonly NumericColumn[],
): Promise<(Summable & { count: number; mean: number })[]> {
  const own = await mapPausing(context, columns, (column) => summable(context, column));
  const means = await pooledMeans(
    context,
    own.map(({ values }) => values),
  );
  return means.map(({ count, mean }, at) => {
    checkSum(columns[at].name, count * mean, own[at].values);
    return { ...own[at], count, mean };
  });
}

/** Gives each column's mean, or `undefined` for a column with no values. */
export async function columnMeans(
  context: Context,
  columns: readonly NumericColumn[],
): Promise<(number | undefined)[]> {
  const found = await meansInUnits(context, columns);
  return found.map(({ count, mean, unit }) => (count === 0 ? undefined : mean * unit));
}

export interface MeanAndDeviation {
  mean: number;
  /** The standard deviation, with the divisor n. It is 0 for a constant column. */
  std: number;
  /** No value is farther than this from the mean. It is set only for a constant column whose values differ by rounding. */
  rounding?: number;
}

/** Takes a measured mean and deviation, and sets the deviation to 0 if it is only rounding. */
export function judgeSpread(count: number, mean: number, deviation: number): MeanAndDeviation {
  if (deviation === 0 || !isConstantSpread(count, mean, deviation)) return { mean, std: deviation };
  return { mean, std: 0, rounding: roundingGap(mean) + deviation * Math.sqrt(count) };
}

/** Gives each column's mean and standard deviation, or `undefined` for a column with no values. */
export async function meansAndDeviations(
  context: Context,
  columns: readonly NumericColumn[],
): Promise<(MeanAndDeviation | undefined)[]> {
  const first = await meansInUnits(context, columns);
  // Distances from a large mean are measured in a larger unit, so that their squares fit the sum.
  const steps = first.map(({ mean }) => (Math.abs(mean) > 1 ? powerOfTwoAbove(Math.abs(mean)) : 1));
  const around = await mapPausing(context, first, ({ values, mean }, column) => {
    checkSummable(columns[column].name, values, steps[column]);
    return [1, 2].map((power) => preciseSum(values, (value) => ((value - mean) / steps[column]) ** power));
  });
  const second = await ownPart(context, "horizontal").devices.sumReals("moments", around.flat());
  return first.map(({ values, unit, count, mean }, column) => {
    if (count === 0) return undefined;
    const [rest, squares] = second.slice(2 * column, 2 * column + 2);
    const step = steps[column];
    checkSquares(columns[column].name, squares, () => values.some((value) => value !== mean));
    const centred = squares - (rest * rest) / count;
    const deviation = centred > ROUNDING * squares ? Math.sqrt(centred / count) : 0;
    return judgeSpread(count, (mean + (rest / count) * step) * unit, deviation * step * unit);
  });
}
