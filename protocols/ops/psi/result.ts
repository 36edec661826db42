import type { Binning } from "@fedprep/core";

export interface BinRows {
  total_counts: number[];
  /** If an earlier step gave special values a bin each, in the order of the variable's `special`. */
  special_counts?: number[];
  /** For categories: the rows of those that are not listed. */
  unseen_counts?: number;
  /** The missing values. */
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
