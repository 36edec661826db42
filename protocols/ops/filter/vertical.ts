/**
 * Filters rows that are in one order at all parties, so that all keep the same ones.
 *
 * Who learns what: every party learns which rows stay. A tester is a party that holds a column with a condition. If
 * there are several, they also learn how many rows pass at each, but not who rejected a row that they rejected too.
 *
 * Weaknesses: a row that stays meets every condition, and one that goes fails one. So a narrow condition shows the
 * value of a single customer. Which conditions a job has is for the party to judge when it approves the job.
 *
 * Flow, for the table and then for each aligned sample:
 * 1. Each tester tests its own columns.
 * 2. Several testers intersect the positions of their passing rows, as `align` intersects ids.
 * 3. Each tester tells every other party which rows stay.
 */
import { type Message, badMessage, bytes, message } from "@fedprep/channel";
import {
  type Disclosure,
  FedprepError,
  type Job,
  type Table,
  listed,
  partyNames,
  quoted,
  rowRange,
} from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import { onSample } from "../../engine/on-sample.ts";
import { among } from "../../engine/parts.ts";
import { aligningStep } from "../../engine/planned-step.ts";
import { readNamed } from "../../engine/read-columns.ts";
import type { Safeguards } from "../../engine/safeguards.ts";
import { rowOrderDisclosures } from "../../engine/setup/row-order.ts";
import type { StepInfo } from "../../engine/step-plan.ts";
import { ownWoes } from "../../primitives/leakage/own-woes.ts";
import { testedFeatures } from "./conditions.ts";
import type { Kept } from "./horizontal.ts";
import type { Where } from "./options.ts";

const IS_TESTER = message("filter/is-tester", z.boolean());
/** One bit for each row, which is set if the row stays. */
const keptMessage = (rows: number): Message<Uint8Array> => message("filter/kept", bytes(Math.ceil(rows / 8)));

export function verticalDisclosures(job: Job, { earlier }: StepInfo): Disclosure[] {
  const everyone = { from: partyNames(job), to: partyNames(job) };
  return [
    // In a job that aligns nothing, the order of a party's own samples is checked before any of their rows is named.
    ...(aligningStep(earlier) ? [] : rowOrderDisclosures(job)),
    { id: "testers", ...everyone, what: "whether it holds a column that has a condition" },
    {
      id: "kept-rows",
      ...everyone,
      what: "which rows of the table and of its aligned samples meet all the conditions; so for each single customer, whether its values meet them, which under a narrow condition shows the value itself",
    },
    {
      id: "passing-counts",
      ...everyone,
      what: "if several parties have conditions, how many rows meet its own, and those of each subset of the parties",
    },
  ];
}

/** The label holder's own WOEs pass no guard, so the rows with a high one can be those of a single class. */
async function refuseLabelDerived(context: Context, where: Where): Promise<void> {
  const [column] = ownWoes(context, await readNamed(context.data.table, Object.keys(where))).columns;
  if (column === undefined) return;
  throw new FedprepError(
    "bad-column",
    `column ${quoted(column.name)} is made from the labels, so the rows that a condition on it keeps would show them`,
    { hint: "Put this step before the one that encodes the column." },
  );
}

function bitsOf(kept: Uint32Array, rows: number): Uint8Array {
  const bits = new Uint8Array(Math.ceil(rows / 8));
  for (const row of kept) bits[row >> 3] |= 1 << (row & 7);
  return bits;
}

/** Hears from these testers which of `rows` rows stay. They must agree with each other, and with `known`. */
async function hearKeptRows(
  { channel }: Context,
  testers: readonly string[],
  rows: number,
  known?: Uint8Array,
): Promise<Uint8Array> {
  let agreed = known;
  for (const tester of testers) {
    const bits = await channel.receive(tester, keptMessage(rows));
    if (Buffer.compare(bits, agreed ?? bits) !== 0)
      throw badMessage(tester, "kept rows that do not fit those of the others");
    agreed = bits;
  }
  return agreed!;
}

/** The table or one sample, with the rows that pass at this party. */
interface Candidates {
  rows: number;
  passing: Uint32Array;
  /** Throws if this party's policy forbids keeping so few rows. */
  checkSize: (kept: number) => void;
}

async function intersectPassing(testers: Context, { passing, checkSize }: Candidates): Promise<Uint32Array> {
  checkSize(passing.length);
  if (testers.parties.peers.length === 0) return passing;
  const positions = await testers.devices.intersectAll({
    items: Array.from(passing, String),
    disclosures: { common: "kept-rows", listSize: "passing-counts", overlapSizes: "passing-counts" },
    checkSize,
    progress: (fraction) => testers.node.progress("comparing passing rows", fraction),
  });
  return positions.map((position) => passing[position]).sort();
}

async function atTester(
  context: Context,
  testers: readonly string[],
  candidates: Candidates,
): Promise<Uint32Array> {
  const { me, peers } = context.parties;
  const { rows } = candidates;
  const kept = await intersectPassing(among(context, testers, "vertical"), candidates);
  const bits = bitsOf(kept, rows);
  await Promise.all([
    hearKeptRows(
      context,
      testers.filter((tester) => tester !== me),
      rows,
      bits,
    ),
    ...peers.map((peer) => context.channel.reveal("kept-rows", peer, keptMessage(rows), bits)),
  ]);
  return kept;
}

async function atOtherParty(
  context: Context,
  testers: readonly string[],
  { rows, checkSize }: Candidates,
): Promise<Uint32Array> {
  const bits = await hearKeptRows(context, testers, rows);
  const kept = rowRange(rows).filter((row) => (bits[row >> 3] >> (row & 7)) & 1);
  checkSize(kept.length);
  return kept;
}

/** `own` are the rows that meet this party's own conditions. */
export async function filterAlignedRows(context: Context, where: Where, own: Kept): Promise<Kept> {
  const { data, parties, safeguards } = context;
  await refuseLabelDerived(context, where);
  const isTester = testedFeatures(data.table, where).length > 0;
  const answers = await announce(context, "testers", IS_TESTER, isTester);
  const testers = parties.all.filter((_, seat) => answers[seat]);
  if (testers.length === 0)
    throw badMessage(`one of ${listed(parties.peers)}`, "that it lacks a column which it had");

  const agree = (
    { sourceRows }: Table,
    passing: Uint32Array,
    limits: Safeguards | undefined,
  ): Promise<Uint32Array> =>
    (isTester ? atTester : atOtherParty)(context, testers, {
      rows: sourceRows.length,
      passing,
      checkSize: (kept) => limits?.checkRows(kept),
    });
  const kept = { rows: await agree(data.table, own.rows, safeguards), sampleRows: new Map(own.sampleRows) };
  for (const name of [...data.samples.keys()].filter((sample) => data.orderOf(sample) === "shared").sort()) {
    const sample = await onSample(context, name);
    const rows = await agree(sample.data.table, own.sampleRows.get(name)!, sample.safeguards);
    kept.sampleRows.set(name, rows);
  }
  return kept;
}
