/**
 * Mean labels per category in a vertical job.
 *
 * Who learns what: under `target`, the label holder learns the rows and label counts in each of a feature holder's
 * categories, but not their names. The feature holder learns each category's mean label. `leave-one-out` and
 * `catboost` take only the label holder's own columns, and send nothing.
 *
 * Weaknesses: categories that differ in few rows give away those rows' labels. The mean of a pool whose labels are all
 * equal shows each of them, and such a category is pooled further only if they equal one of `guardedValues`.
 *
 * Flow: the label holder counts its labels in the feature holder's categories under encryption, and pools those with
 * too few rows. For two classes it then sends the means. For a numeric label it counts once for each guarded value,
 * and the feature holder gets each pool's sum through shared-sums.ts.
 */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  FedprepError,
  type Job,
  counted,
  labelHolders,
  listed,
  quoted,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Binned, binColumns } from "../../primitives/binning/binning.ts";
import { countLocally } from "../../primitives/label-counts/label-counts.ts";
import {
  countRemote,
  featureHolders,
  offerBins,
  remoteCountDisclosures,
} from "../../primitives/label-counts/vertical.ts";
import { chargeFigures, uncommonRows } from "../../primitives/leakage/label-figures.ts";
import {
  type Labels,
  differingFrom,
  mayHaveNumericLabel,
  ownLabelIsNumeric,
  readLabelValues,
} from "./labels.ts";
import { encodeAsMeans, encodeWithLabels, meanPerBin } from "./means.ts";
import type { EncodeOptions, EncodeResult } from "./options.ts";
import {
  MOST_GUARDED_VALUES,
  binsOf,
  guardedValues,
  poolAndSum,
  poolForNumericLabel,
  poolForTwoClasses,
  sumLocally,
} from "./pools.ts";
import { offerSums, perColumn, receiveSums } from "./shared-sums.ts";

const MEANS = message("encode/means", perColumn(z.number().min(0).max(1)));
/**
 * The number of a numeric label's guarded values, each of which takes one count. It is 0 for a label of two
 * classes.
 */
const GUARDED = message("encode/guarded-values", z.int().min(0).max(MOST_GUARDED_VALUES));

const GUARDED_VALUES = "0, the two commonest, and the least and the greatest that 1% of the rows share";

export function verticalDisclosures(job: Job, { method, min_class_rows = 0 }: EncodeOptions): Disclosure[] {
  if (method !== "target") return [];
  const [layout, counts] = remoteCountDisclosures(job);
  const ifNumeric = mayHaveNumericLabel(job)
    ? `; if the label has more than two numbers, then instead of the positive rows, the rows with each of up to five of its values: ${GUARDED_VALUES}`
    : "";
  return [layout, { ...counts, what: counts.what + ifNumeric }, meansDisclosure(job, min_class_rows)];
}

function meansDisclosure(job: Job, minClassRows: number): Disclosure {
  const guard =
    minClassRows === 0
      ? "min_class_rows is 0, so a one-row or one-class category gives away its rows' labels"
      : `a category with under ${counted(minClassRows, "row")} of either class is pooled first, and the pooling shows that it was small or nearly of one class`;
  const ifNumeric = mayHaveNumericLabel(job)
    ? `; also whether the label has more than two numbers, and if so its standard deviation to within a factor of two, and how many of its values the pooling guards: ${GUARDED_VALUES}`
    : "";
  return {
    id: "label-means",
    from: labelHolders(job),
    to: featureHolders(job),
    what: `the mean label in each of the learner's own categories, and so the label counts in them and overall; ${guard}; categories of different columns or steps that differ in few rows give away those rows' labels${ifNumeric}`,
  };
}

export async function runVertical(context: Context, chosen: EncodeOptions): Promise<Outcome<EncodeResult>> {
  const binned = await binColumns(context, context.data.columns, 0);
  if (context.data.table.label) return atLabelHolder(context, binned, chosen);
  return encodeAsMeans(binned, await atFeatureHolder(context, binned, chosen));
}

/** Returns the mean label in each bin of each column. */
async function atFeatureHolder(
  context: Context,
  binned: Binned[],
  { method, smoothing = 0 }: EncodeOptions,
): Promise<number[][]> {
  if (method !== "target") {
    if (binned.length === 0) return [];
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
  const isNumeric = guardedCount > 0;
  if (isNumeric) {
    const pools = binned.length === 0 ? [] : await receiveSums(context, binned);
    return binned.map((column, at) => meanPerBin(column, pools[at], smoothing));
  }
  const means = await context.channel.receive(labelHolder, MEANS);
  const matchesBins = (each: number[], at: number): boolean => each.length === binned[at].totals.length;
  if (means.length === binned.length && means.every(matchesBins)) return means;
  throw badMessage(labelHolder, "means that do not fit the categories");
}

async function atLabelHolder(
  context: Context,
  binned: Binned[],
  chosen: EncodeOptions,
): Promise<Outcome<EncodeResult>> {
  const labels = await readLabelValues(
    context,
    mayHaveNumericLabel(context.job) && ownLabelIsNumeric(context),
  );
  const counts = await countLocally(context, binned, labels.nonZero);
  // The label holder's own means stay with it, so min_class_rows does not apply to them.
  const pools = await poolAndSum(context, counts, labels, 0, (bins) =>
    sumLocally(context, binned, bins, labels.values),
  );
  const outcome = await encodeWithLabels(context, binned, counts, pools, labels, chosen);
  if (chosen.method !== "target") return outcome;

  const { peers } = context.parties;
  if (labels.isNumeric) for (const peer of peers) await shareMeans(context, peer, labels, chosen);
  else await Promise.all(peers.map((peer) => sendMeans(context, peer, labels, chosen)));
  return outcome;
}

/** For a label of two classes: pools the categories of `owner`, and sends it their means. */
async function sendMeans(
  context: Context,
  owner: string,
  { nonZero }: Labels,
  { min_class_rows = 0, smoothing = 0 }: EncodeOptions,
): Promise<void> {
  await context.channel.reveal("label-means", owner, GUARDED, 0);
  const columns = await countRemote(context, owner, nonZero);
  const pools = await mapPausing(context, columns, (counts) => poolForTwoClasses(counts, min_class_rows));
  chargeFigures(context, owner, columns, pools.flat().length, "mean");
  const means = columns.map((counts, at) => meanPerBin(counts, pools[at], smoothing));
  await context.channel.reveal("label-means", owner, MEANS, means);
}

/** For a numeric label: pools the categories of `owner`, and lets it work out their means. */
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
    poolForNumericLabel(
      counts.map((each) => each[at]),
      min_class_rows,
    ),
  );
  chargeFigures(context, owner, columns, pools.flat().length, "mean", uncommonRows(context));
  await offerSums(context, owner, binsOf(pools), values);
}
