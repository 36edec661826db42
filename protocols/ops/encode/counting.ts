/** The encoders that need only each category's row count. */
import { FedprepError, type Rule, type TextColumn, compareCodePoints, entryFor, quoted } from "@fedprep/core";
import type { Context, Outcome } from "../../engine/op.ts";
import { asListed, checkCategories } from "../../primitives/binning/binning.ts";
import { frequentTexts } from "../../primitives/categories/frequent-texts.ts";
import { derive, deriveFrom, dropRules, namer, namesTravel } from "../../primitives/features/new-columns.ts";
import { type Tally, checkCategoryCount, tallyOf } from "../../primitives/categories/pooled-categories.ts";
import type { EncodeOptions, EncodeResult, EncodeVariable } from "./options.ts";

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

/** A listed category counts as its place in the list, which then gives the order. */
function listedTally({ name }: TextColumn, lists: Record<string, string[]>): Tally {
  const list = entryFor(lists, name);
  if (list === undefined)
    throw new FedprepError("bad-column", `categories has no list for ${quoted(name)}`, {
      hint: "Add one, or take it out of the step's columns.",
    });
  const places = new Map(list.map((text, place) => [text, place]));
  const texts = list.toSorted(compareCodePoints);
  return { name, texts, rows: texts.map((text) => places.get(text)!) };
}

export function encodeTally(
  context: Context,
  column: TextColumn,
  { name, texts: categories, rows }: Tally,
  { method, rare_as = "RARE" }: EncodeOptions,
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

export async function encodeByCounts(
  context: Context,
  columns: readonly TextColumn[],
  chosen: EncodeOptions,
): Promise<Outcome<EncodeResult>> {
  const { method, categories, min_count = method === "rare" ? 2 : 1 } = chosen;
  // Grouping a column of many categories is what a least count is for.
  for (const column of columns)
    if (categories) asListed(context, column, listedTally(column, categories).texts);
    else checkCategories(context, column, min_count === 1);
  const tallies = categories
    ? columns.map((column) => listedTally(column, categories))
    : await frequentTexts(context, columns.map(tallyOf), (allRows) =>
        min_count < 1 ? min_count * allRows * (1 - 1e-15) : min_count,
      );
  const fresh = namer();
  const encoded = columns.map((column, at) => encodeTally(context, column, tallies[at], chosen, fresh));
  return {
    result: { variables: encoded.map(([variable]) => variable) },
    rules: encoded.flatMap(([, rules]) => rules),
  };
}
