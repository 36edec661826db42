/** How similar every two of the remaining columns are. Only a judge gets the figures. */
import { type Association, type Feature, type Similarity, associations, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { readTogether } from "../../engine/read-columns.ts";
import { checkMatrixSize } from "../../primitives/correlation/matrix.ts";
import { classesOf } from "./classes.ts";
import { type Statistics, readVectors } from "./statistics.ts";

export interface Correlations {
  matrix: Float64Array;
  /** For each remaining column, its index in the matrix. A text column has none. */
  places: (number | undefined)[];
}

/** Gives the index in the matrix at which each column starts. */
const startsOf = (widths: readonly number[]): number[] => {
  let next = 0;
  return widths.map((width) => (next += width) - width);
};

/** Correlates the numeric columns, or their ranks. */
export async function correlationsAmong(
  context: Context,
  statistics: Statistics,
  features: readonly Feature[],
  ranked: boolean,
): Promise<Correlations | undefined> {
  const own = await readVectors(
    context,
    features.filter(({ type }) => type === "numeric"),
    ranked,
  );
  const layout = await statistics.layOut(features.map(({ type }) => Number(type === "numeric")));
  const places = startsOf(layout.widths).map((start, at) => (layout.widths[at] === 0 ? undefined : start));
  if (total(layout.counts) === 0) return { matrix: new Float64Array(), places };
  const matrix = await statistics.correlations(own, layout);
  return matrix && { matrix, places };
}

/** The similarity of two columns is their absolute correlation, or 0 if one of them is text. */
export const similarityIn =
  ({ matrix, places }: Correlations): Similarity =>
  (one, other) => {
    const [row, column] = [places[one], places[other]];
    return row === undefined || column === undefined
      ? 0
      : Math.abs(matrix[row * Math.sqrt(matrix.length) + column]);
  };

/** Measures the association between the columns that are text or have been binned. */
export async function associationsAmong(
  context: Context,
  statistics: Statistics,
  features: readonly Feature[],
  measure: Association,
): Promise<Similarity | undefined> {
  const columns = await readTogether(
    context,
    features.filter(({ name, type }) => type === "string" || context.data.table.bins?.has(name)),
  );
  const classes = new Map((await classesOf(context, columns)).map((binned) => [binned.name, binned]));
  const layout = await statistics.layOut(features.map(({ name }) => classes.get(name)?.totals.length ?? 0));
  const size = total(layout.counts);
  if (size === 0) return () => 0;
  checkMatrixSize(size, undefined, ", since each category counts as one");
  const counts = await statistics.crossCounts(columns, [...classes.values()], layout);
  if (counts === undefined) return undefined;

  const starts = startsOf(layout.widths);
  const span = (column: number): number[] =>
    Array.from({ length: layout.widths[column] }, (_, at) => starts[column] + at);
  return (one, other) =>
    associations(span(one).map((row) => span(other).map((column) => counts[row * size + column])))[measure];
}
