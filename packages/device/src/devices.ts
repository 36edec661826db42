import { sortPresent } from "@fedprep/core";
import { sumCounts } from "./aggregate.ts";
import { type BinnedColumn, requestLabelSums, serveLabelSums } from "./he/label-sums.ts";
import { type Intersection, intersect } from "./intersect/intersect.ts";
import type { Progress, Runtime } from "./runtime.ts";

/** Below this many values, handing a sort to a thread costs more than it frees. */
const WORTH_A_THREAD = 100_000;

/** What an op can compute with. Whatever opens a value takes the disclosure that declares it. */
export interface Devices {
  sumCounts(disclosure: string, counts: readonly number[]): Promise<number[]>;
  intersect(intersection: Intersection): Promise<number[]>;
  requestLabelSums(holder: string, labels: Uint8Array, bins: number, progress?: Progress): Promise<number[]>;
  serveLabelSums(disclosure: string, labelHolder: string, columns: readonly BinnedColumn[]): Promise<void>;
  /** Local: the non-missing values, sorted. */
  sort(values: Float64Array): Promise<Float64Array>;
  /** Local: the positions of distinct keys, in the keys' order. */
  orderOf(keys: string[]): Promise<Uint32Array>;
}

export function createDevices(runtime: Runtime): Devices {
  const { workers } = runtime;
  return {
    sumCounts: (...args) => sumCounts(runtime, ...args),
    intersect: (...args) => intersect(runtime, ...args),
    requestLabelSums: (...args) => requestLabelSums(runtime, ...args),
    serveLabelSums: (...args) => serveLabelSums(runtime, ...args),
    sort: async (values) =>
      values.length < WORTH_A_THREAD ? sortPresent(values.slice()) : workers.run("sortPresent", values),
    orderOf: (keys) => workers.run("orderOf", keys),
  };
}
