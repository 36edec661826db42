/** The encoders that need only each category's row count. */
import { FedprepError, type TextColumn, compareCodePoints, entryFor, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { asListed, checkCategories } from "../../primitives/binning/binning.ts";
import { frequentTexts } from "../../primitives/categories/frequent-texts.ts";
import { type Tally, tallyOf } from "../../primitives/categories/pooled-categories.ts";
import { encodeTally } from "../../primitives/features/category-codes.ts";
import { namer } from "../../primitives/features/new-columns.ts";
import { chargeColumnChoice } from "../../primitives/leakage/own-woes.ts";
import type { EncodeOptions, EncodeResult } from "./options.ts";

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
  const rules = encoded.flatMap(([, ofColumn]) => ofColumn);
  if (!categories && (method === "onehot" || method === "binary")) chargeColumnChoice(context, rules);
  return { result: { variables: encoded.map(([variable]) => variable) }, rules };
}
