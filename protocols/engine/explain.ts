import {
  type Disclosure,
  type Guarantee,
  type Job,
  type Partition,
  SETUP_STEP,
  addGuarantees,
  coordinatorLearns,
  partyNames,
} from "@fedprep/core";
import type { Plan } from "./planned-step.ts";
import { chargesOf } from "./privacy-cost.ts";
import { setupDisclosures } from "./setup/setup.ts";

export interface Explanation {
  job: string;
  /** The job's version, which selects the defaults of its options. */
  version: Job["version"];
  partition: Partition;
  parties: string[];
  /** The checks before the first step come first, as the step `setup`. `options` are the values in force. */
  steps: { step: string; options: object; disclosures: Disclosure[] }[];
  /** What the steps with `dp` take from the budget of each party's table, or of a sample. */
  privacy_cost: (Guarantee & { party: string; sample?: string })[];
  /** What the coordinator learns. */
  coordinator: string;
  /** What the other parties and the coordinator learn if the job fails at one. */
  on_failure: string;
}

function privacyCost({ steps }: Plan, party: string): Explanation["privacy_cost"] {
  const charges = steps.flatMap((step) => chargesOf(step, party));
  return [...new Set(charges.map(({ sample }) => sample))].map((sample) => ({
    party,
    ...(sample !== undefined && { sample }),
    ...addGuarantees(charges.filter((charge) => charge.sample === sample)),
  }));
}

export function explainPlan(plan: Plan): Explanation {
  return {
    job: plan.job.name,
    version: plan.job.version,
    partition: plan.job.partition,
    parties: partyNames(plan.job),
    steps: [
      { step: SETUP_STEP, options: {}, disclosures: setupDisclosures(plan) },
      ...plan.steps.map(({ name, options, disclosures }) => ({ step: name, options, disclosures })),
    ],
    privacy_cost: partyNames(plan.job).flatMap((party) => privacyCost(plan, party)),
    coordinator: coordinatorLearns(plan.job),
    on_failure: "the party, the step and the kind of error (such as duplicate ids), without details",
  };
}
