/** A row index is a feature only in a job that asks for it. */
import { type PartySpec, type Pipeline, modelInputs, namesLike } from "@fedprep/core";
import { type Plan, usesFeature } from "@fedprep/protocols";

/**
 * Removes from `features` the row indexes that a step would use only because it uses every feature. An index
 * that no step would use stays in the list, so that `keep` still removes it from the written table.
 */
export function withoutRowIndex(
  features: readonly string[],
  rowIndex: readonly string[],
  plan: Plan,
  spec: PartySpec,
  stored: Pipeline | undefined,
): string[] {
  const asked = [
    ...plan.steps.flatMap(({ named }) => named),
    ...Object.keys(spec.types),
    ...Object.keys(plan.job.bounds ?? {}),
    ...(stored ? modelInputs(stored) : []).map(({ column }) => column),
  ];
  return features.filter(
    (name) => !rowIndex.includes(name) || namesLike(name, asked).length > 0 || !usesFeature(plan, name),
  );
}
