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
  /** The file's columns that it comes from. */
  sources: string[];
}

export interface Flow {
  rules: Rule[];
  inputs: Input[];
  /** Each stands in for the file's column of that name, or else follows the file's columns. */
  outputs: Made[];
  dropped: string[];
}

/** The rules on which these columns rest. */
function rulesBehind(rules: readonly Rule[], columns: readonly string[]): Rule[] {
  const needed = new Set(columns);
  const kept = rules.toReversed().filter((rule) => {
    if (rule.kind === "drop" || !needed.delete(rule.column)) return false;
    for (const { column } of inputsOf(rule)) needed.add(column);
    return true;
  });
  return kept.reverse();
}

/** With `only`, it leaves out the rules that those columns do not need. Throws if the rules do not fit together. */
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

/** Without the rules for columns that are dropped in the end, so that new rows need not have those. */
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
