import type { Named, Verdict } from "../../primitives/selection/elimination.ts";

export interface StepwiseResult {
  variables: Verdict[];
  /** The columns that each round added or removed, and the score after it. It is empty at a party without labels. */
  path: { columns: Named[]; score: number }[];
  score?: number;
}
