/**
 * Compresses the updates of `solver: sgd` by summing only some of their entries. Masks cancel only where all
 * parties send the same entries, so the parties first agree on which to send. What a party leaves out is added to
 * its next update.
 */
import { createHash } from "node:crypto";
import { total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Compression } from "./options.ts";

const largest = (sizes: readonly number[], count: number): number[] =>
  [...sizes.keys()].sort((left, right) => sizes[right] - sizes[left]).slice(0, count);

/** Pseudorandom numbers that depend only on `purpose`. Every party gets the same ones, and they are not secret. */
export const publicRanks = (purpose: string, count: number): number[] => {
  const bytes = createHash("shake256", { outputLength: 4 * count })
    .update(purpose)
    .digest();
  return Array.from({ length: count }, (_, at) => bytes.readUInt32LE(4 * at));
};

export class Compressor {
  readonly #context: Context;
  readonly #method: Compression;
  readonly #unsent: number[];
  #round = 0;

  constructor(context: Context, method: Compression, size: number) {
    this.#context = context;
    this.#method = method;
    this.#unsent = new Array<number>(size).fill(0);
  }

  /** Sums the parties' updates. Entries that were not sent are 0 in the result. */
  async sum(update: readonly number[]): Promise<number[]> {
    const { devices, parties } = this.#context;
    const unsent = this.#unsent;
    update.forEach((entry, at) => (unsent[at] += entry));
    const support = await this.#agreeOnSupport();
    let sent = support.map((at) => unsent[at]);
    let sums: number[];
    if (this.#method.method === "ternary") {
      // Each party sends -1, 0 or 1 times a size that all have in common.
      const [sizes] = await devices.sumReals("gradients", [total(sent.map(Math.abs)) / sent.length]);
      const size = sizes / parties.all.length;
      const signs = sent.map((entry) => (2 * Math.abs(entry) > size ? Math.sign(entry) : 0));
      const shifted = signs.map((sign) => sign + 1);
      sums = (await devices.sumCounts("gradients", shifted)).map((sum) => (sum - parties.all.length) * size);
      sent = signs.map((sign) => sign * size);
    } else sums = await devices.sumReals("gradients", sent);

    const result = unsent.map(() => 0);
    for (const [index, at] of support.entries()) {
      result[at] = sums[index];
      unsent[at] -= sent[index];
    }
    return result;
  }

  async #agreeOnSupport(): Promise<number[]> {
    const method = this.#method;
    const sizes = this.#unsent.map(Math.abs);
    const vote = (chosen: readonly number[]): Promise<number[]> =>
      this.#context.devices.sumCounts(
        "votes",
        sizes.map((_, at) => Number(chosen.includes(at))),
      );
    if (method.method === "threshold")
      return (await vote([...sizes.keys()].filter((at) => sizes[at] > method.threshold))).flatMap(
        (votes, at) => (votes > 0 ? at : []),
      );
    const count = Math.ceil(method.share * sizes.length);
    const ranks = publicRanks(`support ${this.#round++}`, sizes.length);
    if (method.method === "random") return largest(ranks, count);
    return largest(
      (await vote(largest(sizes, count))).map((votes, at) => votes + ranks[at] / 2 ** 32),
      count,
    );
  }
}
