/**
 * Label counts with noise, for a step with `dp`. Whatever is computed from them is post-processing, and costs no
 * privacy.
 */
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
  /** A count below this is mostly noise, so a bin with fewer rows of either class is pooled. */
  leastRows: number;
}

/**
 * A WOE needs both classes in its column. If one is absent, as under noise, this adds a row of each to the largest
 * bin.
 */
export function withBothClasses(column: CountedColumn): CountedColumn {
  const rows = total(column.totals);
  const allPositives = total(column.positives);
  const at = column.totals.indexOf(Math.max(...column.totals));
  if (allPositives > 0 && allPositives < rows) return column;
  return {
    ...column,
    totals: column.totals.with(at, column.totals[at] + 2),
    positives: column.positives.with(at, column.positives[at] + 1),
  };
}

/**
 * Reads the labels without checking that both classes occur. Under `dp`, a refusal would reveal that fact without
 * noise.
 */
export function uncheckedLabels({ data, parties }: Context): Uint8Array {
  return binaryLabel(data.table.label!, parties.spec.positive, data.table.sourceRows).bits;
}

/**
 * In a horizontal job, sums each class's rows per bin over all parties, with noise. A row is in one count of each
 * column.
 */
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
 * At a vertical job's label holder, adds noise to the positive rows per bin of all its peers' columns at once. Changing
 * one label moves one count of each column by 1.
 */
export async function addNoiseToPositives(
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
