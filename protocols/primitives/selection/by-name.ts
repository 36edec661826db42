/** Drops columns by name. A column that is dropped before any step uses it is never read. */
import { type Rule, namesLike } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { StepPlan, Writes } from "../../engine/step-plan.ts";
import { dropRules } from "../features/new-columns.ts";

type Dropped = NonNullable<Writes["drops"]>;

export const planDropping = (drops: Dropped): StepPlan => ({
  reads: { features: { types: ["numeric", "string"], oneAtATime: true } },
  writes: { columns: "reshaped", drops },
  privacy: { disclosures: [] },
});

/** Rules that drop the columns which the step has `named`, or all `others`. */
export function droppingRules({ data, step }: Context, drops: Dropped): Rule[] {
  const all = [...data.table.columns.map(({ name }) => name), ...data.unread];
  const named = new Set(step.columns!.flatMap((name) => (all.includes(name) ? name : namesLike(name, all))));
  const leaving = all.filter((name) => named.has(name) === (drops === "named"));
  return dropRules(leaving.map((name) => ({ name })));
}
