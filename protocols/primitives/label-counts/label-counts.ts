/** Rows and positive rows per bin: all that a supervised op needs from the federation. */
import { badMessage, digest, message } from "@fedprep/channel";
import {
  type BinCounts,
  type BinaryLabel,
  type Disclosure,
  FedprepError,
  type Job,
  LIMITS,
  binaryLabel,
  columnName,
  labelHolders,
  listed,
  partyNames,
  quoted,
  requireTwoClasses,
  sumPerBin,
  total,
  unflatten,
} from "@fedprep/core";
import { checkLabelSumRows } from "@fedprep/device";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import type { Binned } from "../binning/binning.ts";
import { pooledDisclosure, sumLists } from "../sums/pooled-sums.ts";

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

export interface CountedColumn extends BinCounts {
  name: string;
  /** Whether only neighbours may merge. */
  ordered: boolean;
}

/** Refuses the step unless one party of a vertical job has the label, or every party of a horizontal one. */
export function requireLabel(job: Job): void {
  const holders = labelHolders(job);
  const lacking = partyNames(job).filter((party) => !holders.includes(party));
  if (job.partition === "vertical" && holders.length !== 1)
    refuseStep(
      `needs one party with a label, and there ${holders.length === 0 ? "is none" : `are ${listed(holders)}`}`,
      "Set label: on the one party that holds the outcome.",
    );
  if (job.partition !== "vertical" && lacking.length > 0)
    refuseStep(`needs a label at ${listed(lacking)}`, "Set label: on every party.");
}

export function classSizeDisclosure(job: Job): Disclosure {
  return pooledDisclosure(
    job,
    "class-sizes",
    "the numbers of positive and negative rows, and whether all spell the negative class alike (if not, a hash from which the spellings and the rows with each can be guessed)",
  );
}

export function labelCountDisclosures(job: Job): Disclosure[] {
  if (job.partition === "horizontal") {
    return [
      classSizeDisclosure(job),
      pooledDisclosure(
        job,
        "label-counts",
        "the positive and negative rows in every starting bin, before any merging or min_class_rows",
      ),
    ];
  }
  const to = labelHolders(job);
  const from = partyNames(job).filter((party) => !to.includes(party));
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
      what: "the positive rows in each of those bins, in the bins' order, but not which rows they are; the bins of a class with very few rows place those rows",
    },
  ];
}

const HASH_WORDS = 4;

/** Horizontal: refuses a label that has one class, or three, over all parties' rows. */
async function checkPooledLabel(
  context: Context,
  name: string,
  { bits, positives, negativeClass }: BinaryLabel,
): Promise<void> {
  const negatives = bits.length - positives;
  // Parties that give different values for `positive` code their labels differently on purpose.
  const oneCoding =
    new Set(Object.values(context.job.parties).map(({ positive }) => String(positive))).size === 1;
  const hash = digest(["fedprep/class", oneCoding ? (negativeClass ?? "") : ""]);
  const words = Array.from({ length: HASH_WORDS }, (_, word) => hash.readUInt16LE(2 * word));
  const [allPositives, allNegatives, ...sums] = await context.devices.sumCounts("class-sizes", [
    positives,
    negatives,
    ...words.map((word) => word * negatives),
  ]);
  if (negatives > 0 && words.some((word, index) => sums[index] !== word * allNegatives)) {
    throw new FedprepError(
      "bad-label",
      `the label ${quoted(name)} has more than two values over all parties`,
      {
        hint: "Spell both outcomes alike at every party.",
      },
    );
  }
  requireTwoClasses(name, allPositives, allPositives + allNegatives);
}

/** This party's labels as bits, checked to be two classes over all parties' rows. */
export async function readLabels(context: Context): Promise<Uint8Array> {
  const { label, sourceRows } = context.data.table;
  // Even a refusal says something of the labels, so no attempt is free.
  context.safeguards?.chargeLabels({ figures: 1, rows: sourceRows.length });
  const binary = binaryLabel(label!, context.parties.spec.positive, sourceRows);
  if (context.job.partition === "horizontal") await checkPooledLabel(context, label!.name, binary);
  else requireTwoClasses(label!.name, binary.positives, sourceRows.length);
  return binary.bits;
}

/** For this party's own columns: local in a vertical job, a secure sum in a horizontal one. */
export async function countOwn(
  context: Context,
  columns: readonly Binned[],
  labels: Uint8Array,
): Promise<CountedColumn[]> {
  let lists = (
    await mapPausing(context, columns, ({ totals, bins, binning }) => [
      totals,
      sumPerBin(bins.subarray(), binning, labels),
    ])
  ).flat();
  if (context.job.partition === "horizontal") {
    const figures = total(columns.map(({ totals }) => totals.filter((rows) => rows > 0).length));
    context.safeguards?.chargeLabels({ figures, rows: labels.length });
    lists = await sumLists(context, "label-counts", lists);
  }
  return columns.map(({ name, ordered }, index) => ({
    name,
    ordered,
    totals: lists[2 * index],
    positives: lists[2 * index + 1],
  }));
}

/** Vertical, at the label holder: the counts for one feature holder's columns, under HE. */
export async function countRemote(
  context: Context,
  owner: string,
  labels: Uint8Array,
): Promise<CountedColumn[]> {
  const layouts = await context.channel.receive(owner, LAYOUT);
  const fits = ({ ordered, totals }: (typeof layouts)[number]): boolean =>
    total(totals) === labels.length && (!ordered || (totals.length >= 2 && totals.length <= LIMITS.bins + 1));
  if (!layouts.every(fits)) throw badMessage(owner, "bins that do not hold the aligned rows");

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

/** Vertical, at a feature holder: the other half of `countRemote`. */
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
