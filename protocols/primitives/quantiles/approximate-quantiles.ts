/**
 * Quantile splits whose ranks are within `error` times the number of values.
 *
 * Half of the error is allowed in each party's summary of its values. The summary never leaves the party, since
 * the sum of the parties' ranks is the rank in their merged summary. The other half lets the search stop at a
 * range with few rows, and split at the top of that range. Since the counts are only approximate, each round
 * cuts a range into 64. That takes at most 11 rounds, where the exact search takes 22.
 */
import { type NumericColumn, QuantileSummary, type Quantiles, quantileIndexes } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { WatchedSearch, splitsUnlessConstant } from "./constant-probe.ts";
import { searchKeys } from "./key-search.ts";
import { countBelowKey, holds, valueOfKey } from "./pooled-quantiles.ts";

const BITS_PER_ROUND = 6n;

export async function approximateSplits(
  context: Context,
  columns: readonly NumericColumn[],
  bins: Quantiles,
  error: number,
): Promise<number[][]> {
  // Each column's splits are keyed by the number of rows at or below them, so that no bin is empty.
  const splits = columns.map(() => new Map<number, number>());
  const searches = await mapPausing(context, columns, ({ values }, column) => {
    const summary = QuantileSummary.of(values, error / 2);
    return new WatchedSearch({
      countBelow: (key) => countBelowKey(summary, key),
      follow(ranges, allRows, width) {
        const wanted = quantileIndexes(allRows, bins);
        return ranges.filter((range) => {
          const { low, rows, below } = range;
          if (!wanted.some((index) => holds(range, index))) return false;
          if (width > 1n && rows > (error / 2) * allRows) return true;
          const [rank, key] = below + rows < allRows ? [below + rows, low + width - 1n] : [below, low - 1n];
          if (rank > 0 && Number.isFinite(valueOfKey(key)) && !splits[column].has(rank))
            // Zeros are counted at the key of 0, and the key of -0 is just under it.
            splits[column].set(rank, valueOfKey(Object.is(valueOfKey(key), -0) ? key - 1n : key));
          return false;
        });
      },
    });
  });
  const part = ownPart(context, "horizontal");
  await searchKeys(part, "probe-ranks", "finding rough quantiles", searches, BITS_PER_ROUND);
  return splitsUnlessConstant(
    part,
    searches,
    splits.map((byRank) => [...byRank.values()].sort((left, right) => left - right)),
  );
}
