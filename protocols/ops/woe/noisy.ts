/** Label counts under `dp`. All that follows from them is post-processing. */
import { binaryLabel, sumPerBin, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import type { Dp } from "../../primitives/dp/option.ts";
import type { CountedColumn } from "../../primitives/label-counts/label-counts.ts";

export interface NoisyCounts {
  counts: CountedColumn[];
  /** A class with fewer rows than this in a bin is mostly noise. */
  leastRows: number;
}

/** A WOE needs both classes somewhere in its column, even if noise has hidden one. */
export function withBothClasses(column: CountedColumn): CountedColumn {
  const [rows, allPositives] = [total(column.totals), total(column.positives)];
  const at = column.totals.indexOf(Math.max(...column.totals));
  if (allPositives > 0 && allPositives < rows) return column;
  return {
    ...column,
    totals: column.totals.with(at, column.totals[at] + 2),
    positives: column.positives.with(at, column.positives[at] + 1),
  };
}

/** Whether these rows hold both classes is a fact about their labels, so nothing may hang on it. */
export function uncheckedLabels({ data: { table }, parties: { spec } }: Context): Uint8Array {
  return binaryLabel(table.label!, spec.positive, table.sourceRows).bits;
}

/** Horizontal. A row is in one bin and one class of each column. */
export async function countPooledWithNoise(
  context: Context,
  noise: Noise,
  columns: readonly Binned[],
): Promise<NoisyCounts> {
  const bits = uncheckedLabels(context);
  const own = await mapPausing(context, columns, ({ bins, binning, totals }) => {
    const positives = sumPerBin(bins.subarray(), binning, bits);
    return [...positives, ...totals.map((rows, bin) => rows - positives[bin])];
  });
  const counts = (await noise.counts(own)).map((both, index) => {
    const { name, ordered } = columns[index];
    const positives = both.slice(0, both.length / 2);
    return withBothClasses({
      name,
      ordered,
      positives,
      totals: positives.map((rows, bin) => rows + both[positives.length + bin]),
    });
  });
  return { counts, leastRows: Math.ceil(noise.deviation) };
}

/**
 * Vertical, at the label holder, for all its peers' columns at once. A changed label moves one count of
 * each by 1.
 */
export async function blurLabels(
  context: Context,
  dp: Dp,
  columns: readonly CountedColumn[],
): Promise<NoisyCounts> {
  if (columns.length === 0) return { counts: [], leastRows: 0 };
  const noise = new Noise(ownPart(context, "horizontal"), dp);
  const noisy = await noise.counts(columns.map(({ positives }) => positives));
  const counts = columns.map((column, index) =>
    withBothClasses({
      ...column,
      positives: noisy[index].map((rows, bin) => Math.min(rows, column.totals[bin])),
    }),
  );
  return { counts, leastRows: Math.ceil(noise.deviation) };
}
