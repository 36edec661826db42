/** The supervised binning methods. Each merges a column's starting bins, and computes their WOEs. */
import { type BinCounts, mergeAtCuts, total } from "../bins.ts";
import { type WoeFit, fitCategoryWoe, fitIntervalWoe } from "../woe.ts";
import type { Association } from "./association.ts";
import { type Carving, carve } from "./carve.ts";
import { type Trend, followsTrend, monotonicCuts } from "./monotonic.ts";
import { type Floors, type Tallies, rowsForShare } from "./runs.ts";
import { type Criterion, treeCuts } from "./tree.ts";

/** A search starts from at most this many bins or pooled categories. */
export const MOST_CARVED = 100;

export interface Merging {
  bins: number;
  minShare: number;
  minClassRows: number;
}

export interface MergedFit extends WoeFit {
  /** The fewest rows whose labels decided where a split or a category went. */
  finest: number;
}

/** The splits to keep. `elseWith` is the bin that the missing values join, if any. */
interface Merge {
  cuts: number[];
  elseWith?: number;
}

const withoutElse = ({ totals, positives }: Tallies): Tallies => ({
  totals: totals.slice(0, -1),
  positives: positives.slice(0, -1),
});

const regrouped = ({ totals, positives }: Tallies, groups: readonly (readonly number[])[]): BinCounts => ({
  totals: groups.map((bins) => total(bins.map((bin) => totals[bin]))),
  positives: groups.map((bins) => total(bins.map((bin) => positives[bin]))),
});

/** Returns the counts with the else bin's rows moved into `bin`. */
function withElseIn(counts: Tallies, bin: number): BinCounts {
  const last = counts.totals.length - 1;
  return regrouped(
    counts,
    counts.totals.map((_, at) => (at === last ? [] : at === bin ? [bin, last] : [at])),
  );
}

const floorsOf = ({ totals }: BinCounts, { bins, minShare, minClassRows }: Merging): Floors => ({
  bins,
  rows: rowsForShare(minShare, totals.slice(0, -1)),
  classRows: minClassRows,
});

/**
 * Fits the WOEs of a merge. Each split that stays reveals that the labels differ between the starting bins on
 * its two sides, which determines `finest`.
 */
export function fitAtCuts(fine: BinCounts, { cuts, elseWith }: Merge, minClassRows: number): MergedFit {
  const fit = fitIntervalWoe(elseWith === undefined ? fine : withElseIn(fine, elseWith), cuts, minClassRows);
  const finest = Math.min(...fit.cuts.map((cut) => Math.max(fine.totals[cut], fine.totals[cut + 1])));
  if (elseWith === undefined) return { ...fit, finest };
  const bin = fit.cuts.filter((cut) => cut < elseWith).length;
  const others = total(
    fine.totals.slice((fit.cuts[bin - 1] ?? -1) + 1, (fit.cuts[bin] ?? fine.totals.length - 2) + 1),
  );
  const elseIv = (fit.ivs[bin] * fine.totals.at(-1)!) / (others + fine.totals.at(-1)!);
  return {
    ...fit,
    finest,
    woes: fit.woes.with(-1, fit.woes[bin]),
    ivs: fit.ivs.with(bin, fit.ivs[bin] - elseIv).with(-1, elseIv),
  };
}

/**
 * Merges each very small bin with the next, by size alone, and then calls `fit`. Otherwise the side of a
 * split that such a bin ends up on would reveal its labels. `fit` gets the remaining bins, and a function
 * that merges another sample's bins in the same way.
 */
export function withoutSmallBins(
  fine: BinCounts,
  minClassRows: number,
  fit: (counts: BinCounts, alike: (other: BinCounts) => BinCounts) => MergedFit,
): MergedFit {
  const [least, totals] = [2 * minClassRows, fine.totals.slice(0, -1)];
  const kept: number[] = [];
  let [rows, left] = [0, total(totals)];
  for (const [bin, more] of totals.slice(0, -1).entries()) {
    [rows, left] = [rows + more, left - more];
    if (rows < least || left < least) continue;
    kept.push(bin);
    rows = 0;
  }
  const alike = (counts: BinCounts): BinCounts => ({
    totals: mergeAtCuts(counts.totals, kept),
    positives: mergeAtCuts(counts.positives, kept),
  });
  const found = fit(alike(fine), alike);
  return { ...found, cuts: found.cuts.map((cut) => kept[cut]) };
}

export const fitMonotonic = (fine: BinCounts, how: Merging, trend: Trend): MergedFit =>
  withoutSmallBins(fine, how.minClassRows, (counts) => fitTrend(counts, how, trend));

function fitTrend(fine: BinCounts, how: Merging, trend: Trend): MergedFit {
  const positives = total(fine.positives);
  const fitOf = (elseWith?: number): MergedFit => {
    const tallies = withoutElse(elseWith === undefined ? fine : withElseIn(fine, elseWith));
    const cuts = monotonicCuts(
      tallies,
      [positives, total(fine.totals) - positives],
      floorsOf(fine, how),
      trend,
    );
    return fitAtCuts(fine, { cuts, elseWith }, how.minClassRows);
  };
  const fit = fitOf();
  if (followsTrend(fit.woes.slice(0, -1), trend)) return fit;
  // The guard pooled a few missing values with one bin, which broke the trend. Fit again with them in that
  // bin.
  const partner = fit.woes.indexOf(fit.woes.at(-1)!);
  return { ...fitOf((fit.cuts[partner - 1] ?? -1) + 1), pooled: true };
}

/** Pools rare categories by size alone, and only then sorts the categories and that pool by label rate. */
function categoriesInOrder(fine: BinCounts, { minShare, minClassRows }: Merging): number[][] {
  const totals = fine.totals.slice(0, -1);
  const least = Math.max(
    rowsForShare(Math.max(minShare, 1 / (MOST_CARVED - 1)), totals),
    2 * minClassRows,
    1,
  );
  const filled = [...totals.keys()]
    .filter((bin) => totals[bin] > 0)
    .sort((one, other) => totals[one] - totals[other]);
  let rare = filled.filter((bin) => totals[bin] < least).length;
  if (rare > 0 && total(filled.slice(0, rare).map((bin) => totals[bin])) < 2 * minClassRows) rare++;
  const units = [...(rare > 0 ? [filled.slice(0, rare)] : []), ...filled.slice(rare).map((bin) => [bin])];
  const counts = regrouped(fine, units);
  const rate = (unit: number): number => counts.positives[unit] / counts.totals[unit];
  return [...units.keys()].sort((one, other) => rate(one) - rate(other)).map((unit) => units[unit]);
}

/**
 * Fits the WOEs of the merge that `merge` chooses. `merge` gets the bins in order, with the else bin last,
 * and a function that arranges another sample's bins in the same way.
 */
function fitMerged(
  fine: BinCounts,
  ordered: boolean,
  how: Merging,
  merge: (counts: BinCounts, alike: (other: BinCounts) => BinCounts) => Merge,
): MergedFit {
  if (ordered)
    return withoutSmallBins(fine, how.minClassRows, (counts, alike) =>
      fitAtCuts(counts, merge(counts, alike), how.minClassRows),
    );
  const [units, last] = [categoriesInOrder(fine, how), fine.totals.length - 1];
  const alike = (counts: BinCounts): BinCounts => regrouped(counts, [...units, [last]]);
  const { cuts, elseWith } = merge(alike(fine), alike);
  const edges = [0, ...cuts.map((cut) => cut + 1), units.length];
  const members = units.map((bins, unit) => (unit === elseWith ? [...bins, last] : bins));
  const groups = [
    ...edges.slice(1).map((end, at) => members.slice(edges[at], end).flat()),
    elseWith === undefined ? [last] : [],
  ];
  const counts = regrouped(fine, groups);
  const fit = fitCategoryWoe(counts, how.minClassRows);
  const [woes, ivs] = [fine.totals.map(() => 0), fine.totals.map(() => 0)];
  for (const [group, bins] of groups.entries())
    for (const bin of bins.filter((each) => fine.totals[each] > 0))
      [woes[bin], ivs[bin]] = [fit.woes[group], (fit.ivs[group] * fine.totals[bin]) / counts.totals[group]];
  if (cuts.length === 0) return { ...fit, woes, ivs, finest: Infinity };
  // The group that a category joins reveals something about that category's own label rate.
  return {
    ...fit,
    woes,
    ivs,
    figures: Math.max(fit.figures, units.length),
    finest: Math.min(...regrouped(fine, units).totals),
  };
}

export const fitTree = (fine: BinCounts, ordered: boolean, how: Merging, criterion: Criterion): MergedFit =>
  fitMerged(fine, ordered, how, (counts) => ({
    cuts: treeCuts(withoutElse(counts), floorsOf(counts, how), criterion),
  }));

export function fitCarved(
  fine: BinCounts,
  ordered: boolean,
  how: Merging,
  { measure, groupMissing, sample }: { measure: Association; groupMissing: boolean; sample?: BinCounts },
): MergedFit {
  const leastRows = 2 * how.minClassRows;
  return fitMerged(fine, ordered, how, (counts, alike) => {
    const [floors, last, second] = [floorsOf(counts, how), counts.totals.length - 1, sample && alike(sample)];
    const carving = (arrange: (each: BinCounts) => Tallies): Carving => ({
      tallies: arrange(counts),
      check: second && { ...arrange(second), leastRows },
    });
    // The bin chosen for a very few missing values would reveal their labels, so the guard places those
    // instead.
    if (!groupMissing || last === 0 || counts.totals[last] < Math.max(1, leastRows))
      return { cuts: carve([carving(withoutElse)], floors, measure).cuts };
    const bins = [...Array(last).keys()];
    const joined = bins.map((bin) => carving((each) => withoutElse(withElseIn(each, bin))));
    const alone = carving((each) =>
      regrouped(
        each,
        [last, ...bins].map((bin) => [bin]),
      ),
    );
    const best = carve([...joined, { ...alone, firstApart: true }], floors, measure);
    return best.carving < last
      ? { cuts: best.cuts, elseWith: best.carving }
      : { cuts: best.cuts.slice(1).map((cut) => cut - 1) };
  });
}
