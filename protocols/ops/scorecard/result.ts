import type { Binning, Scorecard } from "@fedprep/core";

/** A column that was not binned scores `points_per_unit` times the difference between its value and `centre`. */
export type Points =
  (Binning & { points: number[]; else_points: number | null }) | { points_per_unit: number; centre: number };

export interface ScorecardResult extends Scorecard {
  /** Only a party with the label gets this. A row's score is this plus its points for every party's variables. */
  base_points?: number;
  /** Bins and units refer to the column in the file. If `after` names a step, they refer to that step's output. */
  variables: ({ name: string; after?: string } & Points)[];
}
