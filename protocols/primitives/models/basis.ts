/** A basis is a set of linear combinations of a model's columns. A point gives a coefficient to each combination. */
import { dot } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";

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
  /** For each combination, its weights on the original columns. */
  weights: Float64Array[];
  /** For each combination, the constant that it adds to every row. */
  offsets: number[];
}

export interface Basis extends ModelColumns, Combinations {
  /** For each combination, its value in each of this party's rows. */
  basis: Float64Array[];
}

/** Converts a point in a basis to weights on the original columns, and a constant that is added to every row. */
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

/** Converts several points in a basis to combinations of the original columns. */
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

/** Computes the values of some combinations in this party's rows, from the original columns. */
export function valuesOf(
  { devices, data }: Context,
  { values }: ModelColumns,
  { weights, offsets }: Combinations,
): Promise<Float64Array[]> {
  return devices.combine(
    [...values, new Float64Array(data.table.sourceRows.length).fill(1)],
    weights.map((combination, at) => Float64Array.of(...combination, offsets[at])),
  );
}
