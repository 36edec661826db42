/** Quantile bins and category lists for a step's columns, in any partition. */
import {
  type Binning,
  type Column,
  type Disclosure,
  type Feature,
  type Job,
  LIMITS,
  LazyOrder,
  type Quantiles,
  type RowBins,
  type Stored,
  type TextColumn,
  assignBins,
  counted,
  isConstantRange,
  quantileSplits,
  readFeature,
  readFeatures,
  sumPerBin,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import { checkCategories, warnOfSpellings } from "./category-checks.ts";
import { pooledBinnings } from "./pooled-binnings.ts";

export const binCount = z.int().min(2).max(LIMITS.bins);

/** A column whose rows have been put into bins. */
export interface Binned {
  name: string;
  binning: Binning;
  /** The bin of each row. */
  bins: Stored<RowBins>;
  /** This party's rows per bin, with the else bin last. */
  totals: number[];
  /** Whether the bins have an order, so that only neighbouring bins may merge. */
  ordered: boolean;
}

export function quantileDisclosure(job: Job, bins: number): Disclosure {
  return pooledDisclosure(
    job,
    "probe-ranks",
    `the exact values at up to ${counted(bins - 1, "split")} per numeric column, and the row counts of the ranges probed around them ` +
      "(up to 170 per split, and as many again near the maximum), which show roughly where the nearby values lie, and in a small table where most values lie; the maximum too, if a split falls on it",
  );
}

export function categoryDisclosure(job: Job): Disclosure {
  return pooledDisclosure(job, "categories", "the name and row count of every category, however rare");
}

/**
 * Puts each row of the column into its bin. The rows' bins are kept on disk or in shared memory, so that worker threads
 * can sum labels over them without a copy.
 */
export function intoBins(context: Context, column: Column, binning: Binning): Binned {
  const { spill } = context.node;
  const bins = assignBins(column, binning, spill ? ArrayBuffer : SharedArrayBuffer);
  return {
    name: column.name,
    binning,
    bins: spill?.keep(bins) ?? bins,
    totals: sumPerBin(bins, binning),
    ordered: binning.type === "numeric",
  };
}

/** Bins the columns by this party's rows alone. It reads one at a time, so a table on disk is never all in memory. */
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

/**
 * Cuts numeric columns at their quantiles, and gives each category of a text column a bin. A horizontal job gets the
 * bins of the pooled table. In a vertical job each party bins its own columns.
 */
export async function binColumns(
  context: Context,
  features: readonly Feature[],
  bins: Quantiles,
): Promise<Binned[]> {
  for (const feature of features) if (feature.type === "string") checkCategories(context, feature);
  const all = await (isPooled(context.job) ? binPooled : binOwn)(context, features, bins);
  for (const [at, { binning }] of all.entries())
    if (binning.type === "string") warnOfSpellings(context, features[at] as TextColumn, binning.categories);
  return all;
}
