/**
 * Merges quantile bins by a regression tree on a numeric label. The tree needs only the rows and the label sum per
 * bin.
 */
import { type Tallies, mergeAtCuts, rowsForShare, treeCuts } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import type { BinOptions } from "./options.ts";
import type { FinalBins } from "./result.ts";

/** The number of quantile bins that the tree starts from. */
export const startingBinCount = ({ init_bins = 100 }: BinOptions): number => init_bins;

/** Sums this party's own labels in each bin, as `positives`. Nothing leaves the party. */
export function sumLocally(
  context: Context,
  starting: readonly Binned[],
  labels: Float64Array,
): Promise<Tallies[]> {
  return mapPausing(context, starting, ({ bins, totals }) => {
    const binOf = bins.subarray();
    const sums = new Array<number>(totals.length).fill(0);
    for (let row = 0; row < binOf.length; row++) sums[binOf[row]] += labels[row];
    return { totals, positives: sums };
  });
}

/** Grows a tree for each column, whose `positives` are its label sums. Returns the indexes of the splits that stay. */
export function growTrees(
  context: Context,
  columns: readonly Tallies[],
  { bins, min_share = 0.05 }: BinOptions,
): Promise<number[][]> {
  return mapPausing(context, columns, ({ totals, positives }) => {
    const present = totals.slice(0, -1);
    return treeCuts(
      { totals: present, positives },
      { bins, rows: rowsForShare(min_share, present), classRows: 0 },
      "gini",
    );
  });
}

/** Merges each column's starting bins, keeping only the splits whose indexes are in its `cuts`. */
export function mergeBins(starting: readonly Binned[], cuts: readonly number[][]): FinalBins[] {
  return starting.map(({ name, binning, totals }, at) => {
    const split_points = binning.type === "numeric" ? cuts[at].map((cut) => binning.split_points[cut]) : [];
    return { name, binning: { type: "numeric", split_points }, totals: mergeAtCuts(totals, cuts[at]) };
  });
}
