/**
 * Binning in a vertical job. Each party bins its own columns, and only `method: tree` sends anything.
 *
 * Who learns what: under `tree`, the label holder learns each feature's name, and for each starting bin its rows and a
 * count for each binary digit of the label. A feature holder learns which of its splits stay.
 *
 * Weaknesses: the counts of a bin with few rows can show which rows they are. The splits that stay show where the mean
 * label changes most.
 *
 * Flow: each party cuts its columns into quantile bins. The label holder sums its label in each feature holder's bins
 * under encryption, one binary digit at a time. It grows the trees, and sends back the indexes of the splits that stay.
 */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  type Feature,
  FedprepError,
  type Job,
  LIMITS,
  type Tallies,
  labelHolders,
  quoted,
  risingNumbers,
  total,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { type Binned, binColumns } from "../../primitives/binning/binning.ts";
import { binBy } from "../../primitives/binning/splitting.ts";
import {
  countRemote,
  featureHolders,
  offerBins,
  remoteCountDisclosures,
} from "../../primitives/label-counts/vertical.ts";
import { chargeKnownRows, rowsPerLabelValue } from "../../primitives/leakage/label-figures.ts";
import { readOutcomes } from "../../primitives/models/model.ts";
import type { BinOptions } from "./options.ts";
import { type BinVariable, type FinalBins, describeVariables } from "./result.ts";
import { withoutSpecialValues } from "./special-values.ts";
import { growTrees, mergeBins, startingBinCount, sumLocally } from "./tree.ts";

const CUTS = message("bin/cuts", z.array(z.array(z.int().min(0)).refine(risingNumbers)).max(LIMITS.columns));
/** An encrypted label sum can only count ones, so a numeric label is summed as this many binary digits. */
const DIGITS = 20;

export function verticalDisclosures(job: Job, { method }: BinOptions): Disclosure[] {
  if (method !== "tree") return [];
  const [layout, counts] = remoteCountDisclosures(job);
  return [
    layout,
    {
      ...counts,
      what: `in each of those bins, the rows with a one in each of the label's ${DIGITS} binary digits; for a bin of few rows that can show which they are`,
    },
    {
      id: "tree-splits",
      from: labelHolders(job),
      to: featureHolders(job),
      what: "which splits of the learner's own columns stay, which shows where the mean label changes most",
    },
  ];
}

export async function runVertical(context: Context, chosen: BinOptions): Promise<BinVariable[]> {
  const { method, special } = chosen;
  const { features, rowCounts } = withoutSpecialValues(context.data.features, special);
  const binned = await (method === "tree"
    ? binByTree(context, features, chosen)
    : binBy(context, features, { ...chosen, method }));
  return describeVariables(binned, rowCounts(binned));
}

async function binByTree(
  context: Context,
  features: readonly Feature[],
  chosen: BinOptions,
): Promise<FinalBins[]> {
  const starting = await binColumns(context, features, startingBinCount(chosen));
  const cuts = await (context.data.table.label
    ? atLabelHolder(context, starting, chosen)
    : atFeatureHolder(context, starting));
  return mergeBins(starting, cuts);
}

/** Returns the cuts that the label holder chose for this party's columns. */
async function atFeatureHolder(context: Context, starting: readonly Binned[]): Promise<number[][]> {
  const [labelHolder] = labelHolders(context.job);
  for (let digit = 0; digit < DIGITS; digit++) await offerBins(context, labelHolder, starting);
  const cuts = await context.channel.receive(labelHolder, CUTS);
  const matchesBins = (list: number[], at: number): boolean =>
    list.every((cut) => cut < starting[at].totals.length - 2);
  if (cuts.length === starting.length && cuts.every(matchesBins)) return cuts;
  throw badMessage(labelHolder, "splits that do not fit the bins");
}

/** Sends each peer its cuts, and returns the cuts for this party's own columns. */
async function atLabelHolder(
  context: Context,
  starting: readonly Binned[],
  chosen: BinOptions,
): Promise<number[][]> {
  const { peers } = context.parties;
  const labels = await readOutcomes(context, "linear");
  if (peers.length > 0 && rowsPerLabelValue(context).length <= 2)
    throw new FedprepError(
      "bad-label",
      `the label ${quoted(context.data.table.label!.name)} has only two values`,
      {
        hint: "Use woe with method: tree, which guards the rarer class.",
      },
    );
  const ownCuts = await growTrees(context, await sumLocally(context, starting, labels), chosen);
  await Promise.all(peers.map((peer) => sendCuts(context, peer, labels, chosen)));
  return ownCuts;
}

/** Grows the trees for the columns of `owner`, checks their cuts against the policy, and sends them. */
async function sendCuts(
  context: Context,
  owner: string,
  labels: Float64Array,
  chosen: BinOptions,
): Promise<void> {
  const columns = await sumRemote(context, owner, labels);
  const cuts = await growTrees(context, columns, chosen);
  const rowsBesideCuts = columns.flatMap(({ totals }, at) =>
    cuts[at].map((cut) => Math.min(totals[cut], totals[cut + 1])),
  );
  context.safeguards?.checkLabelGroup(
    rowsBesideCuts.reduce((least, rows) => Math.min(least, rows), Infinity),
  );
  const figures = total(cuts.map(({ length }) => length + 1));
  chargeKnownRows(context, figures);
  context.channel.countLabelFigures(owner, figures);
  await context.channel.reveal("tree-splits", owner, CUTS, cuts);
}

/** Sums the labels, scaled to whole numbers, in each bin of `owner`. */
async function sumRemote(context: Context, owner: string, labels: Float64Array): Promise<Tallies[]> {
  const whole = wholeNumbers(labels);
  let columns: Tallies[] = [];
  for (let digit = 0; digit < DIGITS; digit++) {
    const bits = Uint8Array.from(whole, (label) => (label >> digit) & 1);
    const counts = await countRemote(context, owner, bits);
    columns = counts.map(({ totals, positives }, at) => ({
      totals,
      positives: positives.map((ones, bin) => (columns[at]?.positives[bin] ?? 0) + ones * 2 ** digit),
    }));
  }
  return columns;
}

/**
 * Shifts and scales the labels to whole numbers of `DIGITS` binary digits. The scale is a power of two, so whole labels
 * within a range of a million stay exact.
 */
function wholeNumbers(labels: Float64Array): Uint32Array {
  const least = labels.reduce((one, other) => Math.min(one, other));
  const most = labels.reduce((one, other) => Math.max(one, other));
  const unit = 2 ** Math.ceil(Math.log2((most / 2 - least / 2) / ((2 ** DIGITS - 1) / 2))) || 1;
  return Uint32Array.from(labels, (label) => Math.round(label / unit - least / unit));
}
