export { type Explanation, explainPlan } from "./explain.ts";
export { type Plan, SETUP_STEP, planJob, usesFeature } from "./plan.ts";
export type { JobInput, StepResult } from "./registry.ts";
export { type Host, type JobEvent, type JobOutcome, runSteps } from "./run.ts";
