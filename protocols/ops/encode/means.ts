/** Turns the label sums of pooled categories into mean labels, and those into the step's rules. */
import { type BinCounts, type NumericColumn, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import { lookupOf } from "../../primitives/features/category-codes.ts";
import type { Labels } from "./labels.ts";
import type { EncodeOptions, EncodeResult } from "./options.ts";
import type { SummedPool } from "./pools.ts";

interface LabelSums {
  /** For each bin, the rows and the label sum of its pool. An empty bin has an empty pool of its own. */
  pools: { rows: number; sum: number }[];
  /** The smoothed mean of a pool. With no rows it is the overall mean. */
  mean(rows: number, sum: number): number;
}

function sumsByBin(
  { totals }: Pick<BinCounts, "totals">,
  filled: readonly SummedPool[],
  smoothing: number,
): LabelSums {
  const overall = total(filled.map(({ sum }) => sum)) / total(totals);
  const pools = totals.map(() => ({ rows: 0, sum: 0 }));
  for (const { bins, ...pool } of filled) {
    for (const bin of bins) pools[bin] = pool;
  }
  return {
    pools,
    mean: (rows, sum) => (rows === 0 ? overall : (sum + smoothing * overall) / (rows + smoothing)),
  };
}

const meansOf = (sums: LabelSums): number[] => sums.pools.map(({ rows, sum }) => sums.mean(rows, sum));

/** The smoothed mean label of each of a column's bins. Bins in one pool have the same mean. */
export const meanPerBin = (
  column: Pick<BinCounts, "totals">,
  pools: readonly SummedPool[],
  smoothing: number,
): number[] => meansOf(sumsByBin(column, pools, smoothing));

/**
 * Gives each row its pool's mean without its own label. With `earlierRowsOnly`, this party's later rows are left
 * out too.
 */
function withoutOwnLabel(
  { name, bins }: Binned,
  sums: LabelSums,
  labels: Float64Array,
  earlierRowsOnly: boolean,
): NumericColumn {
  const remaining = new Map(sums.pools.map((pool) => [pool, { ...pool }]));
  const values = new Float64Array(labels.length);
  const binOf = bins.subarray();
  for (let row = labels.length - 1; row >= 0; row--) {
    const counts = remaining.get(sums.pools[binOf[row]])!;
    const others = { rows: counts.rows - 1, sum: counts.sum - labels[row] };
    values[row] = sums.mean(others.rows, others.sum);
    if (earlierRowsOnly) Object.assign(counts, others);
  }
  return { type: "numeric", name, values };
}

/** The outcome that replaces each category by its mean. `means` has a list for each column, with the else bin last. */
export function encodeAsMeans(binned: readonly Binned[], means: readonly number[][]): Outcome<EncodeResult> {
  const variables = binned.map(({ name, binning }, at) => ({
    name,
    categories: binning.type === "string" ? binning.categories : [],
    values: means[at].slice(0, -1),
    else_value: means[at].at(-1)!,
  }));
  return {
    result: { variables },
    rules: variables.map((each) => lookupOf(each, each.values, each.else_value)),
  };
}

/**
 * The outcome at a party that holds both the columns and the labels. Under `leave-one-out` and `catboost`, the working
 * table gets means that leave out each row's own label.
 */
export async function encodeWithLabels(
  context: Context,
  binned: readonly Binned[],
  counts: readonly BinCounts[],
  pools: readonly SummedPool[][],
  labels: Labels,
  { method, smoothing = method === "catboost" ? 1 : 0 }: EncodeOptions,
): Promise<Outcome<EncodeResult>> {
  const sums = counts.map((column, at) => sumsByBin(column, pools[at], smoothing));
  const outcome = encodeAsMeans(binned, sums.map(meansOf));
  if (method === "target") return outcome;
  const working = await mapPausing(context, binned, (column, at) =>
    withoutOwnLabel(column, sums[at], labels.values, method === "catboost"),
  );
  return { ...outcome, working };
}
