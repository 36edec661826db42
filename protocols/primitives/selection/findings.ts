/** The earlier results that columns can be selected by. */
import type { Association } from "@fedprep/core";
import { FindingKind } from "../../engine/findings.ts";

export interface BinnedByLabel {
  /** This party's columns, with their rows per bin. */
  variables: { name: string; total_counts: number[]; else_counts: number }[];
  /** At a party with labels, every party's columns. `party` is the column's owner in a vertical job. */
  ranking: ({ party?: string; name: string } & Record<"iv" | "chi2" | Association, number>)[];
}

/** Bins, with measures of how well they tell the label's classes apart. */
export const LABEL_BINS = new FindingKind<BinnedByLabel>("label bins");

export interface Stability {
  variables: { name: string; psi: number }[];
}

/** How far each of this party's columns has drifted in some samples. */
export const STABILITY = new FindingKind<Stability>("stability");
