/** Bins by a regression tree on a numeric label. README.md has who learns what. */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  type Feature,
  FedprepError,
  type Job,
  LIMITS,
  type Tallies,
  labelHolders,
  mergeAtCuts,
  partyNames,
  quoted,
  risingNumbers,
  rowsForShare,
  total,
  treeCuts,
  unflatten,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Binned, binColumns, quantileDisclosure } from "../../primitives/binning/binning.ts";
import { checkSummable } from "../../primitives/correlation/matrix.ts";
import { countRemote, labelCountDisclosures, offerBins } from "../../primitives/label-counts/label-counts.ts";
import { chargeKnownRows, labelCounts } from "../../primitives/leakage/label-figures.ts";
import { chargeOutcomes, readOutcomes } from "../../primitives/models/model.ts";
import { pooledDisclosure, sumLists } from "../../primitives/sums/pooled-sums.ts";

const CUTS = message("bin/cuts", z.array(z.array(z.int().min(0)).refine(risingNumbers)).max(LIMITS.columns));
/** Label sums count ones, so a number goes through them a binary digit at a time. */
const DIGITS = 20;

export interface Growth {
  bins: number;
  init_bins?: number;
  min_share?: number;
}

const startingBins = ({ init_bins = 100 }: Growth): number => init_bins;

export function treeDisclosures(job: Job, growth: Growth): Disclosure[] {
  if (job.partition === "horizontal")
    return [
      quantileDisclosure(job, startingBins(growth)),
      pooledDisclosure(
        job,
        "label-sums",
        "the rows in every starting bin and the sum of their labels, which for a bin of one row is its label",
      ),
    ];
  const [layout, counts] = labelCountDisclosures(job);
  const from = labelHolders(job);
  return [
    layout,
    {
      ...counts,
      what: `in each of those bins, the rows with a one in each of the label's ${DIGITS} binary digits; for a bin of few rows that can show which they are`,
    },
    {
      id: "tree-splits",
      from,
      to: partyNames(job).filter((party) => !from.includes(party)),
      what: "which splits of the learner's own columns stay, which shows where the mean label changes most",
    },
  ];
}

function grow({ totals, positives }: Tallies, { bins, min_share = 0.05 }: Growth): number[] {
  const present = totals.slice(0, -1);
  return treeCuts(
    { totals: present, positives },
    { bins, rows: rowsForShare(min_share, present), classRows: 0 },
    "gini",
  );
}

async function sumOwn(context: Context, fine: readonly Binned[], labels: Float64Array): Promise<Tallies[]> {
  let totals = fine.map((column) => column.totals);
  let sums = await mapPausing(context, fine, ({ bins: stored, totals: { length } }) => {
    const bins = stored.subarray();
    const perBin = new Array<number>(length).fill(0);
    for (let row = 0; row < bins.length; row++) perBin[bins[row]] += labels[row];
    return perBin;
  });
  if (context.job.partition === "horizontal") {
    checkSummable(context.data.table.label!.name, labels);
    chargeOutcomes(
      context,
      "linear",
      labels,
      totals.flat().filter((rows) => rows > 0).length,
      context.parties.peers,
    );
    totals = await sumLists(context, "label-sums", totals);
    sums = unflatten(
      await context.devices.sumReals("label-sums", sums.flat()),
      sums.map(({ length }) => length),
    );
  }
  return totals.map((rows, at) => ({ totals: rows, positives: sums[at] }));
}

/** The scale is a power of two, so that whole numbers within a range of a million stay exact. */
function wholeNumbers(labels: Float64Array): Uint32Array {
  const [least, most] = [
    labels.reduce((one, other) => Math.min(one, other)),
    labels.reduce((one, other) => Math.max(one, other)),
  ];
  const unit = 2 ** Math.ceil(Math.log2((most / 2 - least / 2) / ((2 ** DIGITS - 1) / 2))) || 1;
  return Uint32Array.from(labels, (label) => Math.round(label / unit - least / unit));
}

async function growForPeer(
  context: Context,
  owner: string,
  labels: Float64Array,
  growth: Growth,
): Promise<void> {
  const whole = wholeNumbers(labels);
  let columns: Tallies[] = [];
  for (let digit = 0; digit < DIGITS; digit++) {
    const counts = await countRemote(
      context,
      owner,
      Uint8Array.from(whole, (label) => (label >> digit) & 1),
    );
    columns = counts.map(({ totals, positives }, at) => ({
      totals,
      positives: positives.map((ones, bin) => (columns[at]?.positives[bin] ?? 0) + ones * 2 ** digit),
    }));
  }
  const cuts = await mapPausing(context, columns, (column) => grow(column, growth));
  const beside = columns.flatMap(({ totals }, at) =>
    cuts[at].map((cut) => Math.min(totals[cut], totals[cut + 1])),
  );
  context.safeguards?.checkLabelGroup(beside.reduce((least, rows) => Math.min(least, rows), Infinity));
  const figures = total(cuts.map(({ length }) => length + 1));
  chargeKnownRows(context, figures);
  context.channel.countLabelFigures(owner, figures);
  await context.channel.reveal("tree-splits", owner, CUTS, cuts);
}

async function cutsOf(context: Context, fine: readonly Binned[], growth: Growth): Promise<number[][]> {
  const { job } = context;
  const { peers } = context.parties;
  const { table } = context.data;
  if (table.label) {
    const labels = await readOutcomes(context, "linear");
    if (job.partition === "vertical" && peers.length > 0 && labelCounts(context).length <= 2)
      throw new FedprepError("bad-label", `the label ${quoted(table.label.name)} has only two values`, {
        hint: "Use woe with method: tree, which guards the rarer class.",
      });
    const own = await mapPausing(context, await sumOwn(context, fine, labels), (column) =>
      grow(column, growth),
    );
    if (job.partition === "vertical")
      await Promise.all(peers.map((peer) => growForPeer(context, peer, labels, growth)));
    return own;
  }
  const [holder] = labelHolders(job);
  for (let digit = 0; digit < DIGITS; digit++) await offerBins(context, holder, fine);
  const cuts = await context.channel.receive(holder, CUTS);
  if (
    cuts.length === fine.length &&
    cuts.every((list, at) => list.every((cut) => cut < fine[at].totals.length - 2))
  )
    return cuts;
  throw badMessage(holder, "splits that do not fit the bins");
}

export async function binByTree(
  context: Context,
  features: readonly Feature[],
  growth: Growth,
): Promise<Pick<Binned, "name" | "binning" | "totals">[]> {
  const fine = await binColumns(context, features, startingBins(growth));
  return (await cutsOf(context, fine, growth)).map((cuts, at) => {
    const { name, binning, totals } = fine[at];
    const split_points = binning.type === "numeric" ? cuts.map((cut) => binning.split_points[cut]) : [];
    return { name, binning: { type: "numeric", split_points }, totals: mergeAtCuts(totals, cuts) };
  });
}
