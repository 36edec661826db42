/** A job that exceeds any of these limits is refused. The manual lists them in docs/jobs.md. */
export const LIMITS = {
  parties: 16,
  steps: 100,
  jobBytes: 1 << 20,
  pipelineBytes: 1 << 28,
  /** Below the 2^24 entries that a `Map` of distinct cells can hold. */
  rows: 16_000_000,
  columns: 5_000,
  nameLength: 1_000,
  bins: 1_000,
  /** With the else bin, a bin's index must fit 16 bits. */
  categories: 10_000,
  categoryBytes: 4_096,
  /** The cells that one step may add to a party's table. */
  newCells: 500_000_000,
  windowRows: 2_000_000,
  /** The distinct phrases of one length in one column at one party. */
  phrases: 1_000_000,
  /** The columns in one correlation matrix, over all parties. */
  correlatedColumns: 1_000,
  /** The columns in a matrix that is inverted under secret sharing, over all parties. */
  invertedColumns: 400,
  /** The rows in a fit under secret sharing. `sharedCells` limits its rows times its columns. */
  sharedRows: 500_000,
  sharedCells: 5_000_000,
  /** The ids that the helper matches at once, over all parties and jobs. */
  matchedIds: 50_000_000,
  /** The jobs that are waiting or running at one party. */
  openJobs: 100,
  waitingDays: 7,
} as const;
