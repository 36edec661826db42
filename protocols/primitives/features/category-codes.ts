/** Turns a column's categories into numbers or flags, from their row counts alone. */
import type { Rule, TextColumn } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { type Tally, checkCategoryCount } from "../categories/pooled-categories.ts";
import { derive, deriveFrom, dropRules, peersLearnNames } from "./new-columns.ts";

export interface EncodeVariable {
  name: string;
  categories: string[];
  /** What each category becomes: a number, itself under `rare`, or the name of its column under `onehot`. */
  values: (number | string)[];
  /** What a missing value or any other category becomes. */
  else_value: number | string;
}

export const lookupOf = (
  { name, categories }: { name: string; categories: string[] },
  values: number[],
  else_value: number,
): Rule => ({
  kind: "lookup",
  column: name,
  type: "string",
  categories,
  values,
  else_value,
});

/** Ranks the categories by their rows, from 1 for the rarest. Tied categories keep their order, which is by name. */
function ranks(rows: readonly number[]): number[] {
  const places = rows.map(() => 0);
  [...rows.keys()]
    .sort((left, right) => rows[left] - rows[right])
    .forEach((at, place) => (places[at] = place + 1));
  return places;
}

/** Encodes one column by `method`, given its categories' row counts. `uniqueName` comes from `namer`. */
export function encodeTally(
  context: Context,
  column: TextColumn,
  { name, texts: categories, rows }: Tally,
  { method, rare_as = "RARE" }: { method: string; rare_as?: string },
  uniqueName: (name: string) => string,
): [EncodeVariable, Rule[]] {
  checkCategoryCount(name, categories.length);
  const known = { name, categories };
  if (method === "rare")
    return [
      { ...known, values: categories, else_value: rare_as },
      [derive(name, [column], "rare", { kept: categories, otherwise: rare_as })],
    ];
  if (method === "onehot") {
    const names = categories.map((category, at) =>
      uniqueName(`${name}__${peersLearnNames(context) ? at + 1 : category}`),
    );
    const flags = names.map((each, value) => deriveFrom(each, name, "numeric", "equals", { value }));
    return [
      { ...known, values: names, else_value: 0 },
      [lookupOf(known, [...names.keys()], -1), ...flags, ...dropRules([column])],
    ];
  }
  const values = method === "count" ? rows : ranks(rows);
  const rules = [lookupOf(known, values, 0)];
  if (method === "binary") {
    for (let place = 0; categories.length >> place > 0; place++)
      rules.push(deriveFrom(uniqueName(`${name}__bit${place}`), name, "numeric", "bit", { place }));
    rules.push(...dropRules([column]));
  }
  return [{ ...known, values, else_value: 0 }, rules];
}
