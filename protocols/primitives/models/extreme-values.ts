/** Finds values that lie very far from the rest of their column. It looks only at this party's own rows. */
import { LazyOrder, counted, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";

/**
 * Distances from a column's median, as multiples of the usual distance. A `far` value can make gradient descent
 * report separation. An `extreme` value can make it stop at the wrong point. A `swamping` value is so large that
 * the row's other values are lost in the rounding of its score.
 */
export const DISTANCES = { far: 100, extreme: 1e4, swamping: 1e14 };
/** Values that differ by less than this share of their size count as equal. */
const LAST_DIGITS = 1e-13;
/** The largest difference that may be put down to rounding, where the true difference is 0. */
const LARGEST_RESIDUE = 1e-9;

/** Where most of a column's values lie. */
export interface Bulk {
  median: number;
  /** The usual distance from the median. It is infinite for a constant column. */
  width: number;
  /** The distance of the farthest value, in widths. */
  farthest: number;
}

export function bulkOf(values: Float64Array): Bulk {
  if (values.length === 0) return { median: 0, width: Infinity, farthest: 0 };
  const middle = Math.floor((values.length - 1) / 2);
  const median = new LazyOrder(values).valueAt(middle);
  const distances = new LazyOrder(values.map((value) => Math.abs(value - median)));
  const largest = distances.valueAt(values.length - 1);
  const residue = Math.min(LARGEST_RESIDUE, largest / DISTANCES.swamping);
  const tied = distances.countBelow(Math.max(LAST_DIGITS * Math.abs(median), residue, Number.MIN_VALUE));
  if (tied === values.length) return { median, width: Infinity, farthest: 0 };
  // If most rows have the same value, the width comes from the other rows. Many of those may be extreme, so it takes
  // their lower quartile.
  const width = distances.valueAt(Math.max(middle, tied + Math.floor((values.length - tied - 1) / 4)));
  return { median, width, farthest: largest / width };
}

/** The distance of the farthest value in any of the columns, in that column's widths. */
export async function farthestIn(context: Context, columns: readonly Float64Array[]): Promise<number> {
  return Math.max(0, ...(await mapPausing(context, columns, (values) => bulkOf(values).farthest)));
}

/** For each row, a factor that brings its extreme values back to the distance `far`. It is 1 for a row without any. */
export async function shrinkingFactors(
  context: Context,
  columns: readonly Float64Array[],
): Promise<Float64Array> {
  const factors = new Float64Array(context.data.table.sourceRows.length).fill(1);
  await mapPausing(context, columns, (values) => {
    const { median, width } = bulkOf(values);
    for (let row = 0; row < values.length; row++) {
      const distance = Math.abs(values[row] - median) / width;
      if (distance > DISTANCES.extreme) factors[row] = Math.min(factors[row], DISTANCES.far / distance);
    }
  });
  return factors;
}

export const EXTREME_VALUE_ADVICE =
  "If such values are codes for a missing value, list them under the read option missing. Otherwise cap them with clip, or encode the column with woe";

/** Warns this party if the column has extreme values. It gives the distance of the farthest value, in widths. */
export function warnOfExtremeValues(context: Context, name: string, values: Float64Array): number {
  const { median, width, farthest } = bulkOf(values);
  if (farthest <= DISTANCES.extreme) return farthest;
  const rows = context.data.table.sourceRows.filter(
    (_, row) => Math.abs(values[row] - median) / width > DISTANCES.extreme,
  );
  context.node.warn(
    `column ${quoted(name)} has extreme values in ${counted(rows.length, "row")}, such as data row ${rows[0] + 1}, and those can decide its weight. ${EXTREME_VALUE_ADVICE}`,
  );
  return farthest;
}
