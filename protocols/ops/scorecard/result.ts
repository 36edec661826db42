import type { Binning, Scorecard } from "@fedprep/core";

/** A column that was not binned scores `points_per_unit` times its value less `centre`. */
export type Points =
  (Binning & { points: number[]; else_points: number | null }) | { points_per_unit: number; centre: number };

export interface ScorecardResult extends Scorecard {
  /** Only where the label is. A row's score is this plus its points for every party's variables. */
  base_points?: number;
  /** In terms of the file's column or, with `after`, of what that step gave. */
  variables: ({ name: string; after?: string } & Points)[];
}
