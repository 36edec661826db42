/** Finds the bins that a method starts from, and has the labels in them counted, in the table and in a sample. */
import { type Disclosure, type Feature, FedprepError, entryFor, quoted, readFeature } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Binned, intoBins } from "../../primitives/binning/binning.ts";
import { asListed } from "../../primitives/binning/category-checks.ts";
import { binBy } from "../../primitives/binning/splitting.ts";
import { readLabels } from "../../primitives/label-counts/label-counts.ts";
import { uncheckedLabels } from "./noisy-counts.ts";
import { type WoeOptions, givenColumns, listedCategories, overrides, startingBins } from "./options.ts";

/** A column's starting bins, without the bin of each row. */
export type StartingBins = Omit<Binned, "bins">;

export interface CountedBins<Counts> {
  starts: StartingBins[];
  inTable: Counts;
  /** The counts in the same bins of the step's `sample`, if it has one. */
  inSample: Counts | undefined;
}

/** One party's part in counting the labels per bin. `labels` is `undefined` only at a party without a label. */
type CountLabels<Counts> = (
  context: Context,
  binned: readonly Binned[],
  labels: Uint8Array | undefined,
) => Promise<Counts>;

/** Bins a column by the `split_points`, `groups` or `orders` that the job gives for it. */
async function binAsGiven(context: Context, feature: Feature, chosen: WoeOptions): Promise<Binned> {
  const { name } = feature;
  const column = await readFeature(feature);
  const split_points = entryFor(overrides(chosen), name);
  const categories = listedCategories(chosen, name);
  if (column.type === "numeric" && split_points)
    return intoBins(context, column, { type: "numeric", split_points });
  if (column.type === "numeric" || !categories)
    throw new FedprepError("bad-column", `column ${quoted(name)} is ${column.type}`, {
      hint: "split_points are for numeric columns, and groups and orders for text.",
    });
  return {
    ...intoBins(context, asListed(context, column, categories), { type: "string", categories }),
    ordered: true,
  };
}

async function findStartingBins(context: Context, chosen: WoeOptions): Promise<Binned[]> {
  const { features } = context.data;
  const given = givenColumns(chosen);
  const isGiven = ({ name }: Feature): boolean => given.includes(name);
  const fixed = await mapPausing(context, features.filter(isGiven), (feature) =>
    binAsGiven(context, feature, chosen),
  );
  const found = await binBy(
    context,
    features.filter((feature) => !isGiven(feature)),
    startingBins(chosen),
  );
  return features.map((feature) => (isGiven(feature) ? fixed : found).shift()!);
}

async function countInSample<Counts>(
  sample: Context,
  binned: readonly Binned[],
  count: CountLabels<Counts>,
): Promise<Counts> {
  const labels = sample.data.table.label && (await readLabels(sample));
  const byName = new Map(sample.data.table.columns.map((feature) => [feature.name, feature]));
  const inSameBins = await mapPausing(sample, binned, async ({ name, binning, ordered }) => ({
    ...intoBins(sample, await readFeature(byName.get(name)!), binning),
    ordered,
  }));
  return count(sample, inSameBins, labels);
}

/** Finds the starting bins and calls `count` on them. A repeated run with the same starting bins reuses the counts. */
export function countInStartingBins<Counts>(
  context: Context,
  sample: Context | undefined,
  chosen: WoeOptions,
  count: CountLabels<Counts>,
): Promise<CountedBins<Counts>> {
  const key = [startingBins(chosen), overrides(chosen), chosen.groups, chosen.orders, chosen.sample];
  return context.history.remember(key, async () => {
    const labels =
      context.data.table.label && (chosen.dp ? uncheckedLabels(context) : await readLabels(context));
    const binned = await findStartingBins(context, chosen);
    return {
      starts: binned.map(({ name, binning, totals, ordered }) => ({ name, binning, totals, ordered })),
      inTable: await count(context, binned, labels),
      inSample: sample && (await countInSample(sample, binned, count)),
    };
  });
}

/** Adds to a disclosure about label counts that it covers the step's `sample` too. */
export function coveringSample(disclosure: Disclosure, { sample }: WoeOptions): Disclosure {
  if (sample === undefined) return disclosure;
  return { ...disclosure, what: `${disclosure.what}; and the same figures for sample ${sample}` };
}
