import type { Settings } from "./space.ts";

/** The family that each suits, and whether more is better. */
export const METRICS = {
  auc: ["logistic", 1],
  ks: ["logistic", 1],
  r2: ["linear", 1],
  rmse: ["linear", -1],
  mae: ["linear", -1],
} as const;

export interface TuneResult {
  metric: keyof typeof METRICS;
  /** The earlier steps' results are this trial's. */
  best: { trial: number; settings: Settings; score?: number };
  /** In the order run. Only a party with labels gets the scores. `epochs` marks a fit that was cut short. */
  history: { trial: number; settings: Settings; epochs?: number; score?: number }[];
}
