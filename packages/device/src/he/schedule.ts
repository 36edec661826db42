/**
 * Schedules the feature holder's work, so that it computes while it receives labels and sends answers.
 *
 * The labels are prepared once, into memory that all threads share. Each batch of groups processes them as
 * they arrive, and is answered as soon as it has processed them all.
 */
import { sharedBytes } from "../transfer.ts";
import type { Workers } from "../workers.ts";
import { type BinnedColumn, groupColumns } from "./groups.ts";
import { BLOCKS_PER_FLUSH } from "./kernel-bound.ts";
import { preparedBytes } from "./kernel.ts";
import { BLOCK_BYTES, type Packing, residuesPerSum } from "./parameters.ts";

export const BLOCKS_PER_MESSAGE = 32;
export const MOST_GROUPS_PER_MESSAGE = 32;
/** How many batches may be in progress or waiting to be sent at once. Each holds about 2 MB of sums. */
const OPEN_BATCHES = 32;

export interface Request {
  packing: Packing;
  publicKey: Uint8Array;
  receiveLabels: () => Promise<Uint8Array>;
  malformed: (what: string) => Error;
}

/** Prevents an unhandled rejection from a promise that is awaited later, or never if an earlier one fails. */
function awaitedLater<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => undefined);
  return promise;
}

class ArrivingLabels {
  readonly prepared: Uint8Array;
  /** How many blocks from the start are prepared. */
  ready = 0;
  /** One promise per message, which resolves once that message and all before it are prepared. */
  readonly #messages: Promise<void>[] = [];

  constructor(workers: Workers, { packing, receiveLabels, malformed }: Request) {
    const size = preparedBytes();
    this.prepared = sharedBytes(packing.blocks * size);
    let received: Promise<unknown> = Promise.resolve();
    for (let start = 0; start < packing.blocks; start += BLOCKS_PER_MESSAGE) {
      const end = Math.min(packing.blocks, start + BLOCKS_PER_MESSAGE);
      const arrival = received.then(receiveLabels);
      const preparation = arrival.then(async (blocks) => {
        if (blocks.length !== (end - start) * BLOCK_BYTES) throw malformed("labels of the wrong length");
        const prepared = this.prepared.subarray(start * size, end * size);
        if ((await workers.run("prepareBlocks", { blocks, prepared })) === null)
          throw malformed("a malformed ciphertext");
      });
      received = arrival;
      const inOrder = Promise.all([this.#messages.at(-1), preparation]);
      this.#messages.push(awaitedLater(inOrder.then(() => void (this.ready = end))));
    }
  }

  /** Waits until `blocks` blocks are prepared, or all of them if there are fewer. */
  async waitFor(blocks: number): Promise<void> {
    await (this.#messages[Math.ceil(blocks / BLOCKS_PER_MESSAGE) - 1] ?? this.#messages.at(-1));
  }
}

/** Yields the answers in order, a message's worth at a time. */
export async function* answersAsLabelsArrive(
  workers: Workers,
  columns: readonly BinnedColumn[],
  request: Request,
): AsyncGenerator<Uint8Array> {
  const { packing, publicKey, malformed } = request;
  const grouped = groupColumns(columns, packing);
  const labels = new ArrivingLabels(workers, request);

  const batchSize = Math.min(MOST_GROUPS_PER_MESSAGE, Math.ceil(packing.groups / workers.threads));
  // Shared memory is freed only once every thread has garbage-collected it, so the batches reuse one buffer.
  const openGroups = Math.min(packing.groups, OPEN_BATCHES * batchSize);
  const size = residuesPerSum(packing.stride);
  const openSums = new Float64Array(sharedBytes(openGroups * size * Float64Array.BYTES_PER_ELEMENT).buffer);

  async function answer(firstGroup: number): Promise<Uint8Array | null> {
    const groups = grouped.slice(firstGroup, firstGroup + batchSize);
    const place = firstGroup % openGroups;
    const sums = openSums.subarray(place * size, (place + groups.length) * size).fill(0);
    for (let firstBlock = 0; ;) {
      await labels.waitFor(firstBlock + BLOCKS_PER_FLUSH);
      const end = labels.ready;
      const prepared = labels.prepared.subarray(firstBlock * preparedBytes(), end * preparedBytes());
      const products = { packing, prepared, firstBlock, groups, sums };
      if (end === packing.blocks) return workers.run("answerGroups", { publicKey, ...products });
      await workers.run("sumBins", products);
      firstBlock = end;
    }
  }

  const open: Promise<Uint8Array | null>[] = [];
  for (let next = 0; next < packing.groups || open.length > 0;) {
    for (; next < packing.groups && open.length < OPEN_BATCHES; next += batchSize)
      open.push(awaitedLater(answer(next)));
    const answers = await open.shift()!;
    if (answers === null) throw malformed("a malformed key");
    yield answers;
  }
}
