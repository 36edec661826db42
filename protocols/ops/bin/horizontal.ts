/**
 * Binning in a horizontal job.
 *
 * Who learns what: every party learns the splits, the counts that the search for them probes, and the rows in each bin.
 * Under `tree` it also learns the rows and the label sum in each starting bin. With `dp` it learns only noisy counts.
 *
 * Weaknesses: an exact quantile split is some row's value. The label sum of a starting bin with one row is that row's
 * label. With only two parties, each can work out the other's figures.
 *
 * Flow: the parties find the splits by secure sums. Under `tree` they then add up their label sums, and each grows the
 * same trees. One last secure sum gives the rows per bin.
 */
import type { Disclosure, Feature, Job, Tallies } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { type Binned, binColumns, quantileDisclosure } from "../../primitives/binning/binning.ts";
import { binBy, splitDisclosures } from "../../primitives/binning/splitting.ts";
import { binWithNoise } from "../../primitives/dp/bins.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import { noisyDisclosure } from "../../primitives/dp/option.ts";
import { chargeOutcomes, readOutcomes } from "../../primitives/models/model.ts";
import { pooledDisclosure, sumLists, sumRealLists } from "../../primitives/sums/pooled-sums.ts";
import { checkSummable } from "../../primitives/sums/summable.ts";
import type { BinOptions } from "./options.ts";
import { type BinVariable, type FinalBins, describeVariables } from "./result.ts";
import { withoutSpecialValues } from "./special-values.ts";
import { growTrees, mergeBins, startingBinCount, sumLocally } from "./tree.ts";

export function horizontalDisclosures(job: Job, chosen: BinOptions): Disclosure[] {
  const { method, dp } = chosen;
  if (dp) return [noisyDisclosure(job, dp, "the rows in cells of a grid around the splits, and in each bin")];
  return [
    ...(method === "tree" ? treeDisclosures(job, chosen) : splitDisclosures(job, { ...chosen, method })),
    pooledDisclosure(job, "bin-counts", "the rows in each bin, and the missing values per column"),
  ];
}

function treeDisclosures(job: Job, chosen: BinOptions): Disclosure[] {
  return [
    quantileDisclosure(job, startingBinCount(chosen)),
    pooledDisclosure(
      job,
      "label-sums",
      "the rows in every starting bin and the sum of their labels, which for a bin of one row is its label",
    ),
  ];
}

export async function runHorizontal(context: Context, chosen: BinOptions): Promise<BinVariable[]> {
  const { method, bins, special, dp } = chosen;
  const { features, rowCounts } = withoutSpecialValues(context.data.features, special);
  if (dp) {
    const noise = new Noise(context, dp);
    const binned = await binWithNoise(context, noise, features, bins);
    return describeVariables(binned, await noise.counts(rowCounts(binned)));
  }
  const binned = await (method === "tree"
    ? binByTree(context, features, chosen)
    : binBy(context, features, { ...chosen, method }));
  return describeVariables(binned, await sumLists(context, "bin-counts", rowCounts(binned)));
}

async function binByTree(
  context: Context,
  features: readonly Feature[],
  chosen: BinOptions,
): Promise<FinalBins[]> {
  const starting = await binColumns(context, features, startingBinCount(chosen));
  const labels = await readOutcomes(context, "linear");
  const pooled = await sumPooled(context, starting, labels);
  return mergeBins(starting, await growTrees(context, pooled, chosen));
}

/** Sums the rows and the labels in each starting bin over all parties. */
async function sumPooled(
  context: Context,
  starting: readonly Binned[],
  labels: Float64Array,
): Promise<Tallies[]> {
  const own = await sumLocally(context, starting, labels);
  const ownRows = own.map(({ totals }) => totals);
  checkSummable(context.data.table.label!.name, labels);
  const filledBins = ownRows.flat().filter((rows) => rows > 0).length;
  chargeOutcomes(context, "linear", labels, filledBins, context.parties.peers);
  const rows = await sumLists(context, "label-sums", ownRows);
  const sums = await sumRealLists(
    context,
    "label-sums",
    own.map(({ positives }) => positives),
  );
  return rows.map((totals, at) => ({ totals, positives: sums[at] }));
}
