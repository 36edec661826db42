export type { Host, JobEvent } from "./engine/create-context.ts";
export { datesWanted, spellsMonths } from "./engine/date-columns.ts";
export { type Explanation, explainPlan } from "./engine/explain.ts";
export { boundsFor } from "./engine/job-bounds.ts";
export {
  everyStep,
  filtersSamples,
  keyedSamples,
  madeSamples,
  modelWanted,
  usesFeature,
} from "./engine/plan-queries.ts";
export type { Plan } from "./engine/planned-step.ts";
export { chargesOf } from "./engine/privacy-cost.ts";
export { type JobOutcome, bytesSentBy, runSteps } from "./engine/run.ts";
export type { LabelCharge, Safeguards } from "./engine/safeguards.ts";
export type { SampleReader } from "./engine/setup/samples.ts";
export type * from "./engine/view.ts";
export {
  ID_MATCHING_OP,
  type JobInput,
  type StepResult,
  jsonSchemaOf,
  opName,
  planJob,
  presentStep,
} from "./ops/registry.ts";
