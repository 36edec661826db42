import type { Disclosure, Guarantee } from "@fedprep/core";
import type { Step } from "./planned-step.ts";
import { isMadeBy } from "./step-plan.ts";

export interface PrivacyCharge extends Guarantee {
  step: string;
  /** The sample whose dataset pays. Absent for the party's table. */
  sample?: string;
}

const guaranteeFor = (disclosures: readonly Disclosure[], party: string): Guarantee | undefined =>
  disclosures.find(({ from, dp }) => dp && from.includes(party))?.dp;

/**
 * What a step takes from a party's budgets. For a step that repeats others, it is the most that it can take. A sample
 * that the job split off shares no row with the table, and is free.
 */
export function chargesOf(
  { name: step, disclosures, reads, earlier, repetition }: Step,
  party: string,
): PrivacyCharge[] {
  if (repetition) {
    const { steps, times } = repetition;
    return steps
      .flatMap((each) => chargesOf(each, party))
      .map((charge) => ({ ...charge, step, epsilon: times * charge.epsilon, delta: times * charge.delta }));
  }
  const guarantee = guaranteeFor(disclosures, party);
  if (guarantee === undefined) return [];
  const samples = (reads.samples ?? []).filter((sample) => !isMadeBy(earlier, sample));
  return [{ step, ...guarantee }, ...samples.map((sample) => ({ step, sample, ...guarantee }))];
}
