/** The starting bins, and the labels in them. */
import { type Feature, FedprepError, entryFor, labelHolders, quoted, readFeature } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Binned, asListed, intoBins } from "../../primitives/binning/binning.ts";
import { binBy } from "../../primitives/binning/splitting.ts";
import { binWithNoise } from "../../primitives/dp/bins.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import {
  type CountedColumn,
  countOwn,
  countRemote,
  offerBins,
  readLabels,
} from "../../primitives/label-counts/label-counts.ts";
import { countPooledWithNoise, uncheckedLabels, withBothClasses } from "./noisy.ts";
import { type WoeOptions, givenColumns, listedCategories, overrides, startingBins } from "./options.ts";

export type Start = Omit<Binned, "bins">;

/** Empty at a party without labels. `theirs` is by peer, in a vertical job. */
interface Counts {
  own: CountedColumn[];
  theirs: CountedColumn[][];
}

export interface FineCounts extends Counts {
  starts: Start[];
  inSample?: Counts;
  /** See `NoisyCounts`. */
  leastRows: number;
}

async function binAsGiven(context: Context, feature: Feature, chosen: WoeOptions): Promise<Binned> {
  const [column, { name }] = [await readFeature(feature), feature];
  const [split_points, categories] = [entryFor(overrides(chosen), name), listedCategories(chosen, name)];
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

async function startBins(context: Context, chosen: WoeOptions): Promise<Binned[]> {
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

async function countLabels(
  context: Context,
  binned: readonly Binned[],
  labels: Uint8Array | undefined,
): Promise<Counts> {
  if (labels === undefined) {
    await offerBins(context, labelHolders(context.job)[0], binned);
    return { own: [], theirs: [] };
  }
  const owners = context.job.partition === "vertical" ? context.parties.peers : [];
  const own = (await countOwn(context, binned, labels)).map(withBothClasses);
  return { own, theirs: await Promise.all(owners.map((owner) => countRemote(context, owner, labels))) };
}

async function countInSample(sample: Context, binned: readonly Binned[]): Promise<Counts> {
  const labels = sample.data.table.label && (await readLabels(sample));
  const byName = new Map(sample.data.table.columns.map((feature) => [feature.name, feature]));
  const alike = await mapPausing(sample, binned, async ({ name, binning, ordered }) => ({
    ...intoBins(sample, await readFeature(byName.get(name)!), binning),
    ordered,
  }));
  return countLabels(sample, alike, labels);
}

const startsOf = (binned: readonly Binned[]): Start[] =>
  binned.map(({ name, binning, totals, ordered }) => ({ name, binning, totals, ordered }));

export async function countFine(
  context: Context,
  sample: Context | undefined,
  chosen: WoeOptions,
): Promise<FineCounts> {
  const { job } = context;
  const { table, features } = context.data;
  if (chosen.dp && job.partition === "horizontal") {
    const noise = new Noise(context, chosen.dp);
    const binned = await binWithNoise(context, noise, features, startingBins(chosen).bins);
    const { counts, leastRows } = await countPooledWithNoise(context, noise, binned);
    return { starts: startsOf(binned), own: counts, theirs: [], leastRows };
  }
  return context.history.remember(
    [startingBins(chosen), overrides(chosen), chosen.groups, chosen.orders, chosen.sample],
    async () => {
      const labels = table.label && (chosen.dp ? uncheckedLabels(context) : await readLabels(context));
      const binned = await startBins(context, chosen);
      const counts = await countLabels(context, binned, labels);
      return {
        starts: startsOf(binned),
        ...counts,
        inSample: sample && (await countInSample(sample, binned)),
        leastRows: 0,
      };
    },
  );
}
