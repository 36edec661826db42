/** A correlation matrix that every party has seen. */
import { FindingKind } from "../../engine/findings.ts";

export interface PearsonResult {
  method: "pearson" | "spearman";
  /** For Spearman's correlation, what was ranked. */
  ranks?: "exact" | "256 quantile bins";
  /** Without `party` in a horizontal job. */
  columns: { party?: string; name: string; reason?: "constant" }[];
  /** `null` in the row and column of a constant one. */
  matrix: (number | null)[][];
}

/** Pearson's correlation of every two of a step's columns, of all parties. */
export const OPENED_CORRELATIONS = new FindingKind<Pick<PearsonResult, "columns" | "matrix">>("correlations");
