/** Sorts a column's rows into the classes that `max_association` cross-tabulates. */
import {
  type Column,
  type EarlierBins,
  type Feature,
  poolWeakBins,
  readFeature,
  runRule,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Binned, binColumns, intoBins } from "../../primitives/binning/binning.ts";
import { sumLists } from "../../primitives/sums/pooled-sums.ts";

/** A bin with fewer than twice this many rows joins a neighbour. Cross-counts of one-row bins would pair up that row's values. */
const HALF_OF_LEAST_ROWS = 5;

/** Bins that the rule gives one value, such as those that share a WOE, are one class. */
function classesByRule(context: Context, { rule }: EarlierBins, source: Column, name: string): Binned {
  const values = [...new Set([...rule.values, rule.else_value ?? rule.values[0]])].sort(
    (one, other) => one - other,
  );
  const column = { ...runRule(rule, [source]).column, name };
  return intoBins(context, column, { type: "numeric", split_points: values.slice(0, -1) });
}

/** Joins each class that has very few rows, over all parties that have the column, to a neighbour. */
async function withoutSmallClasses(context: Context, { name, bins, totals: own }: Binned): Promise<Binned> {
  const [totals] = isPooled(context.job) ? await sumLists(context, "cross-counts", [own]) : [own];
  const pools = poolWeakBins({ totals, positives: totals }, true, HALF_OF_LEAST_ROWS, ({ rows }) => rows);
  const poolOf = new Map(pools.flatMap((pool, at) => pool.bins.map((bin) => [bin, at])));
  return intoBins(
    context,
    { type: "numeric", name, values: Float64Array.from(bins.subarray(), (bin) => poolOf.get(bin)!) },
    { type: "numeric", split_points: [...pools.keys()].slice(0, -1) },
  );
}

/** The classes of a column are its bins if an earlier step binned it, and otherwise its categories. */
export async function classesOf(context: Context, features: readonly Feature[]): Promise<Binned[]> {
  const earlier = features.map(({ name }) => context.data.table.bins?.get(name));
  const text = await binColumns(
    context,
    features.filter((_, at) => earlier[at] === undefined),
    0,
  );
  return mapPausing(context, earlier, async (bins, at) => {
    if (bins === undefined) return text.shift()!;
    const classes = classesByRule(context, bins, await readFeature(bins.source), features[at].name);
    return bins.rule.type === "string" || bins.isGuarded ? classes : withoutSmallClasses(context, classes);
  });
}

/** Gives one column for each class, with 1 in the rows of that class and 0 in the others. */
export const indicatorsOf = (classes: readonly Binned[]): Float64Array[] =>
  classes.flatMap(({ bins, totals }) =>
    totals.map((_, bin) => Float64Array.from(bins.subarray(), (each) => Number(each === bin))),
  );
