/**
 * The feature holder's work, for workers that share no memory or have little of it.
 *
 * Each task receives all its inputs and changes none, so it can run anywhere, and more than once. The labels
 * are kept as they were received, and are prepared again for each batch of groups.
 */
import { type Workers, inBatches } from "../workers.ts";
import { type BinnedColumn, placeColumns } from "./groups.ts";
import { BLOCK_BYTES, answerBytes, residuesPerSum } from "./parameters.ts";
import { BLOCKS_PER_MESSAGE, MOST_GROUPS_PER_MESSAGE, type Request } from "./schedule.ts";

const [MESSAGES_PER_SHARD, MOST_GROUPS_PER_SHARD] = [2, 96];

/** Yields the answers in order, a message's worth at a time. */
export async function* answersByShards(
  workers: Workers,
  columns: readonly BinnedColumn[],
  { packing, publicKey, receiveLabels, malformed }: Request,
): AsyncGenerator<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for (let start = 0, pieces: Uint8Array[] = []; start < packing.blocks; start += BLOCKS_PER_MESSAGE) {
    const [blocks, left] = [await receiveLabels(), packing.blocks - start];
    if (blocks.length !== Math.min(left, BLOCKS_PER_MESSAGE) * BLOCK_BYTES)
      throw malformed("labels of the wrong length");
    if (pieces.push(blocks) === MESSAGES_PER_SHARD || left <= BLOCKS_PER_MESSAGE)
      chunks.push(Buffer.concat(pieces.splice(0)));
  }
  const [placed, chunkRows] = [
    placeColumns(columns, packing),
    MESSAGES_PER_SHARD * BLOCKS_PER_MESSAGE * packing.rowsPerBlock,
  ];

  async function answer(firstGroup: number, end: number): Promise<Uint8Array> {
    let sums: Float64Array = new Float64Array((end - firstGroup) * residuesPerSum(packing.stride));
    for (const [chunk, blocks] of chunks.entries()) {
      const rows = new Map<BinnedColumn, Uint8Array | Uint16Array>();
      const groups = placed.slice(firstGroup, end).map((group) =>
        group.map(({ column, shift }) => {
          if (!rows.has(column))
            rows.set(column, column.bins.subarray(chunk * chunkRows, (chunk + 1) * chunkRows).slice());
          return { bins: rows.get(column)!, shift };
        }),
      );
      const added = await workers.run("sumShard", { packing, blocks, groups, sums });
      if (added === null) throw malformed("a malformed ciphertext");
      sums = added;
    }
    const answers = await workers.run("concealSums", { publicKey, stride: packing.stride, sums });
    if (answers === null) throw malformed("a malformed key");
    return answers;
  }

  const [batchSize, messageBytes] = [
    Math.min(MOST_GROUPS_PER_SHARD, Math.ceil(packing.groups / workers.threads)),
    MOST_GROUPS_PER_MESSAGE * answerBytes(packing.stride),
  ];
  // `inBatches` runs two batches per thread. One is enough here, and needs half the memory.
  for await (const { result } of inBatches(
    { threads: workers.threads / 2 },
    packing.groups,
    batchSize,
    answer,
  ))
    for (let at = 0; at < result.length; at += messageBytes) yield result.subarray(at, at + messageBytes);
}
