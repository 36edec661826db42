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
import type { CountedColumn } from "../../primitives/label-counts/label-counts.ts";
import { type WoeOptions, isMerging, listedCategories, overrides } from "./options.ts";

/** The cuts that the job itself settles, if it does. */
function givenCuts({ name, totals }: CountedColumn, chosen: WoeOptions): number[] | undefined {
  let categories = 0;
  const ends = entryFor(chosen.groups ?? {}, name)?.map(({ length }) => (categories += length) - 1);
  const all = [...totals.slice(2).keys()];
  if (ends) return all.filter((cut) => ends.includes(cut));
  return !isMerging(chosen.method) || entryFor(overrides(chosen), name) ? all : undefined;
}

export function fitColumn(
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
  const [{ ordered }, how] = [counts, { bins, minShare: min_share, minClassRows }];
  const cuts = ordered && givenCuts(counts, chosen);
  if (cuts) return { ...fitIntervalWoe(counts, cuts, minClassRows), finest: Infinity };
  if (method === "tree") return fitTree(counts, ordered, how, criterion);
  if (method === "carve")
    return fitCarved(counts, ordered, how, { measure, groupMissing: chosen.missing === "grouped", sample });
  if (!ordered) return { ...fitCategoryWoe(counts, minClassRows), finest: Infinity };
  if (method === "monotonic") return fitMonotonic(counts, how, trend);
  const merged = (start: BinCounts): MergedFit =>
    fitAtCuts(start, { cuts: chiMergeCuts(start, bins, p_value) }, minClassRows);
  return listedCategories(chosen, counts.name)
    ? withoutSmallBins(counts, minClassRows, merged)
    : merged(counts);
}
