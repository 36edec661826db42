/** Drives the WebAssembly kernel, which `npm run build` compiles from packages/device/assembly. */
import { readFileSync } from "node:fs";
import { bytesOf } from "../transfer.ts";
import type { Group } from "./groups.ts";
import { BLOCKS_PER_FLUSH } from "./kernel-bound.ts";
import { DEGREE, MOST_STRIDE, PRIMES, type Packing } from "./parameters.ts";

type Constant = "exchange" | "tile" | "PREPARED_BYTES" | "TILE_BLOCKS" | "MOST_GROUPS";

interface Exports extends Record<Constant, { value: number }> {
  memory: { buffer: ArrayBuffer };
  prepare(level: number, prime: bigint): void;
  reset(groups: number): void;
  mark(rows: number, bytesPerBin: number, shift: number, stride: number): void;
  multiply(group: number, blocks: number, stride: number, prime0: bigint, prime1: bigint): void;
  flush(group: number, stride: number, level: number, prime: bigint): number;
}

// TypeScript declares `WebAssembly` only in its DOM library.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

const MODULI = PRIMES.map(BigInt);

let instance: Exports | undefined;

/** Returns this thread's instance of the kernel. Its memory is a few megabytes and never grows. */
export function loadKernel(): Exports {
  instance ??= new WebAssembly.Instance(
    new WebAssembly.Module(readFileSync(new URL("kernel.wasm", import.meta.url))),
  ).exports;
  return instance;
}

export const preparedBytes = (): number => loadKernel().PREPARED_BYTES.value;

/**
 * Converts a ciphertext's words, each below its prime, to the form that `addProducts` reads. The result lies
 * in the kernel's memory, so the next call overwrites it.
 */
export function prepareBlock(words: Uint8Array): Uint8Array {
  const kernel = loadKernel();
  new Uint8Array(kernel.memory.buffer).set(words, kernel.exchange.value);
  MODULI.forEach((prime, level) => kernel.prepare(level, prime));
  return new Uint8Array(kernel.memory.buffer, kernel.tile.value, preparedBytes());
}

export interface Products {
  packing: Packing;
  /** Consecutive prepared blocks. The first is block `firstBlock` of the labels. */
  prepared: Uint8Array;
  firstBlock: number;
  groups: Group[];
  /** Each group's running sum, as `residuesPerSum` lays it out. */
  sums: Float64Array;
}

function accumulate(kernel: Exports, { packing, prepared, firstBlock, groups }: Products): void {
  const { stride, rowsPerBlock } = packing;
  const memory = new Uint8Array(kernel.memory.buffer);
  const [exchange, size] = [kernel.exchange.value, preparedBytes()];
  const [blocks, tileBlocks] = [prepared.length / size, kernel.TILE_BLOCKS.value];
  kernel.reset(groups.length);
  for (let start = 0; start < blocks; start += tileBlocks) {
    const end = Math.min(blocks, start + tileBlocks);
    memory.set(prepared.subarray(start * size, end * size), kernel.tile.value);
    for (const [index, group] of groups.entries()) {
      for (const { bins, shift } of group) {
        const rows = bins.subarray((firstBlock + start) * rowsPerBlock, (firstBlock + end) * rowsPerBlock);
        memory.set(bytesOf(rows), exchange);
        kernel.mark(rows.length, rows.BYTES_PER_ELEMENT, shift, stride);
      }
      kernel.multiply(index, end - start, stride, MODULI[0], MODULI[1]);
    }
  }
}

function flush(kernel: Exports, { packing: { stride }, groups, sums }: Products): number {
  const residues = new Float64Array(kernel.memory.buffer, kernel.exchange.value, DEGREE + stride);
  let furthest = 0;
  for (let group = 0, at = 0; group < groups.length; group++) {
    for (const [level, prime] of MODULI.entries()) {
      residues.set(sums.subarray(at, at + residues.length));
      furthest = Math.max(furthest, kernel.flush(group, stride, level, prime));
      sums.set(residues, at);
      at += residues.length;
    }
  }
  return furthest;
}

/**
 * Adds to each group's sum the blocks times their rows' membership, reversed and interleaved: row i in the
 * group's bin j sets the power (rowsPerBlock - 1 - i)·stride + j. Label i meets that term, and no other, at
 * the power (rowsPerBlock - 1)·stride + j, so the top `stride` coefficients are the bins' label sums.
 *
 * The sums still reveal bin membership, and must not leave the party. Returns the largest rounding error.
 */
export function addProducts(products: Products): number {
  const kernel = loadKernel();
  const { packing, prepared, firstBlock, groups } = products;
  const fits = packing.stride <= MOST_STRIDE && groups.length <= kernel.MOST_GROUPS.value;
  if (!fits || groups.some((group) => group.length > packing.stride))
    throw new Error("the label-sum kernel has no room for this batch");
  const size = preparedBytes();
  let furthest = 0;
  for (let block = 0; block * size < prepared.length; block += BLOCKS_PER_FLUSH) {
    const chunk = prepared.subarray(block * size, (block + BLOCKS_PER_FLUSH) * size);
    accumulate(kernel, { ...products, prepared: chunk, firstBlock: firstBlock + block });
    furthest = Math.max(furthest, flush(kernel, products));
  }
  return furthest;
}
