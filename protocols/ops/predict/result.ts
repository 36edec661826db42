export interface PredictResult {
  rows: number;
  /** The file of scores, at a party that gets them. */
  file: "scores.csv" | null;
}
