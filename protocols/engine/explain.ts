import {
  type Disclosure,
  type Guarantee,
  type Partition,
  SETUP_STEP,
  addGuarantees,
  coordinatorLearns,
  partyNames,
} from "@fedprep/core";
import type { Plan } from "./plan.ts";
import { chargesOf } from "./privacy-cost.ts";
import { setupDisclosures } from "./setup/setup.ts";

export interface Explanation {
  job: string;
  partition: Partition;
  parties: string[];
  /** The checks before the first step come first, as the step `setup`. */
  steps: { step: string; disclosures: Disclosure[] }[];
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
    partition: plan.job.partition,
    parties: partyNames(plan.job),
    steps: [
      { step: SETUP_STEP, disclosures: setupDisclosures(plan) },
      ...plan.steps.map(({ name, disclosures }) => ({ step: name, disclosures })),
    ],
    privacy_cost: partyNames(plan.job).flatMap((party) => privacyCost(plan, party)),
    coordinator: coordinatorLearns(plan.job),
    on_failure: "the party, the step and the kind of error (such as duplicate ids), without details",
  };
}
