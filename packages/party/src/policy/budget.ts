/**
 * Each dataset's differential privacy budget. Epsilons and deltas are summed, which is valid even for
 * adaptively chosen jobs.
 */
import { FedprepError, type Guarantee, addGuarantees, showGuarantee } from "@fedprep/core";
import { type Plan, chargesOf } from "@fedprep/protocols";
import type { Dataset, Limits } from "../home/config.ts";
import type { Records } from "../home/records.ts";
import { raise } from "./limits.ts";

/** A tolerance for floating-point error, so that ten charges of 0.1 fit a budget of 1. */
const ROUNDING = 1 + 1e-9;

/** Throws unless the dataset's budget has room for `cost`. */
export function requireBudget(
  records: Records,
  dataset: string,
  { privacy_budget: budget }: Limits,
  cost: Guarantee,
): void {
  const spent = records.privacySpent(dataset);
  const after = addGuarantees([spent, cost]);
  if (after.epsilon <= budget.epsilon * ROUNDING && after.delta <= budget.delta * ROUNDING) return;
  const fault = `dataset ${dataset} has spent ${showGuarantee(spent)} of its budget of ${showGuarantee(budget)}, and this needs ${showGuarantee(cost)}`;
  throw new FedprepError("policy-budget", fault, { hint: raise("privacy_budget") });
}

/** What a whole job would take from each of this party's datasets. */
export function costsOf({ job, steps }: Plan, me: string): Map<string, Guarantee> {
  const { dataset, samples = {} } = job.parties[me];
  const costs = new Map<string, Guarantee>();
  for (const charge of steps.flatMap((step) => chargesOf(step, me))) {
    const payer = charge.sample === undefined ? dataset : samples[charge.sample];
    if (payer !== undefined)
      costs.set(payer, addGuarantees([charge, ...(costs.has(payer) ? [costs.get(payer)!] : [])]));
  }
  return costs;
}

/**
 * Refuses up front a job that would exceed a privacy budget. It charges nothing: each step is charged as it
 * runs.
 */
export function checkBudgets(
  records: Records,
  plan: Plan,
  me: string,
  datasets: ReadonlyMap<string, Dataset>,
): void {
  for (const [name, cost] of costsOf(plan, me))
    requireBudget(records, name, datasets.get(name)!.limits, cost);
}
