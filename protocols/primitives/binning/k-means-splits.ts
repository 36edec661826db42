/**
 * Splits midway between the centres of k-means clusters. The clusters are made of quantile bins, not of single
 * rows.
 */
import { type NumericColumn, kMeansCentres, preciseSum } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { justBelow } from "../quantiles/pooled-quantiles.ts";
import { sumRealLists } from "../sums/pooled-sums.ts";
import { checkSum, checkSummable } from "../sums/summable.ts";
import { binColumns } from "./binning.ts";

/** The number of quantile bins that k-means groups into clusters. */
export const K_MEANS_STARTING_BINS = 256;

/** The point midway between two centres. The centres are measured from `origin`. */
function splitBetween(origin: number, lower: number, upper: number): number {
  const middle = (lower + upper) / 2;
  const split = origin + middle;
  // Far from 0 the sum can round up to a value that is nearer to the upper centre.
  return split - origin - middle > 1e-9 * (upper - lower) ? justBelow(split) : split;
}

export async function kMeansSplits(
  context: Context,
  columns: readonly NumericColumn[],
  bins: number,
): Promise<number[][]> {
  const numbers = columns.map((column) => ({ ...column, values: column.values.filter(Number.isFinite) }));
  for (const { name, values } of numbers) checkSummable(name, values);
  const starting = await binColumns(context, numbers, K_MEANS_STARTING_BINS);
  // Values are summed as distances from the middle split, so that small differences between large values keep their
  // digits.
  const origins = starting.map(({ binning }) =>
    binning.type === "numeric" ? (binning.split_points.at(binning.split_points.length >> 1) ?? 0) : 0,
  );
  const own = await mapPausing(context, starting, ({ bins: stored, totals }, index) => {
    const binOf = stored.subarray();
    const members = totals.slice(0, -1).map((): number[] => []);
    numbers[index].values.forEach((value, row) => members[binOf[row]].push(value));
    return [
      totals.slice(0, -1),
      members.map((values) => preciseSum(Float64Array.from(values), (value) => value - origins[index])),
    ];
  });
  const pooled = await sumRealLists(ownPart(context, "horizontal"), "bin-sums", own.flat());
  return mapPausing(context, origins, (origin, index) => {
    const counts = pooled[2 * index];
    const sums = pooled[2 * index + 1];
    if (counts.length === 1) return [];
    checkSum(numbers[index].name, Math.max(...sums.map(Math.abs)), numbers[index].values);
    const centres = kMeansCentres(counts, sums, bins);
    return [
      ...new Set(centres.slice(1).map((centre, cluster) => splitBetween(origin, centres[cluster], centre))),
    ];
  });
}
