/** Which column of an earlier step each feature now is. */
import { continuedColumn } from "../../engine/earlier-bins.ts";
import type { Context } from "../../engine/op.ts";
import type { WoeResult } from "../woe/result.ts";

export interface Traced<Variable> {
  step: string;
  /** As that step gave it, under its name then. */
  variable: Variable;
  /** Whether that step replaced its values. */
  replaced: boolean;
}

export type Encodings = ReadonlyMap<string, Traced<WoeResult["variables"][number]>>;

/** By present name, what the last step of this op to see a column found. It follows copies, and changes in place. */
export function traced<Variable extends { name: string }>(
  context: Context,
  op: string,
): Map<string, Traced<Variable>> {
  const found = new Map<string, Traced<Variable>>();
  for (const { name: step, opName, changesTable } of context.place.earlier) {
    for (const rule of changesTable ? (context.fitted.find(({ name }) => name === step)?.rules ?? []) : []) {
      const before = found.get(continuedColumn(rule) ?? "");
      if (before) found.set(rule.column, before);
      else found.delete(rule.column);
    }
    if (opName === op)
      for (const variable of (context.resultOf(step) as { variables: Variable[] }).variables)
        found.set(variable.name, { step, variable, replaced: changesTable });
  }
  return found;
}
