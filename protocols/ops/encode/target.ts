/** The encoders that give a category its mean label. */
import { badMessage, message } from "@fedprep/channel";
import {
  type BinCounts,
  FedprepError,
  type NumericColumn,
  type Pool,
  labelHolders,
  listed,
  poolWeakBins,
  quoted,
  total,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Binned, binColumns } from "../../primitives/binning/binning.ts";
import { lookupOf } from "../../primitives/features/category-codes.ts";
import { countOwn, countRemote, offerBins } from "../../primitives/label-counts/label-counts.ts";
import { chargeFigures, uncommonRows } from "../../primitives/leakage/label-figures.ts";
import { readOutcomes } from "../../primitives/models/model.ts";
import {
  MOST_GUARDED_VALUES,
  type SummedPool,
  guardedValues,
  hasNumericLabel,
  offerSums,
  perColumn,
  receiveSums,
  sumOwn,
} from "./numeric-label.ts";
import type { EncodeOptions, EncodeResult } from "./options.ts";

const MEANS = message("encode/means", perColumn(z.number().min(0).max(1)));
/** For how many of a numeric label's values the guard will count the rows. It is 0 for a label of two classes. */
const GUARDED = message("encode/guarded-values", z.int().min(0).max(MOST_GUARDED_VALUES));

interface Labels {
  /** As 0 and 1 for two classes. */
  values: Float64Array;
  isNumeric: boolean;
  /** The rows that the guard counts: the positive ones, or for a numeric label those that are not 0. */
  counted: Uint8Array;
}

interface Pooled {
  /** For each bin, the rows and the label sum of its pool. An empty bin has one of its own. */
  pools: { rows: number; sum: number }[];
  /** With no rows to go by, it is the overall mean. */
  mean(rows: number, sum: number): number;
}

const differingFrom = (labels: Float64Array, value: number): Uint8Array =>
  Uint8Array.from(labels, (label) => Number(label !== value));

async function labelsOf(context: Context): Promise<Labels> {
  const isNumeric = await hasNumericLabel(context);
  const values = await readOutcomes(context, isNumeric ? "linear" : "logistic");
  return { values, isNumeric, counted: differingFrom(values, 0) };
}

/** For a numeric label. Each of `counts` has as its positives the rows whose label differs from one guarded value. */
const guardNumeric = (counts: readonly BinCounts[], minClassRows: number): Pool[] =>
  poolWeakBins(counts[0], false, minClassRows, ({ bins }) =>
    Math.min(...counts.map(({ positives }) => total(bins.map((bin) => positives[bin])))),
  );

const binsOf = (columns: readonly Pool[][]): number[][][] =>
  columns.map((pools) => pools.map(({ bins }) => bins));

/** With two classes, the positive rows are the label's sum. */
const guardTwoClasses = (counts: BinCounts, minClassRows: number): SummedPool[] =>
  poolWeakBins(counts, false, minClassRows).map((pool) => ({ ...pool, sum: pool.positives }));

function withSums(
  { totals }: Pick<BinCounts, "totals">,
  filled: readonly SummedPool[],
  smoothing: number,
): Pooled {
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

const meansOf = (pooled: Pooled): number[] => pooled.pools.map(({ rows, sum }) => pooled.mean(rows, sum));

/** Each row's mean without its own label and, if `ordered`, without those of this party's later rows. */
function withoutOwnLabel(
  { name, bins }: Binned,
  pooled: Pooled,
  labels: Float64Array,
  ordered: boolean,
): NumericColumn {
  const left = new Map(pooled.pools.map((pool) => [pool, { ...pool }]));
  const [values, binOf] = [new Float64Array(labels.length), bins.subarray()];
  for (let row = labels.length - 1; row >= 0; row--) {
    const counts = left.get(pooled.pools[binOf[row]])!;
    const others = { rows: counts.rows - 1, sum: counts.sum - labels[row] };
    values[row] = pooled.mean(others.rows, others.sum);
    if (ordered) Object.assign(counts, others);
  }
  return { type: "numeric", name, values };
}

/** Vertical, at the holder of a label of two classes: sends an owner the guarded means of its categories. */
async function sendMeans(
  context: Context,
  owner: string,
  { counted }: Labels,
  { min_class_rows = 0, smoothing = 0 }: EncodeOptions,
): Promise<void> {
  await context.channel.reveal("label-means", owner, GUARDED, 0);
  const columns = await countRemote(context, owner, counted);
  const pools = await mapPausing(context, columns, (counts) => guardTwoClasses(counts, min_class_rows));
  chargeFigures(context, owner, columns, pools.flat().length, "mean");
  const means = columns.map((counts, at) => meansOf(withSums(counts, pools[at], smoothing)));
  await context.channel.reveal("label-means", owner, MEANS, means);
}

/** Vertical, at the holder of a numeric label: lets an owner work out the guarded means of its categories. */
async function shareMeans(
  context: Context,
  owner: string,
  { values }: Labels,
  { min_class_rows = 0 }: EncodeOptions,
): Promise<void> {
  const guarded = guardedValues(values);
  await context.channel.reveal("label-means", owner, GUARDED, guarded.length);
  const counts = await mapPausing(context, guarded, (value) =>
    countRemote(context, owner, differingFrom(values, value)),
  );
  const [columns] = counts;
  if (new Set(counts.map((each) => JSON.stringify(each.map(({ totals }) => totals)))).size > 1)
    throw badMessage(owner, "bins that changed between counts");
  if (columns.length === 0) return;
  const pools = await mapPausing(context, columns, (_, at) =>
    guardNumeric(
      counts.map((each) => each[at]),
      min_class_rows,
    ),
  );
  chargeFigures(context, owner, columns, pools.flat().length, "mean", uncommonRows(context));
  await offerSums(context, owner, binsOf(pools), values);
}

/** The guarded pools of this party's own columns, over the rows of all parties that have them. */
async function poolOwn(
  context: Context,
  binned: Binned[],
  labels: Labels,
  minClassRows: number,
): Promise<{ columns: BinCounts[]; pools: SummedPool[][] }> {
  const columns = await countOwn(context, binned, labels.counted);
  if (!labels.isNumeric)
    return {
      columns,
      pools: await mapPausing(context, columns, (counts) => guardTwoClasses(counts, minClassRows)),
    };
  const pools = await mapPausing(context, columns, (counts) => guardNumeric([counts], minClassRows));
  const sums = await sumOwn(context, binned, binsOf(pools), labels.values);
  return {
    columns,
    pools: pools.map((each, column) => each.map((pool, at) => ({ ...pool, sum: sums[column][at] }))),
  };
}

async function atLabelHolder(
  context: Context,
  binned: Binned[],
  chosen: EncodeOptions,
): Promise<{ means: number[][]; working?: NumericColumn[] }> {
  const { method, min_class_rows = 0, smoothing = method === "catboost" ? 1 : 0 } = chosen;
  const vertical = context.job.partition === "vertical";
  const labels = await labelsOf(context);
  // In a vertical job the label holder's own means go nowhere, so they need no guard.
  const { columns, pools } = await poolOwn(context, binned, labels, vertical ? 0 : min_class_rows);
  const own = columns.map((counts, at) => withSums(counts, pools[at], smoothing));
  const means = own.map(meansOf);
  if (method !== "target")
    return {
      means,
      working: await mapPausing(context, binned, (column, at) =>
        withoutOwnLabel(column, own[at], labels.values, method === "catboost"),
      ),
    };

  const owners = vertical ? context.parties.peers : [];
  if (labels.isNumeric) for (const owner of owners) await shareMeans(context, owner, labels, chosen);
  else await Promise.all(owners.map((owner) => sendMeans(context, owner, labels, chosen)));
  return { means };
}

async function atOwner(
  context: Context,
  binned: Binned[],
  { method, smoothing = 0 }: EncodeOptions,
): Promise<{ means: number[][]; working?: undefined }> {
  if (method !== "target") {
    if (binned.length === 0) return { means: [] };
    throw new FedprepError(
      "bad-column",
      `${method} values give away each row's label, which the owner of ${listed(binned.map(({ name }) => quoted(name)))} does not hold`,
      { hint: "Use method: target for those, and list only the label holder's under this step's columns." },
    );
  }
  const [labelHolder] = labelHolders(context.job);
  const guardedCount = await context.channel.receive(labelHolder, GUARDED);
  for (let count = 0; count < Math.max(1, guardedCount); count++)
    await offerBins(context, labelHolder, binned);
  if (guardedCount > 0) {
    const pools = binned.length === 0 ? [] : await receiveSums(context, binned);
    return { means: binned.map((column, at) => meansOf(withSums(column, pools[at], smoothing))) };
  }
  const means = await context.channel.receive(labelHolder, MEANS);
  const fit = (each: number[], at: number): boolean => each.length === binned[at].totals.length;
  if (means.length === binned.length && means.every(fit)) return { means };
  throw badMessage(labelHolder, "means that do not fit the categories");
}

export async function encodeByLabel(context: Context, chosen: EncodeOptions): Promise<Outcome<EncodeResult>> {
  const binned = await binColumns(context, context.data.columns, 0);
  const { means, working } = await (context.data.table.label ? atLabelHolder : atOwner)(
    context,
    binned,
    chosen,
  );
  const variables = binned.map(({ name, binning }, at) => ({
    name,
    categories: binning.type === "string" ? binning.categories : [],
    values: means[at].slice(0, -1),
    else_value: means[at].at(-1)!,
  }));
  return {
    result: { variables },
    rules: variables.map((each) => lookupOf(each, each.values, each.else_value)),
    working,
  };
}
