/** Finds the quantile splits and the categories of a horizontal job's pooled table. All columns share one search. */
import {
  type Binning,
  type Feature,
  LazyOrder,
  type NumericColumn,
  type Quantiles,
  type Ranks,
  readFeature,
  storedRanks,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { categorySearch, spellCategories, tallyOf } from "../categories/pooled-categories.ts";
import { WatchedSearch, splitsUnlessConstant } from "../quantiles/constant-probe.ts";
import { searchKeys } from "../quantiles/key-search.ts";
import { quantileSearch, splitsFound } from "../quantiles/pooled-quantiles.ts";

export async function pooledBinnings(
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
  const numericSearches = await mapPausing(
    context,
    numeric,
    async (feature) => new WatchedSearch(quantileSearch(await ranksOf(feature), bins)),
  );
  const searches = [...numericSearches, ...(await mapPausing(context, tallies, categorySearch))];
  // The ranges probed for categories are ranges of hashes, and they reveal nothing more than the names do.
  const found = await searchKeys(
    context,
    numeric.length > 0 ? "probe-ranks" : "categories",
    "finding pooled bins",
    searches,
  );
  const splits = await splitsUnlessConstant(
    context,
    numericSearches,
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
