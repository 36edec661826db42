/** The rule builders and column names that the ops which make columns share. */
import {
  type Column,
  type ColumnType,
  FedprepError,
  type FunctionName,
  type Input,
  type Rule,
  type RuleOf,
  folded,
  inputOf,
  listed,
  quoted,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";

export const asInput = (column: Column): Input => inputOf(column.name, column);

/** A rule that makes `column` by applying the function `name` to the columns `from`. */
export const derive = (
  column: string,
  from: readonly Column[],
  name: FunctionName,
  settings = {},
): RuleOf<"function"> => ({
  kind: "function",
  column,
  from: from.map(asInput),
  function: name,
  settings,
});

/** A rule that makes `column` from `source`, a column that an earlier rule of the same step has made. */
export const deriveFrom = (
  column: string,
  source: string,
  type: ColumnType,
  name: FunctionName,
  settings = {},
): RuleOf<"function"> => ({
  kind: "function",
  column,
  from: [{ column: source, type }],
  function: name,
  settings,
});

export const dropRules = (columns: readonly { name: string }[]): Rule[] =>
  columns.map(({ name }) => ({ kind: "drop", column: name }));

const MOST_NAME_CHARACTERS = 200;

/**
 * Returns a function that makes column names unique, even ignoring case. Otherwise a file's header could not tell apart
 * the columns for the categories Own and own.
 */
export function namer(): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    const stem = [...wanted.replace(/[\s\p{Cc}]/gu, "_")].slice(0, MOST_NAME_CHARACTERS).join("");
    let name = stem;
    for (let repeat = 2; taken.has(folded(name)); repeat++) name = `${stem}_${repeat}`;
    taken.add(folded(name));
    return name;
  };
}

/**
 * Whether later steps tell peers the features' names, as in a vertical or mixed job. If so, a new column's name
 * must not contain a category or a word from the data.
 */
export const peersLearnNames = ({ step }: Context): boolean =>
  step.wholeJob.partition !== "horizontal" && Object.keys(step.wholeJob.parties).length > 1;

/**
 * Picks the columns that one rule needs from this party's `own`. Returns `undefined` if this party has none of
 * them, and throws if it has only some.
 */
export function heldTogether(own: readonly Column[], names: readonly string[]): Column[] | undefined {
  const held = names.flatMap((name) => own.find((column) => column.name === name) ?? []);
  if (held.length === 0 || held.length === names.length) return held.length === 0 ? undefined : held;
  throw new FedprepError("bad-column", `this party has only some of ${listed(names.map(quoted))}`, {
    hint: "A new column is made from one party's own columns.",
  });
}
