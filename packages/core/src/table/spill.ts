/** For a job under a memory limit: what does not fit goes to disk, a column at a time. */
import { z } from "zod";
import { countBelow } from "../stats/quantiles.ts";

export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float64Array;

/** An array that may be on disk. An ordinary typed array also satisfies this interface. */
export interface Stored<Values> {
  readonly length: number;
  subarray(start?: number, end?: number): Values;
}

export interface Spill {
  /** The memory limit in bytes. */
  limit: number;
  keep<Values extends Numbers>(values: Values): Stored<Values>;
}

const UNITS: Record<string, number> = {
  mb: 1e6,
  gb: 1e9,
  tb: 1e12,
  mib: 2 ** 20,
  gib: 2 ** 30,
  tib: 2 ** 40,
};
const LEAST_BYTES = 64e6;
const FORM = "expected a size of 64MB or more, such as 512MB or 8GB";

export const memoryLimit = z.string(FORM).transform((text, context) => {
  const [, count, unit = ""] = /^(\d{1,9}(?:\.\d+)?) ?([mgt]i?b)$/i.exec(text.trim()) ?? [];
  const bytes = Math.floor(Number(count) * UNITS[unit.toLowerCase()]);
  if (!(bytes >= LEAST_BYTES)) context.addIssue(FORM);
  return bytes;
});

export interface Ranks {
  count: number;
  /** How many values are less than `bound`. */
  countBelow(bound: number): number;
}

const PAGE_VALUES = 512;

/** Sorts a column's non-missing values and stores them on disk. Each query reads one page. */
export function storedRanks(spill: Spill, column: Float64Array): Ranks {
  const sorted = column.filter((value) => !Number.isNaN(value)).sort();
  return ranksIn(
    spill.keep(sorted),
    Float64Array.from(
      { length: Math.ceil(sorted.length / PAGE_VALUES) },
      (_, page) => sorted[page * PAGE_VALUES],
    ),
  );
}

/** This is separate from `storedRanks`, so that its closure does not keep the sorted values in memory. */
const ranksIn = (stored: Stored<Float64Array>, firsts: Float64Array): Ranks => ({
  count: stored.length,
  countBelow(bound) {
    const start = Math.max(0, countBelow(firsts, bound) - 1) * PAGE_VALUES;
    return start + countBelow(stored.subarray(start, start + PAGE_VALUES), bound);
  },
});
