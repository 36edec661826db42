/** The statistics that `select` needs about the remaining columns. vertical.ts and horizontal.ts each compute them in their own way. */
import type { Column, Feature } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { readTogether } from "../../engine/read-columns.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import { completeValues, spreadOf } from "../../primitives/correlation/matrix.ts";
import { ranksOf } from "../../primitives/correlation/ranks.ts";

/** The `woe` step that binned a column and the column's name at that time, or `null` if no step binned it. */
export type Origin = [step: string, column: string] | null;

/** Some of this party's columns, with the values or the ranks that are to be correlated. */
export interface Vectors {
  columns: Column[];
  vectors: Float64Array[];
}

/** Where the remaining columns of all parties lie in a matrix. */
export interface Layout {
  /** For each column, the number of the matrix's rows that it takes. */
  widths: number[];
  /** For each party, the sum of its columns' widths. */
  counts: number[];
}

export interface LabelCorrelations {
  /** Each remaining column's correlation with the label. */
  correlations: number[];
  /** The number of rows at all parties together. */
  rows: number;
}

/** Each method takes this party's input. Apart from `layOut`, they give `undefined` at a party that is not a judge. */
export interface Statistics {
  origins(own: Origin[]): Promise<Origin[] | undefined>;
  /** `label` is `undefined` at a party that does not hold it. */
  labelCorrelations(own: Vectors, label: Float64Array | undefined): Promise<LabelCorrelations | undefined>;
  layOut(ownWidths: number[]): Promise<Layout>;
  /** Gives the correlation matrix, row by row. */
  correlations(own: Vectors, layout: Layout): Promise<Float64Array | undefined>;
  /** Gives a matrix, row by row, of the number of rows that every two classes have in common. */
  crossCounts(columns: Column[], classes: Binned[], layout: Layout): Promise<ArrayLike<number> | undefined>;
}

export async function readVectors(
  context: Context,
  features: readonly Feature[],
  ranked: boolean,
): Promise<Vectors> {
  const columns = await readTogether(context, features);
  return { columns, vectors: await (ranked ? ranksOf : completeValues)(context, columns) };
}

/** Correlates this party's columns with its own label. In a horizontal job it covers all parties' rows. */
export async function correlateWithOwnLabel(
  context: Context,
  { columns, vectors }: Vectors,
  label: Float64Array,
): Promise<LabelCorrelations> {
  const names = [context.data.table.label!, ...columns].map(({ name }) => name);
  const { correlations, rows } = await spreadOf(context, [label, ...vectors], names);
  return { correlations: [...correlations.subarray(1, 1 + columns.length)], rows };
}
