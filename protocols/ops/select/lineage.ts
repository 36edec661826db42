/** Follows each feature back to the earlier step that has figures about it. */
import { FedprepError } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { continuedColumn } from "../../engine/earlier-bins.ts";
import type { FindingKind, Found } from "../../engine/findings.ts";
import { changesTable } from "../../engine/step-plan.ts";
import type { BinnedByLabel } from "../../primitives/selection/findings.ts";

export interface Traced<Variable> {
  origin: Found<void>;
  /** The feature's entry in that step's result, under the name that it had then. */
  variable: Variable;
  /** Whether that step replaced the feature's values. */
  replaced: boolean;
}

/** By each feature's current name, what the last `woe` step found about it. */
export type Encodings = ReadonlyMap<string, Traced<BinnedByLabel["variables"][number]>>;

/** Maps each feature's current name to the last finding of this kind about it, even if it was since copied or transformed. */
export function traced<Result extends { variables: { name: string }[] }>(
  context: Context,
  kind: FindingKind<Result>,
): Map<string, Traced<Result["variables"][number]>> {
  const { earlier } = context.step;
  const origins = kind.allIn(earlier);
  const found = new Map<string, Traced<Result["variables"][number]>>();
  for (const step of earlier) {
    const replaced = changesTable(step);
    const rules = replaced ? context.history.fitted.find(({ name }) => name === step.name)?.rules : [];
    for (const rule of rules ?? []) {
      const before = found.get(continuedColumn(rule) ?? "");
      if (before) found.set(rule.column, before);
      else found.delete(rule.column);
    }
    const origin = origins.find((each) => each.step === step);
    if (origin)
      for (const variable of kind.read(context, origin).variables)
        found.set(variable.name, { origin, variable, replaced });
  }
  return found;
}

export const describeOutdated = ({ step, outdatedBy }: Found<void>): [fault: string, hint: string] => [
  `would use the figures of step ${step.name}, which cover rows that step ${outdatedBy} has since removed`,
  `Move ${outdatedBy} before ${step.name}.`,
];

/** Refuses a feature's figures if rows have been filtered out since they were found. */
export function checkCurrent(figures: Traced<unknown> | undefined): void {
  if (figures?.origin.outdatedBy === undefined) return;
  const [fault, hint] = describeOutdated(figures.origin);
  throw new FedprepError("bad-job", `the step ${fault}`, { hint });
}
