/**
 * Mean labels per category in a horizontal job.
 *
 * Who learns what: every party learns each category's name, rows and positive rows over all parties. For a numeric
 * label it learns the rows whose label is not 0, and the label's sum in each pool of categories.
 *
 * Weaknesses: the parties see the counts before `min_class_rows` applies. The mean of a pool whose labels are all equal
 * shows each of them. With only two parties, each can work out the other's figures.
 *
 * Flow: the parties unite their categories, find out whether the label is numeric, and add up their label counts. Each
 * pools the categories in the same way. For a numeric label, one more secure sum gives each pool's sum.
 */
import type { Disclosure, Job } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { isPooled } from "../../engine/parts.ts";
import { type Binned, binColumns, categoryDisclosure } from "../../primitives/binning/binning.ts";
import { countPooled, pooledCountDisclosures } from "../../primitives/label-counts/horizontal.ts";
import { pooledDisclosure, sumRealLists } from "../../primitives/sums/pooled-sums.ts";
import { mayHaveNumericLabel, ownLabelIsNumeric, readLabelValues } from "./labels.ts";
import { encodeWithLabels } from "./means.ts";
import type { EncodeOptions, EncodeResult } from "./options.ts";
import { type Pools, poolAndSum, sumLocally } from "./pools.ts";

export function horizontalDisclosures(job: Job): Disclosure[] {
  const counts = [categoryDisclosure(job), ...pooledCountDisclosures(job)];
  if (!mayHaveNumericLabel(job)) return counts;
  return [
    ...counts,
    pooledDisclosure(job, "label-kind", "how many parties have a label with more than two numbers"),
    pooledDisclosure(
      job,
      "label-sums",
      "if any party's label has more than two numbers, the label's sum in each category or pool of categories; the rows whose label is not 0 are counted in place of the positive ones",
    ),
  ];
}

export async function runHorizontal(context: Context, chosen: EncodeOptions): Promise<Outcome<EncodeResult>> {
  const { min_class_rows = 0 } = chosen;
  const binned = await binColumns(context, context.data.columns, 0);
  const labels = await readLabelValues(context, await anyLabelIsNumeric(context));
  const counts = await countPooled(context, binned, labels.nonZero);
  const pools = await poolAndSum(context, counts, labels, min_class_rows, (bins) =>
    sumPooled(context, binned, bins, labels.values),
  );
  return encodeWithLabels(context, binned, counts, pools, labels, chosen);
}

/** Whether any party's label is numeric. If so, all parties read theirs as numbers. */
async function anyLabelIsNumeric(context: Context): Promise<boolean> {
  if (!mayHaveNumericLabel(context.job)) return false;
  const own = ownLabelIsNumeric(context);
  if (!isPooled(context.job)) return own;
  const [parties] = await context.devices.sumCounts("label-kind", [Number(own)]);
  return parties > 0;
}

/** Sums the labels in each pool over all parties. */
async function sumPooled(
  context: Context,
  binned: readonly Binned[],
  pools: Pools,
  labels: Float64Array,
): Promise<number[][]> {
  const own = await sumLocally(context, binned, pools, labels);
  if (!isPooled(context.job)) return own;
  context.safeguards?.chargeLabels({ figures: own.flat().length, rows: labels.length });
  return sumRealLists(context, "label-sums", own);
}
