export interface SplitResult {
  /** This party's rows that stay in the working table, and those of the sample. */
  rows: number;
  sample: string;
  sample_rows: number;
}
