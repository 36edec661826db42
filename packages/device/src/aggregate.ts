/**
 * Secure sums of counts.
 *
 * Who learns what: every party learns the total and nothing else. The coordinator sees ciphertext.
 *
 * Weaknesses: with two parties, the total minus one's own input is the other's. With more, parties
 * that collude learn the sum of the others' inputs.
 *
 * Flow: each pair expands a fresh secret of theirs with AES-CTR. One adds that mask and the other
 * subtracts it, modulo 2^64. Each party sends its masked vector to all, and the masks cancel.
 */
import { createCipheriv } from "node:crypto";
import { badMessage } from "@fedprep/channel";
import { FedprepError, listed } from "@fedprep/core";
import { type Runtime, receiveBytes, sendBytes } from "./runtime.ts";

const TAG = "aggregate/masked";
const WORD_BYTES = 8;

function mask(secret: Uint8Array, words: number): BigUint64Array {
  const result = new BigUint64Array(words);
  const view = new Uint8Array(result.buffer);
  // The key is used once, so the counter may start at zero.
  view.set(createCipheriv("aes-256-ctr", secret, new Uint8Array(16)).update(view));
  return result;
}

function addInto(sum: BigUint64Array, term: BigUint64Array, sign: 1n | -1n): void {
  for (let index = 0; index < sum.length; index++)
    sum[index] = BigInt.asUintN(64, sum[index] + sign * term[index]);
}

/** The exact sum over all parties, in one round. Every party passes the same number of counts. */
export async function sumCounts(
  runtime: Runtime,
  disclosure: string,
  counts: readonly number[],
): Promise<number[]> {
  const { me, parties } = runtime;
  const peers = parties.filter((party) => party !== me);
  const largest = Math.floor(Number.MAX_SAFE_INTEGER / parties.length);
  if (!counts.every((count) => Number.isInteger(count) && count >= 0 && count <= largest)) {
    throw new FedprepError("over-limit", `a secure sum takes whole numbers from 0 to ${largest}`);
  }
  runtime.open(disclosure, peers);

  const masked = BigUint64Array.from(counts, BigInt);
  for (const peer of peers)
    addInto(masked, mask(runtime.nextPairSecret(peer), counts.length), me < peer ? 1n : -1n);

  const sum = masked.slice();
  const collect = async (peer: string): Promise<void> => {
    const theirs = await receiveBytes(runtime, peer, TAG, new Uint8Array(counts.length * WORD_BYTES));
    addInto(sum, new BigUint64Array(theirs.buffer), 1n);
  };
  await Promise.all(
    peers.flatMap((peer) => [sendBytes(runtime, peer, TAG, new Uint8Array(masked.buffer)), collect(peer)]),
  );

  const totals = Array.from(sum, Number);
  if (!totals.every((total, index) => Number.isSafeInteger(total) && total >= counts[index])) {
    throw badMessage(`one of ${listed(peers)}`, "a vector whose mask does not cancel");
  }
  return totals;
}
