/** A correlation matrix that every party has seen. */

export interface PearsonResult {
  method: "pearson" | "spearman";
  /** For Spearman's correlation, what was ranked. */
  ranks?: "exact" | "256 quantile bins";
  /** Without `party` in a horizontal job. */
  columns: { party?: string; name: string; reason?: "constant" }[];
  /** `null` in the row and column of a constant one. */
  matrix: (number | null)[][];
}
