/** Correlations of all parties' columns, in any partition, for those who may see them. */
import {
  type Column,
  type Disclosure,
  type Job,
  groupMidRanks,
  isConstantRange,
  standardise,
  total,
  valueRange,
} from "@fedprep/core";
import { GRAM_LENGTH } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { binColumns, quantileDisclosure } from "../binning/binning.ts";
import { pooledDisclosure, sumLists } from "../sums/pooled-sums.ts";
import { checkMatrixSize, completeValues, normalise } from "./matrix.ts";

const RANK_BINS = 256;
export const GRAM_PRECISION = { fractionBits: 50, largest: 8 };

/** What a flag's 1 is scaled to in a shared product. A power of two is not rounded, so counts stay exact. */
export const flagSize = (rows: number): number => 2 ** Math.floor(Math.log2(GRAM_LENGTH / Math.sqrt(rows)));

export const pooledRankDisclosures = (job: Job): Disclosure[] => [
  quantileDisclosure(job, RANK_BINS),
  pooledDisclosure(job, "bin-counts", "the rows in each bin"),
];

/** Mid-ranks: exact, or where rows are split, those of quantile bins. All rows of a constant column tie. */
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

export interface Across {
  mine: readonly Float64Array[];
  /** Each party's number of columns. */
  counts: readonly number[];
  learners: readonly string[];
  /** To open just this column's correlations. */
  only?: number;
}

/** Vertical. Gives the learners the matrix, row by row, with zeros for a constant column. */
export async function correlateAcross(
  context: Context,
  disclosure: string,
  { mine, counts, learners, only }: Across,
): Promise<Float64Array | undefined> {
  const [rows, size] = [context.data.table.sourceRows.length, total(counts)];
  checkMatrixSize(size);
  const shares = context.devices.shares(GRAM_PRECISION);
  const standardised = await mapPausing(context, mine, (values) => standardise(values, GRAM_LENGTH).values);
  const gram = await shares.cosines({ rows, counts, mine: standardised }, (fraction) =>
    context.node.progress("multiplying columns", fraction),
  );
  const opened = await shares.reveal(
    disclosure,
    only === undefined ? gram : gram.slice(only, only + 1),
    learners,
  );
  if (opened === undefined) return undefined;
  return only === undefined
    ? normalise(opened, (column) => opened[column * (size + 1)] < 0.5)
    : Float64Array.from(opened);
}
