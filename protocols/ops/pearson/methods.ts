/** What both partitions share: the values that each method correlates, and the form of its result. */
import type { Job } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { completeValues } from "../../primitives/correlation/matrix.ts";
import type { PearsonResult } from "../../primitives/correlation/opened-matrix.ts";
import { ranksOf } from "../../primitives/correlation/ranks.ts";

export type Method = PearsonResult["method"];

/** Gives this party's values to correlate: the columns themselves, or their ranks for Spearman's correlation. */
export const valuesFor = (context: Context, method: Method): Promise<Float64Array[]> =>
  (method === "spearman" ? ranksOf : completeValues)(context, context.data.columns);

/** Builds the result from a correlation matrix, row by row, in which a constant column has zeros. */
export function resultOf(
  job: Job,
  method: Method,
  columns: PearsonResult["columns"],
  correlations: Float64Array,
): PearsonResult {
  const size = columns.length;
  const varies = (column: number): boolean => correlations[column * (size + 1)] === 1;
  return {
    method,
    ...(method === "spearman" && { ranks: isPooled(job) ? "256 quantile bins" : "exact" }),
    columns: columns.map((column, at) => ({ ...column, ...(!varies(at) && { reason: "constant" }) })),
    matrix: columns.map((_, row) =>
      columns.map((_, column) => (varies(row) && varies(column) ? correlations[row * size + column] : null)),
    ),
  };
}
