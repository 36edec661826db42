/** Merges a column's starting bins by the step's method, and computes the WOEs. It needs only the label counts. */
import {
  type BinCounts,
  type MergedFit,
  chiMergeCuts,
  entryFor,
  fitAtCuts,
  fitCarved,
  fitCategoryWoe,
  fitIntervalWoe,
  fitMonotonic,
  fitTree,
  withoutSmallBins,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { CountedColumn } from "../../primitives/label-counts/label-counts.ts";
import { type WoeOptions, isMerging, listedCategories, overrides } from "./options.ts";

/** The cuts that follow from the options alone, or `undefined` if the method must choose them by the labels. */
function givenCuts({ name, totals }: CountedColumn, chosen: WoeOptions): number[] | undefined {
  let categories = 0;
  const ends = entryFor(chosen.groups ?? {}, name)?.map(({ length }) => (categories += length) - 1);
  const all = [...totals.slice(2).keys()];
  if (ends) return all.filter((cut) => ends.includes(cut));
  return !isMerging(chosen.method) || entryFor(overrides(chosen), name) ? all : undefined;
}

function fitColumn(
  counts: CountedColumn,
  sample: BinCounts | undefined,
  chosen: WoeOptions,
  minClassRows: number,
): MergedFit {
  const {
    method,
    bins,
    p_value = 0.1,
    min_share = 0.05,
    trend = "either",
    criterion = "gini",
    measure = "tschuprows_t",
  } = chosen;
  const { ordered } = counts;
  const limits = { bins, minShare: min_share, minClassRows };
  const cuts = ordered && givenCuts(counts, chosen);
  if (cuts) return { ...fitIntervalWoe(counts, cuts, minClassRows), finest: Infinity };
  if (method === "tree") return fitTree(counts, ordered, limits, criterion);
  if (method === "carve")
    return fitCarved(counts, ordered, limits, {
      measure,
      groupMissing: chosen.missing === "grouped",
      sample,
    });
  if (!ordered) return { ...fitCategoryWoe(counts, minClassRows), finest: Infinity };
  if (method === "monotonic") return fitMonotonic(counts, limits, trend);
  const merged = (start: BinCounts): MergedFit =>
    fitAtCuts(start, { cuts: chiMergeCuts(start, bins, p_value) }, minClassRows);
  return listedCategories(chosen, counts.name)
    ? withoutSmallBins(counts, minClassRows, merged)
    : merged(counts);
}

/** Fits each column. A bin with fewer than `minClassRows` rows of either class is pooled. */
export function fitColumns(
  context: Context,
  columns: readonly CountedColumn[],
  inSample: readonly CountedColumn[] | undefined,
  chosen: WoeOptions,
  minClassRows: number,
): Promise<MergedFit[]> {
  return mapPausing(context, columns, (counts, at) =>
    fitColumn(counts, inSample?.[at], chosen, minClassRows),
  );
}
