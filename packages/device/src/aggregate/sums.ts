/**
 * Secure sums.
 *
 * Who learns what: every party learns the total and nothing else. The coordinator sees ciphertext.
 *
 * Weaknesses: with two parties, the total minus one's own input is the other's. With more, parties
 * that collude learn the sum of the others' inputs.
 *
 * Flow: each pair expands a fresh secret of theirs with AES-CTR. One adds that mask and the other
 * subtracts it. Each party sends its masked vector to all, and the masks cancel.
 */
import { badMessage } from "@fedprep/channel";
import { FedprepError, listed } from "@fedprep/core";
import { type Runtime, peersOf } from "../runtime.ts";
import { receiveBytes, sendBytes, swapBytes } from "../transfer.ts";
import { COUNTS, type Encoding, REALS, SCORES, WideVector, checkReals } from "./wide-vector.ts";

export const unmaskingFault = (peers: readonly string[]): FedprepError =>
  badMessage(`one of ${listed(peers)}`, "a vector whose mask does not cancel");

async function sum(
  runtime: Runtime,
  disclosure: string,
  encoding: Encoding,
  values: ArrayLike<number>,
): Promise<number[]> {
  const peers = peersOf(runtime);
  runtime.open(disclosure, peers);
  const vector = new WideVector(encoding, values);
  for (const peer of peers) vector.addMask(runtime.nextPairSecret(peer), runtime.me < peer ? 1 : -1);
  const theirs = await Promise.all(
    peers.map((peer) => swapBytes(runtime, peer, "aggregate/masked", vector.bytes)),
  );
  for (const { buffer } of theirs) vector.add(buffer);
  const totals = vector.decode();
  if (totals === undefined) throw unmaskingFault(peers);
  return totals;
}

/** The exact sum over all parties, in one round. Every party passes the same number of counts. */
export async function sumCounts(
  runtime: Runtime,
  disclosure: string,
  counts: readonly number[],
): Promise<number[]> {
  const largest = Math.floor(Number.MAX_SAFE_INTEGER / runtime.parties.length);
  if (!counts.every((count) => Number.isInteger(count) && count >= 0 && count <= largest)) {
    throw new FedprepError("over-limit", `a secure sum takes whole numbers from 0 to ${largest}`);
  }
  const totals = await sum(runtime, disclosure, COUNTS, counts);
  if (totals.every((total, index) => Number.isSafeInteger(total) && total >= counts[index])) return totals;
  throw unmaskingFault(peersOf(runtime));
}

/** Sums reals over all parties. The sum is exact until it is rounded once, at the end. */
export async function sumReals(
  runtime: Runtime,
  disclosure: string,
  values: ArrayLike<number>,
): Promise<number[]> {
  checkReals(values);
  return sum(runtime, disclosure, REALS, values);
}

/**
 * A sum that only `learner` receives. The other parties mask among themselves, so it learns only their total.
 */
export async function sumTo(
  runtime: Runtime,
  disclosure: string,
  learner: string,
  values: Float64Array,
): Promise<Float64Array | undefined> {
  const senders = peersOf(runtime).filter((peer) => peer !== learner);
  if (runtime.me !== learner) {
    checkReals(values, SCORES);
    runtime.open(disclosure, [learner]);
    const vector = new WideVector(SCORES, values);
    for (const peer of senders) vector.addMask(runtime.nextPairSecret(peer), runtime.me < peer ? 1 : -1);
    return void (await sendBytes(runtime, learner, "aggregate/part", vector.bytes));
  }
  if (senders.length === 0) return values;
  const vector = new WideVector(SCORES, new Float64Array(values.length));
  const collect = async (peer: string): Promise<void> =>
    vector.add(
      (await receiveBytes(runtime, peer, "aggregate/part", new Uint8Array(vector.bytes.length))).buffer,
    );
  await Promise.all(senders.map(collect));
  const theirs = vector.decode();
  if (theirs === undefined) throw unmaskingFault(senders);
  return values.map((value, at) => value + theirs[at]);
}
