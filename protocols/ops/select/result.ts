import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import type { Elimination, Verdict } from "../../primitives/selection/elimination.ts";
import type { Candidates } from "./candidates.ts";
import { type Measure, type SelectOptions, measuresIn, rankedBy } from "./options.ts";

/** A verdict with the measures that a judge has found for the column. */
export type Measured = Verdict & Partial<Record<Measure | "cluster", number>>;

export interface SelectResult {
  variables: Verdict[];
  /** At a judge, all parties' columns that passed the single-column tests, best first. Elsewhere it is empty. */
  ranking: Measured[];
}

/** Gives this party's result and rules after the last test. It warns a judge if no column is left. */
export function conclude(
  context: Context,
  elimination: Elimination,
  { tested, failed }: Candidates,
  chosen: SelectOptions,
): Outcome<SelectResult> {
  if (elimination.isJudge && tested.length > 0 && elimination.remaining.length === 0)
    context.node.warn("no column passes its tests");
  const verdicts = new Map(elimination.ownVerdicts.map((verdict) => [verdict.name, verdict]));
  const variables = tested.map(
    ({ name }) => verdicts.get(name) ?? { name, kept: false, reason: failed.get(name) },
  );
  const by = rankedBy(chosen, context.step) ?? measuresIn(chosen, context.step)[0];
  const measured: Measured[] = elimination.isJudge ? elimination.verdicts : [];
  return {
    result: { variables, ranking: measured.toSorted((one, other) => (other[by] ?? -1) - (one[by] ?? -1)) },
    rules: dropRules(variables.filter(({ kept }) => !kept)),
  };
}
