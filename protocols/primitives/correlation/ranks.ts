/** Ranks for Spearman's correlation and the Kruskal-Wallis test. */
import {
  type Column,
  type Disclosure,
  type Job,
  groupMidRanks,
  isConstantRange,
  valueRange,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { binColumns, quantileDisclosure } from "../binning/binning.ts";
import { pooledDisclosure, sumLists } from "../sums/pooled-sums.ts";
import { completeValues } from "./matrix.ts";

const RANK_BINS = 256;

/** What `ranksOf` discloses in a horizontal job. */
export const pooledRankDisclosures = (job: Job): Disclosure[] => [
  quantileDisclosure(job, RANK_BINS),
  pooledDisclosure(job, "bin-counts", "the rows in each bin"),
];

/**
 * Gives each row's mid-rank in each column. If several parties hold different rows, exact ranks would reveal every
 * value, so a row gets the mid-rank of its quantile bin. All rows of a constant column tie.
 */
export async function ranksOf(context: Context, columns: readonly Column[]): Promise<Float64Array[]> {
  const values = await completeValues(context, columns, { ranked: true });
  if (!isPooled(context.job))
    return mapPausing(context, values, (each) =>
      context.devices.midRanks(isConstantRange(...valueRange(each)) ? new Float64Array(each.length) : each),
    );
  const binned = await binColumns(context, columns, RANK_BINS);
  const counts = await sumLists(
    context,
    "bin-counts",
    binned.map(({ totals }) => totals),
  );
  return mapPausing(context, binned, ({ bins }, index) => {
    const ranks = groupMidRanks(counts[index]);
    return Float64Array.from(bins.subarray(), (bin) => ranks[bin]);
  });
}
