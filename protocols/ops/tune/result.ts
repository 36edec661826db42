import type { Settings } from "./space.ts";

/** For each metric, the family of model that it judges, and 1 if higher is better or -1 if lower is. */
export const METRICS = {
  auc: ["logistic", 1],
  ks: ["logistic", 1],
  r2: ["linear", 1],
  rmse: ["linear", -1],
  mae: ["linear", -1],
} as const;

export interface TuneResult {
  metric: keyof typeof METRICS;
  /** The best trial. The results of the earlier steps come from it. */
  best: { trial: number; settings: Settings; score?: number };
  /** Every run, in order. Only a party with labels gets the scores. `epochs` marks a fit that was cut short. */
  history: { trial: number; settings: Settings; epochs?: number; score?: number }[];
}
