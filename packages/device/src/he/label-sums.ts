/**
 * Label sums per bin, between a party with the labels and one with the bins, under BFV.
 *
 * Who learns what: the label holder learns the number of positive rows in each bin. The feature
 * holder learns nothing.
 *
 * Weaknesses: the label holder is trusted to encrypt real labels. With other numbers it could read
 * which bin a row lies in. The kernel does the same work whatever the bins are, but the addresses
 * that it touches follow them, so it is not proof against cache timing.
 *
 * Flow:
 * 1. The label holder makes fresh keys, and sends the public key and its encrypted labels.
 * 2. As they arrive, the feature holder multiplies them by bin membership and adds (`sumBins`). It
 *    re-randomises, floods and trims each sum (`conceal`), and sends it while it works on the next.
 * 3. The label holder decrypts.
 */
import { badMessage, bytes, message } from "@fedprep/channel";
import { FedprepError, counted, total } from "@fedprep/core";
import type { Progress, Runtime } from "../runtime.ts";
import { inBatches } from "../workers.ts";
import type { BinnedColumn } from "./groups.ts";
import {
  BLOCK_BYTES,
  LABEL_PARAMETERS,
  MAX_LABEL_ROWS,
  MOST_STRIDE,
  PUBLIC_KEY_BYTES,
  answerBytes,
  packingFor,
} from "./parameters.ts";
import { BLOCKS_PER_MESSAGE, MOST_GROUPS_PER_MESSAGE, answersAsLabelsArrive } from "./schedule.ts";
import { answersByShards } from "./shards.ts";

export type { BinnedColumn };

const PUBLIC_KEY = message("he/public-key", bytes(PUBLIC_KEY_BYTES));
const LABELS = message("he/labels", bytes(BLOCK_BYTES, BLOCKS_PER_MESSAGE * BLOCK_BYTES));
const SUMS = message("he/sums", bytes(answerBytes(1), MOST_GROUPS_PER_MESSAGE * answerBytes(MOST_STRIDE)));

export function checkLabelSumRows(rows: number): void {
  if (rows <= MAX_LABEL_ROWS) return;
  throw new FedprepError(
    "over-limit",
    `label sums across parties are exact up to ${counted(MAX_LABEL_ROWS, "row")}, not ${counted(rows, "row")}`,
    {
      hint: "Fit on a sample of the ids, then apply the pipeline to all rows.",
    },
  );
}

/**
 * The label holder's side. Returns the number of positive rows in each of the feature holder's `bins` bins.
 */
export async function requestLabelSums(
  runtime: Runtime,
  holder: string,
  labels: Uint8Array,
  bins: number,
  progress?: Progress,
): Promise<number[]> {
  checkLabelSumRows(labels.length);
  if (bins === 0) return [];
  const { workers } = runtime;
  const packing = packingFor(labels.length, bins);
  const keys = await workers.run("generateKeys", LABEL_PARAMETERS);
  await runtime.send(holder, PUBLIC_KEY, keys.publicKey);
  const encrypt = (start: number, end: number): Promise<Uint8Array> =>
    workers.run("encryptLabels", { keys, packing, labels: labels.slice(start, end) });
  for await (const { result } of inBatches(
    workers,
    labels.length,
    BLOCKS_PER_MESSAGE * packing.rowsPerBlock,
    encrypt,
  )) {
    await runtime.send(holder, LABELS, result);
  }

  const decrypted: number[][] = [];
  for (let groups = 0; groups < packing.groups;) {
    const answers = await runtime.receive(holder, SUMS);
    groups += answers.length / answerBytes(packing.stride);
    const wellFormed = Number.isInteger(groups) && groups <= packing.groups;
    const sums = wellFormed
      ? await workers.run("decryptSums", { keys, stride: packing.stride, answers })
      : null;
    if (sums === null) throw badMessage(holder, "malformed ciphertexts");
    decrypted.push(sums);
    progress?.(groups / packing.groups);
  }
  keys.secretKey.fill(0);
  return decrypted.flat().slice(0, bins);
}

/** The feature holder's side. The label holder must already know how many bins there are. */
export async function serveLabelSums(
  runtime: Runtime,
  disclosure: string,
  labelHolder: string,
  columns: readonly BinnedColumn[],
): Promise<void> {
  if (columns.length === 0) return;
  const rows = columns[0].bins.length;
  checkLabelSumRows(rows);
  runtime.open(disclosure, [labelHolder]);
  const packing = packingFor(rows, total(columns.map((column) => column.binCount)));
  const answers = (runtime.workers.lean ? answersByShards : answersAsLabelsArrive)(runtime.workers, columns, {
    packing,
    publicKey: await runtime.receive(labelHolder, PUBLIC_KEY),
    receiveLabels: () => runtime.receive(labelHolder, LABELS),
    malformed: (what) => badMessage(labelHolder, what),
  });
  for await (const batch of answers) await runtime.send(labelHolder, SUMS, batch);
}
