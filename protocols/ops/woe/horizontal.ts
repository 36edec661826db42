/**
 * WOE in a horizontal job.
 *
 * Who learns what: every party learns the starting bins, every category's name, and the pooled positive and negative
 * rows in each starting bin. With `dp` it learns only noisy counts.
 *
 * Weaknesses: `min_class_rows` protects the published rule, but the parties see the counts before it applies. With
 * only two parties, each can work out the other's counts.
 *
 * Flow: the parties find common starting bins, and add up their label counts by a secure sum. Each party then merges
 * the bins and computes the WOEs by itself, and all get the same result.
 */
import type { Disclosure, Job } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { categoryDisclosure } from "../../primitives/binning/binning.ts";
import { splitDisclosures } from "../../primitives/binning/splitting.ts";
import { binWithNoise } from "../../primitives/dp/bins.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import { type Dp, noisyDisclosure } from "../../primitives/dp/option.ts";
import { countPooled, pooledCountDisclosures } from "../../primitives/label-counts/horizontal.ts";
import type { CountedColumn } from "../../primitives/label-counts/label-counts.ts";
import { fitColumns } from "./fit.ts";
import { type NoisyCounts, countPooledWithNoise, withBothClasses } from "./noisy-counts.ts";
import { type WoeOptions, startingBins } from "./options.ts";
import { type WoeResult, rankEntry, resultWithLabels } from "./result.ts";
import { type CountedBins, countInStartingBins, coveringSample } from "./starting-bins.ts";

export function horizontalDisclosures(job: Job, chosen: WoeOptions): Disclosure[] {
  if (chosen.dp)
    return [
      noisyDisclosure(
        job,
        chosen.dp,
        "the rows in cells of a grid around the splits, and the positive and negative rows in each bin",
      ),
    ];
  return [
    ...splitDisclosures(job, startingBins(chosen)),
    categoryDisclosure(job),
    ...pooledCountDisclosures(job).map((each) => coveringSample(each, chosen)),
  ];
}

export async function runHorizontal(
  context: Context,
  sample: Context | undefined,
  chosen: WoeOptions,
): Promise<WoeResult> {
  const { starts, inTable, inSample, leastRows } = await (chosen.dp
    ? countWithNoise(context, chosen.dp, chosen)
    : countExactly(context, sample, chosen));
  const fits = await fitColumns(
    context,
    inTable,
    inSample,
    chosen,
    Math.max(chosen.min_class_rows, leastRows),
  );
  const ranking = fits.map((fit, at) => rankEntry(starts[at].name, fit));
  return resultWithLabels(starts, inTable, fits, ranking);
}

type PooledCounts = CountedBins<CountedColumn[]> & Pick<NoisyCounts, "leastRows">;

async function countExactly(
  context: Context,
  sample: Context | undefined,
  chosen: WoeOptions,
): Promise<PooledCounts> {
  const counted = await countInStartingBins(context, sample, chosen, async (tableOrSample, binned, labels) =>
    (await countPooled(tableOrSample, binned, labels!)).map(withBothClasses),
  );
  return { ...counted, leastRows: 0 };
}

async function countWithNoise(context: Context, dp: Dp, chosen: WoeOptions): Promise<PooledCounts> {
  const noise = new Noise(context, dp);
  const binned = await binWithNoise(context, noise, context.data.features, startingBins(chosen).bins);
  const { counts, leastRows } = await countPooledWithNoise(context, noise, binned);
  return { starts: binned, inTable: counts, inSample: undefined, leastRows };
}
