/**
 * A chain is the lookups and scalings that are applied last to a column. It can be described in terms of the
 * column's values.
 */
import type { Stage } from "./flow.ts";
import { applyRule } from "./lookup.ts";
import { type PlainRule, type RuleOf, isPlain } from "./rule.ts";

export interface Chain {
  /**
   * The last step that made or changed the column with another kind of rule. The chain starts from its
   * output.
   */
  after: string | undefined;
  rules: PlainRule[];
}

/** Returns the chain of each column that the steps change. */
export function ruleChains(steps: readonly Stage[]): Map<string, Chain> {
  const chains = new Map<string, Chain>();
  for (const { name, rules } of steps.filter(({ apply }) => apply)) {
    for (const rule of rules) {
      const chain = chains.get(rule.column) ?? { after: undefined, rules: [] };
      if (rule.kind === "drop") chains.delete(rule.column);
      else
        chains.set(
          rule.column,
          isPlain(rule) ? { ...chain, rules: [...chain.rules, rule] } : { after: name, rules: [] },
        );
    }
  }
  return chains;
}

export interface FoldedChain {
  /** The scalings that come before the first lookup. */
  scalings: RuleOf<"affine">[];
  /** The first lookup, with every later rule already applied to its output values. */
  lookup: RuleOf<"lookup"> | undefined;
}

export function foldChain(chain: readonly PlainRule[]): FoldedChain {
  const at = chain.findIndex(({ kind }) => kind === "lookup");
  const scalings = (at < 0 ? chain : chain.slice(0, at)).filter((rule) => rule.kind === "affine");
  if (at < 0) return { scalings, lookup: undefined };
  const first = chain[at] as RuleOf<"lookup">;
  let values: Float64Array = Float64Array.from([...first.values, first.else_value ?? NaN]);
  for (const rule of chain.slice(at + 1))
    ({ values } = applyRule(rule, { type: "numeric", name: rule.column, values }));
  const otherwise = values.at(-1)!;
  return {
    scalings,
    lookup: {
      ...first,
      values: [...values.subarray(0, -1)],
      else_value: Number.isNaN(otherwise) ? null : otherwise,
    },
  };
}
