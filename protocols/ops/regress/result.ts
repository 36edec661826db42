import type { Family } from "../../primitives/models/model.ts";
import type { Protocol } from "./options.ts";

export interface RegressResult {
  family: Family;
  protocol: Protocol;
  variables: { name: string; weight: number; reason?: "constant" }[];
  /** Only a party with the label gets this. */
  intercept?: number;
  epochs: number;
  /** This is set only if extreme values made `he` take Newton steps in place of its usual descent. */
  solver?: "newton";
  warning?: "separation" | "not-converged";
}
