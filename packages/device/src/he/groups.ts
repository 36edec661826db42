/** The bins of all columns are numbered consecutively, and each group of `stride` bins shares one answer. */
import type { Stored } from "@fedprep/core";
import { bytesOf, sharedBytes } from "../transfer.ts";
import type { Packing } from "./parameters.ts";

type Bins = Uint8Array | Uint16Array;

/** Each row's bin, from 0 to `binCount` - 1. Bins in shared memory are read without a copy. */
export interface BinnedColumn {
  bins: Stored<Bins>;
  binCount: number;
}

/** The columns with a bin in one answer, at most `stride`. A column's bin b is the group's b + `shift`. */
export type Group = { bins: Bins; shift: number }[];

function shared(bins: Bins): Bins {
  if (bins.buffer instanceof SharedArrayBuffer) return bins;
  const copy = sharedBytes(bins.byteLength);
  copy.set(bytesOf(bins));
  return bins.BYTES_PER_ELEMENT === 1 ? copy : new Uint16Array(copy.buffer);
}

type Placed = { column: BinnedColumn; shift: number }[];

export function placeColumns(columns: readonly BinnedColumn[], { stride, groups }: Packing): Placed[] {
  const placed = Array.from({ length: groups }, (): Placed => []);
  let firstBin = 0;
  for (const column of columns.filter(({ binCount }) => binCount > 0)) {
    for (let group = Math.floor(firstBin / stride); group * stride < firstBin + column.binCount; group++)
      placed[group].push({ column, shift: firstBin - group * stride });
    firstBin += column.binCount;
  }
  return placed;
}

export function groupColumns(columns: readonly BinnedColumn[], packing: Packing): Group[] {
  const inMemory = new Map(columns.map((column) => [column, shared(column.bins.subarray())]));
  return placeColumns(columns, packing).map((group) =>
    group.map(({ column, shift }) => ({ bins: inMemory.get(column)!, shift })),
  );
}
