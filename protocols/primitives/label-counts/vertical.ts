/**
 * Label counts per bin in a vertical job, where one party has the labels and another has the bins.
 *
 * Who learns what: the label holder learns each feature's name, and the rows and positive rows in each bin. The
 * feature holder learns nothing about the labels.
 *
 * Weaknesses: if a class has very few rows, the counts show which bins those rows are in.
 *
 * Flow: the feature holder sends the layout of its bins. The label holder sends its labels encrypted. The feature
 * holder adds them up per bin, and the label holder decrypts the sums.
 */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  type Job,
  LIMITS,
  columnName,
  labelHolders,
  partyNames,
  total,
  unflatten,
} from "@fedprep/core";
import { checkLabelSumRows } from "@fedprep/device";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Binned } from "../binning/binning.ts";
import type { CountedColumn } from "./label-counts.ts";

const LAYOUT = message(
  "label-counts/layout",
  z
    .array(
      z.object({
        name: columnName,
        ordered: z.boolean(),
        totals: z
          .array(z.int().min(0))
          .min(1)
          .max(LIMITS.categories + 1),
      }),
    )
    .max(LIMITS.columns),
);

export function remoteCountDisclosures(job: Job): [layout: Disclosure, counts: Disclosure] {
  const to = labelHolders(job);
  const from = featureHolders(job);
  return [
    {
      id: "bin-layout",
      from,
      to,
      what: "each feature's name, whether it is numeric, and its rows per starting bin, missing values included; no split point or category name but those that the job gives",
    },
    {
      id: "label-counts",
      from,
      to,
      what: "the positive rows in each of those bins, in the bins' order, but not which rows they are; if a class has very few rows, the learner can tell which bins those rows are in",
    },
  ];
}

/** The parties that do not have the label. */
export function featureHolders(job: Job): string[] {
  const holders = labelHolders(job);
  return partyNames(job).filter((party) => !holders.includes(party));
}

/** At the label holder: gets the counts for the columns of `owner`, which calls `offerBins` at the same time. */
export async function countRemote(
  context: Context,
  owner: string,
  labels: Uint8Array,
): Promise<CountedColumn[]> {
  const layouts = await context.channel.receive(owner, LAYOUT);
  const isValid = ({ ordered, totals }: (typeof layouts)[number]): boolean =>
    total(totals) === labels.length && (!ordered || (totals.length >= 2 && totals.length <= LIMITS.bins + 1));
  if (!layouts.every(isValid)) throw badMessage(owner, "bins that do not hold the aligned rows");

  const binCounts = layouts.map(({ totals }) => totals.length);
  const sums = await context.devices.requestLabelSums(owner, labels, total(binCounts), (fraction) =>
    context.node.progress(`encrypted label sums for ${owner}`, fraction),
  );
  const allPositives = labels.reduce((sum, bit) => sum + bit, 0);
  return unflatten(sums, binCounts).map((positives, index) => {
    const layout = layouts[index];
    if (total(positives) !== allPositives || positives.some((count, bin) => count > layout.totals[bin])) {
      throw badMessage(owner, "label sums that do not add up");
    }
    return { ...layout, positives };
  });
}

/** At a feature holder: lets the label holder count its labels in these bins with `countRemote`. */
export async function offerBins(
  context: Context,
  labelHolder: string,
  columns: readonly Binned[],
): Promise<void> {
  if (columns.length > 0) checkLabelSumRows(context.data.table.sourceRows.length);
  await context.channel.reveal(
    "bin-layout",
    labelHolder,
    LAYOUT,
    columns.map(({ name, ordered, totals }) => ({ name, ordered, totals })),
  );
  await context.devices.serveLabelSums(
    "label-counts",
    labelHolder,
    columns.map(({ bins, totals }) => ({ bins, binCount: totals.length })),
  );
}
