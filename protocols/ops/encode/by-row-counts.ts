/** The methods that need no label, but only each category's row count. */
import {
  type Disclosure,
  FedprepError,
  type Job,
  type TextColumn,
  compareCodePoints,
  counted,
  entryFor,
  quoted,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { asListed, checkCategories } from "../../primitives/binning/category-checks.ts";
import { frequentDisclosure, frequentTexts } from "../../primitives/categories/frequent-texts.ts";
import { type Tally, tallyOf } from "../../primitives/categories/pooled-categories.ts";
import { encodeTally } from "../../primitives/features/category-codes.ts";
import { namer } from "../../primitives/features/new-columns.ts";
import { chargeColumnChoice } from "../../primitives/leakage/own-woes.ts";
import type { EncodeOptions, EncodeResult } from "./options.ts";

const minCountOf = ({ method, min_count }: EncodeOptions): number => min_count ?? (method === "rare" ? 2 : 1);

export function rowCountDisclosures(job: Job, chosen: EncodeOptions): Disclosure[] {
  if (job.partition === "vertical" || chosen.categories) return [];
  const minCount = minCountOf(chosen);
  const least = minCount < 1 ? `a share of ${minCount} of the values` : counted(minCount, "row");
  return [frequentDisclosure(job, `the categories that have at least ${least}`)];
}

/**
 * A tally of the categories that the job lists. Each one's place in the list stands in for its row count, and so
 * sets its rank.
 */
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

export async function encodeByRowCounts(
  context: Context,
  chosen: EncodeOptions,
): Promise<Outcome<EncodeResult>> {
  const { method, categories } = chosen;
  const minCount = minCountOf(chosen);
  const columns = context.data.columns.filter((column) => column.type === "string");
  // With a min_count a column may have any number of categories, since only the common ones are kept.
  for (const column of columns)
    if (categories) asListed(context, column, listedTally(column, categories).texts);
    else checkCategories(context, column, minCount === 1);
  const tallies = categories
    ? columns.map((column) => listedTally(column, categories))
    : await frequentTexts(context, columns.map(tallyOf), (allRows) =>
        minCount < 1 ? minCount * allRows * (1 - 1e-15) : minCount,
      );
  const uniqueName = namer();
  const encoded = columns.map((column, at) => encodeTally(context, column, tallies[at], chosen, uniqueName));
  const rules = encoded.flatMap(([, ofColumn]) => ofColumn);
  if (!categories && (method === "onehot" || method === "binary")) chargeColumnChoice(context, rules);
  return { result: { variables: encoded.map(([variable]) => variable) }, rules };
}
