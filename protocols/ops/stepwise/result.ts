import type { Named, Verdict } from "../../primitives/selection/elimination.ts";

export interface StepwiseResult {
  variables: Verdict[];
  /** At a judge: the columns that each round added or removed, and the score after it. */
  path: { columns: Named[]; score: number }[];
  score?: number;
}
