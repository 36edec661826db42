/** Quantile bins and category lists for a step's columns, in any partition. */
import {
  type Binning,
  type Column,
  type Disclosure,
  type Feature,
  FedprepError,
  type Job,
  LIMITS,
  LazyOrder,
  MISSING_CODE,
  MISSING_SPELLINGS,
  type NumericColumn,
  type Quantiles,
  type Ranks,
  type RowBins,
  type Stored,
  type TextColumn,
  assignBins,
  categoryCounts,
  counted,
  entryFor,
  flowOf,
  isConstantRange,
  partyNames,
  quantileSplits,
  quoted,
  readFeature,
  readFeatures,
  speltAs,
  storedRanks,
  sumPerBin,
  total,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import {
  categorySearch,
  checkCategoryCount,
  spellCategories,
  tallyOf,
} from "../categories/pooled-categories.ts";
import { WatchedSearch, splitsUnlessConstant } from "../quantiles/constant-probe.ts";
import { searchKeys } from "../quantiles/key-search.ts";
import { quantileSearch, splitsFound } from "../quantiles/pooled-quantiles.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";

export const binCount = z.int().min(2).max(LIMITS.bins);

/** A column with its bins, each row's bin, and this party's rows per bin (the else bin last). */
export interface Binned {
  name: string;
  binning: Binning;
  bins: Stored<RowBins>;
  totals: number[];
  /** Whether only neighbours may merge. */
  ordered: boolean;
}

export function quantileDisclosure(job: Job, bins: number): Disclosure {
  return pooledDisclosure(
    job,
    "probe-ranks",
    `the exact values at up to ${counted(bins - 1, "split")} per numeric column, and the row counts of the ranges probed around them ` +
      "(up to 170 per split, and as many again near the maximum), which place the nearby values roughly, and in a small table most values; where a split falls on the maximum, that too",
  );
}

export function categoryDisclosure(job: Job): Disclosure {
  return pooledDisclosure(job, "categories", "the name and row count of every category, however rare");
}

const LEAST_ID_LIKE_ROWS = 50;
const ID_LIKE_SHARE = 0.9;

/** Before its categories are listed: `all` of them, or only the common ones. */
export function checkCategories(context: Context, column: TextColumn, all = true): void {
  const { name, categories } = column;
  if (all) checkCategoryCount(name, categories.length);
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

/** `harm` is what the step would do with an id. */
function checkNotId(
  { step: { wholeJob }, parties: { spec }, history: { fitted } }: Context,
  column: TextColumn,
  harm: string,
): void {
  const { name, categories } = column;
  // What the job says of a file's column does not hold for one made under its name.
  const isMade = fitted.length > 0 && flowOf(fitted, [name]).rules.length > 0;
  if (partyNames(wholeJob).length === 1 || (!isMade && entryFor(spec.types, name) === "string")) return;
  const counts = categoryCounts(column);
  // Filled-in or capped values must not hide the others.
  const singles = counts.filter((rows) => rows === 1).length;
  const idLike = isMade
    ? singles >= LEAST_ID_LIKE_ROWS && singles > ID_LIKE_SHARE * categories.length
    : total(counts) >= LEAST_ID_LIKE_ROWS && categories.length > ID_LIKE_SHARE * total(counts);
  if (!idLike) return;
  throw new FedprepError("bad-column", `column ${quoted(name)} looks like an id, and ${harm}`, {
    hint: `Name it as the party's id, or leave it out of the step's columns.${isMade ? "" : ` To use it all the same, set types: {${quoted(name)}: string}.`}`,
  });
}

/** Checks a column whose categories the job lists, and gives it as a rule with those will read it. */
export function asListed(context: Context, column: TextColumn, categories: readonly string[]): TextColumn {
  checkNotId(context, column, "a list of categories could look for single people");
  const [spelt, known] = [speltAs(column, categories), new Set(categories)];
  const unlisted = total(categoryCounts(spelt).filter((_, code) => !known.has(spelt.categories[code])));
  if (unlisted > 0)
    context.node.warn(
      `in column ${quoted(column.name)}, the else bin takes ${counted(unlisted, "row")} whose category the step does not list`,
    );
  return spelt;
}

/** A spreadsheet drops the leading zeros of a code that has only digits. */
function hasNearTwins(categories: readonly string[]): boolean {
  const plain = (category: string): string =>
    category
      .normalize("NFKC")
      .toLowerCase()
      .replace(/^0+(?=\d+$)/, "");
  return new Set(categories.map(plain)).size < categories.length;
}

/** Warns a party whose missing values may include a text, such as NA, that another party reads as a category. */
function checkReadAlike(context: Context, own: TextColumn, pooled: readonly string[]): void {
  const text = MISSING_SPELLINGS.find((each) => pooled.includes(each) && !own.categories.includes(each));
  if (text !== undefined && own.codes.includes(MISSING_CODE))
    context.node.warn(
      `in column ${quoted(own.name)}, another party reads ${quoted(text)} as a category; if this party's file has it too, list it in the read option not_missing`,
    );
}

async function pooledBinnings(
  context: Context,
  columns: readonly Feature[],
  bins: Quantiles,
): Promise<Binning[]> {
  const numeric = columns.filter((column) => column.type === "numeric");
  const text = columns.filter((column) => column.type === "string");
  const ranksOf = async (feature: Feature): Promise<Ranks> => {
    const { values } = (await readFeature(feature)) as NumericColumn;
    return context.node.spill ? storedRanks(context.node.spill, values) : new LazyOrder(values);
  };
  const tallies = text.map(tallyOf);
  const ofNumbers = await mapPausing(
    context,
    numeric,
    async (feature) => new WatchedSearch(quantileSearch(await ranksOf(feature), bins)),
  );
  const searches = [...ofNumbers, ...(await mapPausing(context, tallies, categorySearch))];
  // The ranges probed for categories are ranges of hashes, and tell nothing that their names will not.
  const found = await searchKeys(
    context,
    numeric.length > 0 ? "probe-ranks" : "categories",
    "finding pooled bins",
    searches,
  );
  const splits = await splitsUnlessConstant(
    context,
    ofNumbers,
    numeric.map((_, index) => splitsFound(found[index], bins)),
  );
  const categories = await spellCategories(context, "categories", tallies, found.slice(numeric.length));
  const binnings = new Map<Feature, Binning>([
    ...numeric.map((column, index): [Feature, Binning] => [
      column,
      { type: "numeric", split_points: splits[index] },
    ]),
    ...text.map((column, index): [Feature, Binning] => [
      column,
      { type: "string", categories: categories[index] },
    ]),
  ]);
  return columns.map((column) => binnings.get(column)!);
}

/** The bins are on disk, or in shared memory, so that worker threads can sum labels over them without a copy. */
export function intoBins({ node: { spill } }: Context, column: Column, binning: Binning): Binned {
  const bins = assignBins(column, binning, spill ? ArrayBuffer : SharedArrayBuffer);
  return {
    name: column.name,
    binning,
    bins: spill?.keep(bins) ?? bins,
    totals: sumPerBin(bins, binning),
    ordered: binning.type === "numeric",
  };
}

/** One column at a time, so that of a table on disk only the bins are ever in memory. */
function binOwn(context: Context, features: readonly Feature[], bins: Quantiles): Promise<Binned[]> {
  let scratch: Float64Array | undefined;
  return mapPausing(context, features, async (feature, index) => {
    context.node.progress("finding splits", index / features.length);
    const column = await readFeature(feature);
    if (column.type === "string")
      return intoBins(context, column, { type: "string", categories: column.categories });
    const order = new LazyOrder(column.values, (scratch ??= new Float64Array(column.values.length)));
    const splits = quantileSplits(order, bins);
    const isConstant = splits.length > 0 && isConstantRange(order.valueAt(0), order.valueAt(order.count - 1));
    return intoBins(context, column, { type: "numeric", split_points: isConstant ? [] : splits });
  });
}

async function binPooled(context: Context, features: readonly Feature[], bins: Quantiles): Promise<Binned[]> {
  const columns = context.node.spill ? features : await readFeatures(features);
  const binnings = await pooledBinnings(context, columns, bins);
  return mapPausing(context, columns, async (column, index) =>
    intoBins(context, await readFeature(column), binnings[index]),
  );
}

/** In a horizontal job these are the pooled table's bins; in a vertical one, each owner's own. */
export async function binColumns(
  context: Context,
  features: readonly Feature[],
  bins: Quantiles,
): Promise<Binned[]> {
  for (const feature of features) if (feature.type === "string") checkCategories(context, feature);
  const all = await (isPooled(context.job) ? binPooled : binOwn)(context, features, bins);
  for (const [at, { name, binning }] of all.entries()) {
    if (binning.type === "string") checkReadAlike(context, features[at] as TextColumn, binning.categories);
    if (binning.type === "string" && hasNearTwins(binning.categories)) {
      context.node.warn(
        `column ${quoted(name)} has categories that differ only in case, Unicode form or leading zeros, and each is a bin of its own`,
      );
    }
  }
  return all;
}
