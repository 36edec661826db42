import type { Binning } from "@fedprep/core";

export interface BinRows {
  total_counts: number[];
  /** The rows of each special value, in the order of the variable's `special`. It is set only if there are any. */
  special_counts?: number[];
  /** For a text column, the number of rows whose category is not listed. */
  unseen_counts?: number;
  /** The number of missing values. */
  else_counts: number;
}

export interface Contributions {
  contributions: number[];
  special_contributions?: number[];
  unseen_contribution?: number;
  else_contribution: number;
}

export interface Comparison extends BinRows, Contributions {
  sample: string;
  psi: number;
}

export interface PsiResult {
  /** `psi` is the largest over the samples, and the counts beside it are the working table's. */
  variables: ({ name: string; psi: number; special?: number[]; samples: Comparison[] } & Binning & BinRows)[];
}
