/**
 * Reads a label of two classes, and counts the rows and positive rows per bin. Those counts are all that a supervised
 * op needs from the other parties. vertical.ts and horizontal.ts get them across parties.
 */
import { digest } from "@fedprep/channel";
import {
  type BinCounts,
  type BinaryLabel,
  type Disclosure,
  FedprepError,
  type Job,
  binaryLabel,
  labelHolders,
  listed,
  partyNames,
  quoted,
  requireTwoClasses,
  sumPerBin,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import type { Binned } from "../binning/binning.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";

export interface CountedColumn extends BinCounts {
  name: string;
  /** Whether the bins have an order, so that only neighbouring bins may merge. */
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

const HASH_WORDS = 4;

/** In a horizontal job, refuses a label that does not have exactly two classes over all parties' rows. */
async function checkPooledLabel(
  context: Context,
  name: string,
  { bits, positives, negativeClass }: BinaryLabel,
): Promise<void> {
  const negatives = bits.length - positives;
  // Parties that give different values for `positive` code their labels differently on purpose.
  const sameCoding =
    new Set(Object.values(context.job.parties).map(({ positive }) => String(positive))).size === 1;
  const hash = digest(["fedprep/class", sameCoding ? (negativeClass ?? "") : ""]);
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

/** Reads this party's labels as bits, and checks that there are two classes over all parties' rows. */
export async function readLabels(context: Context): Promise<Uint8Array> {
  const { label, sourceRows } = context.data.table;
  // Even a refusal reveals something about the labels, so every attempt is charged.
  context.safeguards?.chargeLabels({ figures: 1, rows: sourceRows.length });
  const binary = binaryLabel(label!, context.parties.spec.positive, sourceRows);
  if (context.job.partition === "horizontal") await checkPooledLabel(context, label!.name, binary);
  else requireTwoClasses(label!.name, binary.positives, sourceRows.length);
  return binary.bits;
}

/** Counts this party's own rows and positive rows in each bin. Nothing leaves the party. */
export function countLocally(
  context: Context,
  columns: readonly Binned[],
  labels: Uint8Array,
): Promise<CountedColumn[]> {
  return mapPausing(context, columns, ({ name, ordered, totals, bins, binning }) => ({
    name,
    ordered,
    totals,
    positives: sumPerBin(bins.subarray(), binning, labels),
  }));
}
