export interface AlignResult {
  /** How many ids all parties hold. */
  rows: number;
}
