/** Counts the rows of a table in each column's bins. */
import {
  type Binning,
  type Column,
  type Feature,
  FedprepError,
  MISSING_CODE,
  type Table,
  assignBins,
  readFeature,
  speltAs,
  sumPerBin,
  total,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { Noise } from "../../primitives/dp/noise.ts";
import { sumLists } from "../../primitives/sums/pooled-sums.ts";

/** A column, with the bins in which it is compared. */
export interface Compared {
  name: string;
  binning: Binning;
  /** The special values to which an earlier step gave a bin each. */
  special: readonly number[];
  /** The column whose values go into the bins, in the working table or in a sample. */
  sourceIn(table: Table): Feature;
}

/** Counts this party's rows: first in each bin, then for each special value or for unseen categories, and last the missing values. */
export function countRows({ binning, special }: Compared, source: Column): number[] {
  if (binning.type === "string" && source.type === "string") {
    const counts = sumPerBin(assignBins(speltAs(source, binning.categories), binning), binning);
    const missing = source.codes.reduce((rows, code) => rows + Number(code === MISSING_CODE), 0);
    return [...counts.slice(0, -1), counts.at(-1)! - missing, missing];
  }
  const bins = assignBins(source, binning);
  const [counts, specialRows] = [sumPerBin(bins, binning), special.map(() => 0)];
  if (source.type === "numeric" && special.length > 0)
    for (const [row, value] of source.values.entries()) {
      if (!special.includes(value)) continue;
      specialRows[special.indexOf(value)]++;
      counts[bins[row]]--;
    }
  return counts.toSpliced(-1, 0, ...specialRows);
}

/** Gives each list's sum over all parties that have the column. */
export async function pooledRows(context: Context, lists: number[][]): Promise<number[][]> {
  return isPooled(context.job) ? sumLists(context, "bin-counts", lists) : lists;
}

/** Gives every column's counts over all parties, with noise if there is any. `description` names the table in an error. */
export async function countTable(
  context: Context,
  compared: readonly Compared[],
  table: Table,
  description: string,
  noise: Noise | undefined,
): Promise<number[][]> {
  const own = await mapPausing(context, compared, async (each) =>
    countRows(each, await readFeature(each.sourceIn(table))),
  );
  // Noise can leave a column with no rows. It then gets one, so that its shares are defined.
  const counts = noise
    ? (await noise.counts(own)).map((list) => (total(list) > 0 ? list : list.with(0, 1)))
    : await pooledRows(context, own);
  if (total(counts[0]) === 0)
    throw new FedprepError("no-rows", `${description} has no rows`, { hint: "Check the data files." });
  return counts;
}
