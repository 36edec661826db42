import { sumCounts, sumReals, sumTo } from "./aggregate/sums.ts";
import { type BinnedColumn, requestLabelSums, serveLabelSums } from "./he/label-sums.ts";
import { Projection } from "./he/projection.ts";
import { type Comparison, allEqual } from "./intersect/equal.ts";
import { type Intersection, intersect } from "./intersect/intersect.ts";
import { intersectByTags } from "./intersect/tags.ts";
import { type Local, createLocal } from "./local.ts";
import type { Progress, Runtime } from "./runtime.ts";
import type { Columns } from "./shares/gram.ts";
import { type Precision, Shares } from "./shares/shares.ts";

/**
 * The computations available to an op. A method that reveals a value takes the name of the disclosure that
 * declares it.
 */
export interface Devices extends Local {
  sumCounts(disclosure: string, counts: readonly number[]): Promise<number[]>;
  sumReals(disclosure: string, values: ArrayLike<number>): Promise<number[]>;
  sumTo(disclosure: string, learner: string, values: Float64Array): Promise<Float64Array | undefined>;
  /** Privately tests whether the comparison's members all hold the same item. Other parties take no part. */
  allEqual(comparison: Comparison): Promise<boolean>;
  /**
   * Privately intersects all parties' lists. If the job has a helper it is used, and only it learns the
   * lists' sizes.
   */
  intersectAll(intersection: Omit<Intersection, "members">): Promise<Uint32Array>;
  requestLabelSums(holder: string, labels: Uint8Array, bins: number, progress?: Progress): Promise<number[]>;
  serveLabelSums(disclosure: string, labelHolder: string, columns: readonly BinnedColumn[]): Promise<void>;
  projection(holder: string, columns: Columns): Projection;
  /** Starts a computation on secret shares. It needs two or more parties. */
  shares(precision: Precision): Shares;
}

export function createDevices(runtime: Runtime): Devices {
  const { helper, parties: members } = runtime;
  return {
    ...createLocal(runtime.workers),
    sumCounts: (...args) => sumCounts(runtime, ...args),
    sumReals: (...args) => sumReals(runtime, ...args),
    sumTo: (...args) => sumTo(runtime, ...args),
    projection: (...args) => new Projection(runtime, ...args),
    allEqual: (...args) => allEqual(runtime, ...args),
    intersectAll: (rest) =>
      helper
        ? intersectByTags(runtime, helper, { members, ...rest })
        : intersect(runtime, { members, ...rest }),
    requestLabelSums: (...args) => requestLabelSums(runtime, ...args),
    serveLabelSums: (...args) => serveLabelSums(runtime, ...args),
    shares: (precision) => new Shares(runtime, precision),
  };
}
