import { type BinCounts, mergeAtCuts, total } from "./bins.ts";
import { type Pool, poolWeakBins } from "./guard.ts";
import { associations } from "./optimal/association.ts";

/** Per-bin figures are for the merged bins, the else bin last. */
export interface WoeFit {
  /** The positions of the splits that stay. Empty for categories, which never merge. */
  cuts: number[];
  woes: number[];
  ivs: number[];
  /** Whether `min_class_rows` pooled any bins. */
  pooled: boolean;
  /** How many separate statistics of the labels the WOEs disclose. */
  figures: number;
  /** For each WOE, the share of positive rows in the bins that have it. */
  rates: Map<number, number>;
  /** The association between the label and the final bins. Bins in one pool count as one bin. */
  association: ReturnType<typeof associations>;
}

function weigh(
  positives: number,
  negatives: number,
  allPositives: number,
  allNegatives: number,
): [woe: number, iv: number] {
  const correction = positives === 0 || negatives === 0 ? 0.5 : 0;
  const positiveShare = (positives + correction) / allPositives;
  const negativeShare = (negatives + correction) / allNegatives;
  const woe = Math.log(positiveShare / negativeShare);
  return [woe, (positiveShare - negativeShare) * woe];
}

/** Each bin's term of the population stability index, which is the IV of one sample against another. */
export function stabilityTerms(expected: readonly number[], actual: readonly number[]): number[] {
  const [allExpected, allActual] = [total(expected), total(actual)];
  return expected.map((rows, bin) =>
    rows + actual[bin] === 0 ? 0 : weigh(actual[bin], rows, allActual, allExpected)[1],
  );
}

function mergeCounts({ totals, positives }: BinCounts, cuts: readonly number[]): BinCounts {
  return { totals: mergeAtCuts(totals, cuts), positives: mergeAtCuts(positives, cuts) };
}

/** Bins in one pool share its WOE, and divide its IV by their rows. An empty bin gets 0. */
function weighPools(counts: BinCounts, pools: readonly Pool[]): Omit<WoeFit, "cuts"> {
  const allPositives = total(counts.positives);
  const allNegatives = total(counts.totals) - allPositives;
  const woes = counts.totals.map(() => 0);
  const [ivs, rates] = [[...woes], new Map<number, number>()];
  for (const { bins, rows, positives } of pools) {
    const [woe, iv] = weigh(positives, rows - positives, allPositives, allNegatives);
    rates.set(woe, positives / rows);
    for (const bin of bins) [woes[bin], ivs[bin]] = [woe, iv * (counts.totals[bin] / rows)];
  }
  const association = associations(pools.map(({ rows, positives }) => [positives, rows - positives]));
  return {
    woes,
    ivs,
    rates,
    association,
    figures: pools.length,
    pooled: pools.some((pool) => pool.bins.length > 1),
  };
}

/** Fits a WOE for each category, pooling the weak ones. The counts must hold both classes. */
export function fitCategoryWoe(counts: BinCounts, minClassRows: number): WoeFit {
  return { cuts: [], ...weighPools(counts, poolWeakBins(counts, false, minClassRows)) };
}

/** Merges the fine bins at `cuts`, then drops the splits that `minClassRows` pools across. */
export function fitIntervalWoe(fine: BinCounts, cuts: readonly number[], minClassRows: number): WoeFit {
  const counts = mergeCounts(fine, cuts);
  const pools = poolWeakBins(counts, true, minClassRows);
  const { woes, ivs, ...rest } = weighPools(counts, pools);
  const poolOf = new Map(pools.flatMap((pool) => pool.bins.map((bin) => [bin, pool] as const)));
  const kept = [...cuts.keys()].filter((bin) => poolOf.get(bin) !== poolOf.get(bin + 1));
  return {
    cuts: kept.map((bin) => cuts[bin]),
    woes: [...kept.map((bin) => woes[bin]), ...woes.slice(-2)],
    ivs: mergeAtCuts(ivs, kept),
    ...rest,
  };
}
