import type { Family } from "../../primitives/models/model.ts";
import type { Protocol } from "./options.ts";

export interface RegressResult {
  family: Family;
  protocol: Protocol;
  variables: { name: string; weight: number; reason?: "constant" }[];
  /** Only where the label is. */
  intercept?: number;
  epochs: number;
  /** Only where extreme values made `he` take Newton steps in place of its usual descent. */
  solver?: "newton";
  warning?: "separation" | "not-converged";
}
