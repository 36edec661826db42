/** Cuts numeric columns by the methods that need no label, and declares what each method discloses. */
import {
  type Disclosure,
  type Feature,
  FedprepError,
  type Job,
  type NumericColumn,
  entryFor,
  quoted,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { readTogether } from "../../engine/read-columns.ts";
import { approximateSplits } from "../quantiles/approximate-quantiles.ts";
import { extremes, extremesDisclosure } from "../quantiles/extremes.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import { type Binned, binColumns, intoBins, quantileDisclosure } from "./binning.ts";
import { K_MEANS_STARTING_BINS, kMeansSplits } from "./k-means-splits.ts";
import { spacedSplits } from "./spaced-splits.ts";
import type { Splitting } from "./split-options.ts";

export function splitDisclosures(job: Job, { method, bins, quantiles, error }: Splitting): Disclosure[] {
  if (method === "custom") return [];
  if (method === "uniform" || method === "geometric") return [extremesDisclosure(job)];
  if (method === "kmeans")
    return [
      quantileDisclosure(job, K_MEANS_STARTING_BINS),
      pooledDisclosure(job, "bin-sums", "the number and the sum of the values in each of those bins"),
    ];
  if (error === undefined) return [quantileDisclosure(job, quantiles ? quantiles.length + 1 : bins)];
  const what = `the row counts, to within ${error} of all, of up to 660 ranges probed around each split, which show roughly where the nearby values lie; and the exact value at a split, if the share of rows with that value is more than half of ${error}`;
  return [pooledDisclosure(job, "probe-ranks", what)];
}

function givenSplits({ split_points = [] }: Splitting, name: string): number[] {
  const splits = Array.isArray(split_points) ? split_points : entryFor(split_points, name);
  if (splits) return splits;
  throw new FedprepError("bad-column", `split_points has no list for ${quoted(name)}`, {
    hint: "Add one, or take it out of the step's columns.",
  });
}

async function findSplits(
  context: Context,
  columns: readonly NumericColumn[],
  how: Splitting,
): Promise<number[][]> {
  const { method, bins, quantiles, error } = how;
  if (method === "custom") return columns.map(({ name }) => givenSplits(how, name));
  if (method === "kmeans") return kMeansSplits(context, columns, bins);
  if (method === "quantile") return approximateSplits(context, columns, quantiles ?? bins, error!);
  return (await extremes(context, columns)).map((range) => (range ? spacedSplits(method, bins, range) : []));
}

/** Bins the features by the method that `how` names. Each category of a text column gets a bin, whatever the method. */
export async function binBy(
  context: Context,
  features: readonly Feature[],
  how: Splitting,
): Promise<Binned[]> {
  if (how.method === "quantile" && how.error === undefined)
    return binColumns(context, features, how.quantiles ?? how.bins);
  const numeric = features.filter(({ type }) => type === "numeric");
  const text = await binColumns(
    context,
    features.filter(({ type }) => type === "string"),
    how.bins,
  );
  const binned: Binned[] = [];
  // Pooled columns are split together, so that they share rounds. A party working alone holds one column at a time.
  for (const batch of isPooled(context.job) ? [numeric] : numeric.map((feature) => [feature])) {
    const columns = (await readTogether(context, batch)) as NumericColumn[];
    const splits = await findSplits(context, columns, how);
    binned.push(
      ...(await mapPausing(context, columns, (column, at) =>
        intoBins(context, column, { type: "numeric", split_points: splits[at] }),
      )),
    );
  }
  return features.map(({ type }) => (type === "numeric" ? binned : text).shift()!);
}
