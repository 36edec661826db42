/** Turns a column's categories into numbers or flags, from their row counts alone. */
import type { Rule, TextColumn } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { type Tally, checkCategoryCount } from "../categories/pooled-categories.ts";
import { derive, deriveFrom, dropRules, namesTravel } from "./new-columns.ts";

export interface EncodeVariable {
  name: string;
  categories: string[];
  /** What each becomes: a number, or under `onehot` the name of its column. */
  values: (number | string)[];
  /** What a missing value or any other category becomes. */
  else_value: number | string;
}

export const lookupOf = (
  { name, categories }: Pick<Tally, "name"> & { categories: string[] },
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

/** From 1 for the rarest, and by name on a tie. */
function ranks(rows: readonly number[]): number[] {
  const places = rows.map(() => 0);
  [...rows.keys()]
    .sort((left, right) => rows[left] - rows[right])
    .forEach((at, place) => (places[at] = place + 1));
  return places;
}

export function encodeTally(
  context: Context,
  column: TextColumn,
  { name, texts: categories, rows }: Tally,
  { method, rare_as = "RARE" }: { method: string; rare_as?: string },
  fresh: (name: string) => string,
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
      fresh(`${name}__${namesTravel(context) ? at + 1 : category}`),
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
      rules.push(deriveFrom(fresh(`${name}__bit${place}`), name, "numeric", "bit", { place }));
    rules.push(...dropRules([column]));
  }
  return [{ ...known, values, else_value: 0 }, rules];
}
