/** A job and its steps once they are planned. The engine and the policy work from these. */
import type { ColumnType, Disclosure, Feature, Job } from "@fedprep/core";
import { boundsFor } from "./job-bounds.ts";
import type { Op } from "./op.ts";
import type { EarlierStep, StepInfo } from "./step-plan.ts";

export interface Step extends EarlierStep, StepInfo {
  opName: string;
  op: Op;
  /** The options in force, with every default that the op and the job's version fill in. */
  options: object;
  earlier: readonly Step[];
  /** The op's own disclosures with their caveats, and those that the engine makes on the step's behalf. */
  disclosures: Disclosure[];
  /** The step's columns, and any others that its options name. */
  named: string[];
  /** Whether those names are checked as the step starts. Otherwise they are checked before the first step. */
  late: boolean;
  /** Whether it takes only the features that the job gives bounds for. */
  bounded: boolean;
  repetition: Repetition | undefined;
  /** Plans the same step with some options changed. */
  vary(changes: object): Step;
}

/** The earlier steps that a step runs again. */
export interface Repetition {
  /** Every step from the first that varies, and then the step that judges a run. */
  steps: Step[];
  /** Every form that those steps can take. */
  variants: Step[];
  /** The greatest number of runs. */
  times: number;
}

/** A job that has passed every check that needs no data. */
export interface Plan {
  job: Job;
  steps: Step[];
  /** The job as JSON with every default filled in. The parties confirm this text, and planning it again gives it back. */
  text: string;
}

/** The types of column that the step can work on. */
export const columnTypesOf = ({ reads }: Step): readonly ColumnType[] => reads.features?.types ?? [];

/** Whether a step without `columns` takes this feature. */
export const canTake = (step: Step, { name, type }: Pick<Feature, "name" | "type">): boolean =>
  columnTypesOf(step).includes(type) && (!step.bounded || boundsFor(step.wholeJob, name) !== undefined);

/** The step that puts the parties' rows in one order. A vertical job without one must start with them in order. */
export const aligningStep = <Each extends EarlierStep>(steps: readonly Each[]): Each | undefined =>
  steps.find(({ writes }) => writes.rows === "aligned");
