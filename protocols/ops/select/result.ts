import type { Verdict } from "../../primitives/selection/elimination.ts";
import type { Measured } from "./sifting.ts";

export interface SelectResult {
  variables: Verdict[];
  /** At a judge: all parties' columns that passed their own tests, best first. */
  ranking: Measured[];
}
