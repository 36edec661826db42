import type { ClassificationReport } from "./classification.ts";
import type { RegressionReport } from "./regression.ts";

export type Report = ClassificationReport | RegressionReport;

/** A party without the label gets only `sample`. */
export type EvaluateResult = { sample: string | null } & Partial<ClassificationReport> &
  Partial<RegressionReport>;
