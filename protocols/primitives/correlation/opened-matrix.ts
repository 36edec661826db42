/** A correlation matrix that every party has seen. */
import { FindingKind } from "../../engine/findings.ts";

export interface PearsonResult {
  method: "pearson" | "spearman";
  /** For Spearman's correlation, what was ranked. */
  ranks?: "exact" | "256 quantile bins";
  /** The columns of all parties. `party` is set only in a vertical job. */
  columns: { party?: string; name: string; reason?: "constant" }[];
  /** A constant column has `null` throughout its row and its column. */
  matrix: (number | null)[][];
}

/** Pearson's correlation of every two of a step's columns, of all parties. */
export const OPENED_CORRELATIONS = new FindingKind<Pick<PearsonResult, "columns" | "matrix">>("correlations");
