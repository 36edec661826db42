/** What a pipeline's rules, taken together, read from a file and do to it. */
import type { ColumnType } from "../table/columns.ts";
import { quoted } from "../text.ts";
import { type Input, type Rule, inputsOf, outputType, typeOf } from "./rule.ts";

export interface Stage {
  name: string;
  apply: boolean;
  rules: readonly Rule[];
}

export interface Made {
  column: string;
  type: ColumnType;
  /** The file's columns that this column is computed from. */
  sources: string[];
}

export interface Flow {
  rules: Rule[];
  inputs: Input[];
  /** The columns that the rules produce. Each replaces the file's column of that name, or is appended. */
  outputs: Made[];
  dropped: string[];
}

/** The rules that are needed to compute these columns. */
function rulesBehind(rules: readonly Rule[], columns: readonly string[]): Rule[] {
  const needed = new Set(columns);
  const kept = rules.toReversed().filter((rule) => {
    if (rule.kind === "drop" || !needed.delete(rule.column)) return false;
    for (const { column } of inputsOf(rule)) needed.add(column);
    return true;
  });
  return kept.reverse();
}

/**
 * Works out the inputs and outputs of the steps' rules, and throws if the rules do not fit together. With
 * `only`, it leaves out the rules that those columns do not need.
 */
export function flowOf(steps: readonly Stage[], only?: readonly string[]): Flow {
  const all = steps.flatMap(({ apply, rules }) => (apply ? rules : []));
  const rules = only ? rulesBehind(all, only) : all;
  const [inputs, outputs, dropped] = [new Map<string, Input>(), new Map<string, Made>(), new Set<string>()];
  const sourcesOf = (input: Input): string[] => {
    const { column } = input;
    if (dropped.has(column)) throw new Error(`a rule reads ${quoted(column)} after it is dropped`);
    if (!outputs.has(column) && !inputs.has(column)) inputs.set(column, input);
    const type = outputs.get(column)?.type ?? typeOf(inputs.get(column)!);
    if (type !== typeOf(input))
      throw new Error(
        `a rule for ${type === "numeric" ? "text follows one that gives numbers" : "numbers follows one that gives text"}`,
      );
    return outputs.get(column)?.sources ?? [column];
  };
  for (const rule of rules) {
    const { column } = rule;
    if (rule.kind === "drop") {
      outputs.delete(column);
      dropped.add(column);
    } else {
      outputs.set(column, {
        column,
        type: outputType(rule),
        sources: [...new Set(inputsOf(rule).flatMap(sourcesOf))],
      });
      dropped.delete(column);
    }
  }
  return { rules, inputs: [...inputs.values()], outputs: [...outputs.values()], dropped: [...dropped] };
}

/** Whether a row's output can depend on other rows. */
export const looksBack = ({ rules }: Flow): boolean => rules.some(({ kind }) => kind === "window");

/**
 * Removes the rules that no final output needs, so that new rows need not have the columns that they read.
 */
export function withoutDeadRules<Step extends Stage>(steps: readonly Step[]): Step[] {
  const { rules, outputs } = flowOf(steps);
  const live = new Set(
    rulesBehind(
      rules,
      outputs.map(({ column }) => column),
    ),
  );
  return steps.map((step) => ({
    ...step,
    rules: step.rules.filter((rule) => rule.kind === "drop" || live.has(rule)),
  }));
}
