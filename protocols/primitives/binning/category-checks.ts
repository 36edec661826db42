/** Checks on a text column whose categories are about to become bins or codes. */
import {
  FedprepError,
  LIMITS,
  MISSING_CODE,
  MISSING_SPELLINGS,
  type TextColumn,
  categoryCounts,
  counted,
  entryFor,
  flowOf,
  partyNames,
  quoted,
  speltAs,
  total,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { checkCategoryCount } from "../categories/pooled-categories.ts";

const LEAST_ID_LIKE_ROWS = 50;
const ID_LIKE_SHARE = 0.9;

/**
 * Refuses a column whose categories are too long or too many, or would show ids to the peers. Set `listsAll` to
 * false if the step lists only the common categories, so that their number is not limited here.
 */
export function checkCategories(context: Context, column: TextColumn, listsAll = true): void {
  const { name, categories } = column;
  if (listsAll) checkCategoryCount(name, categories.length);
  if (categories.some((category) => Buffer.byteLength(category) > LIMITS.categoryBytes)) {
    throw new FedprepError(
      "over-limit",
      `column ${quoted(name)} has a value over ${counted(LIMITS.categoryBytes, "byte")} long`,
      {
        hint: "Shorten it, or list the other features under the step's columns.",
      },
    );
  }
  if (context.job.partition === "horizontal")
    checkNotId(context, column, "all parties would learn its values");
}

/** Refuses a column that looks like an id. `harm` ends the error, and says what the step would do with an id. */
function checkNotId(context: Context, column: TextColumn, harm: string): void {
  const { name, categories } = column;
  const { fitted } = context.history;
  // The job's `types` describe a file's column, and not a column that an earlier step made under the same name.
  const isDerived = fitted.length > 0 && flowOf(fitted, [name]).rules.length > 0;
  if (
    partyNames(context.step.wholeJob).length === 1 ||
    (!isDerived && entryFor(context.parties.spec.types, name) === "string")
  )
    return;
  const counts = categoryCounts(column);
  // Filling or capping repeats one value in many rows, so a derived column is judged by its categories of one row.
  const singles = counts.filter((rows) => rows === 1).length;
  const idLike = isDerived
    ? singles >= LEAST_ID_LIKE_ROWS && singles > ID_LIKE_SHARE * categories.length
    : total(counts) >= LEAST_ID_LIKE_ROWS && categories.length > ID_LIKE_SHARE * total(counts);
  if (!idLike) return;
  throw new FedprepError("bad-column", `column ${quoted(name)} looks like an id, and ${harm}`, {
    hint: `Name it as the party's id, or leave it out of the step's columns.${isDerived ? "" : ` To use it all the same, set types: {${quoted(name)}: string}.`}`,
  });
}

/**
 * Checks a column whose categories the job lists. Returns the column spelt as a rule with those categories reads
 * it.
 */
export function asListed(context: Context, column: TextColumn, categories: readonly string[]): TextColumn {
  checkNotId(context, column, "a list of categories could look for single people");
  const spelt = speltAs(column, categories);
  const known = new Set(categories);
  const unlisted = total(categoryCounts(spelt).filter((_, code) => !known.has(spelt.categories[code])));
  if (unlisted > 0)
    context.node.warn(
      `in column ${quoted(column.name)}, the else bin takes ${counted(unlisted, "row")} whose category the step does not list`,
    );
  return spelt;
}

/** Whether two categories differ only in case, Unicode form or leading zeros, which a spreadsheet drops from codes. */
function hasNearDuplicates(categories: readonly string[]): boolean {
  const plain = (category: string): string =>
    category
      .normalize("NFKC")
      .toLowerCase()
      .replace(/^0+(?=\d+$)/, "");
  return new Set(categories.map(plain)).size < categories.length;
}

/** Warns a party whose missing values may include a text, such as NA, that another party reads as a category. */
function warnIfReadDifferently(context: Context, own: TextColumn, pooled: readonly string[]): void {
  const text = MISSING_SPELLINGS.find((each) => pooled.includes(each) && !own.categories.includes(each));
  if (text !== undefined && own.codes.includes(MISSING_CODE))
    context.node.warn(
      `in column ${quoted(own.name)}, another party reads ${quoted(text)} as a category; if this party's file has it too, list it in the read option not_missing`,
    );
}

/**
 * Warns if the parties may have read the same text differently, or if two of the bins' `categories` are nearly the
 * same.
 */
export function warnOfSpellings(context: Context, own: TextColumn, categories: readonly string[]): void {
  warnIfReadDifferently(context, own, categories);
  if (hasNearDuplicates(categories))
    context.node.warn(
      `column ${quoted(own.name)} has categories that differ only in case, Unicode form or leading zeros, and each is a bin of its own`,
    );
}
