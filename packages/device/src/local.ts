/** Long work on a party's own columns. It sends nothing, and leaves the main thread free. */
import { type Block, combineVectors, decompose, innerProducts, midRanks } from "@fedprep/core";
import { packKeys } from "./intersect/order.ts";
import { inChunks } from "./intersect/chunks.ts";
import { type Workers, inBatches } from "./workers.ts";

/** Below this many values, handing a sort to a thread costs more time than it saves. */
const VALUES_FOR_A_THREAD = 100_000;
const PRODUCTS_FOR_A_THREAD = 20_000_000;
const BLOCK_VALUES = 1 << 17;

export interface Local {
  midRanks(values: Float64Array): Promise<Float64Array>;
  /** The chosen positions, in the order that `<` gives their keys. */
  orderOf(keys: readonly string[], chosen: Uint32Array): Promise<Uint32Array>;
  /** Computes the inner product of every pair of columns, as a matrix in row-major order. */
  innerProducts(columns: readonly Float64Array[]): Promise<Float64Array>;
  /** One weighted sum of the columns for each list of weights. */
  combine(columns: readonly Float64Array[], weights: Float64Array[]): Promise<Float64Array[]>;
  decompose(correlations: Float64Array): Promise<ReturnType<typeof decompose>>;
}

export function createLocal(workers: Workers): Local {
  function overRows(
    columns: readonly Float64Array[],
    work: (block: Block, heavy: boolean) => Float64Array | Promise<Float64Array>,
  ): AsyncGenerator<{ start: number; end: number; result: Float64Array }> {
    const [rows, vectors] = [columns[0]?.length ?? 0, columns.length];
    return inBatches(
      workers,
      rows,
      Math.max(1_024, Math.floor(BLOCK_VALUES / vectors)),
      async (start, end) => {
        const values = new Float64Array(vectors * (end - start));
        columns.forEach((column, index) => values.set(column.subarray(start, end), index * (end - start)));
        return work({ values, vectors }, rows * vectors ** 2 > PRODUCTS_FOR_A_THREAD);
      },
    );
  }

  return {
    midRanks: async (values) =>
      values.length < VALUES_FOR_A_THREAD ? midRanks(values) : workers.run("midRanks", values),
    async orderOf(keys, chosen) {
      const order = await workers.run("orderOf", await packKeys(keys, chosen));
      await inChunks(order.length, (start, end) => {
        for (let at = start; at < end; at++) order[at] = chosen[order[at]];
      });
      return order;
    },
    async innerProducts(columns) {
      const sums = new Float64Array(columns.length ** 2);
      const blocks = overRows(columns, (block, heavy) =>
        heavy ? workers.run("innerProducts", block) : innerProducts(block),
      );
      for await (const { result } of blocks)
        for (let cell = 0; cell < sums.length; cell++) sums[cell] += result[cell];
      return sums;
    },
    async combine(columns, weights) {
      const combined = weights.map(() => new Float64Array(columns[0].length));
      const blocks = overRows(columns, (block, heavy) =>
        heavy ? workers.run("combineVectors", { ...block, weights }) : combineVectors({ ...block, weights }),
      );
      for await (const { start, end, result } of blocks)
        combined.forEach((column, index) =>
          column.set(result.subarray(index * (end - start), (index + 1) * (end - start)), start),
        );
      return combined;
    },
    decompose: async (correlations) =>
      correlations.length ** 1.5 < PRODUCTS_FOR_A_THREAD
        ? decompose(correlations)
        : workers.run("decompose", correlations),
  };
}
