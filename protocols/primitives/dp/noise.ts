/**
 * The Gaussian mechanism for one step, which spends its guarantee in shares.
 *
 * The argument: (ε, δ) follows from ρ-zCDP for the ρ of `zcdpFor`. A vector that one row moves by at
 * most Δ, under discrete Gaussian noise of variance Δ²/2sρ, costs sρ, and costs add up even where each
 * release depends on the earlier ones. Where parties each add a part, the parts of those outside the
 * coalition make up that variance. Values are whole multiples of 1/UNIT, and on so fine a grid a sum
 * of discrete Gaussians is one, to within nothing that a double can hold.
 */
import { FedprepError, unflatten } from "@fedprep/core";
import { discreteGaussian, zcdpFor } from "@fedprep/privacy";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Dp, honestParties } from "./option.ts";

export const UNIT = 2 ** 20;
/** In units of the grid. `gaussianSumSlack` is 0 from here on. */
const LEAST_VARIANCE = 100;
const BATCH = 1 << 15;

/** Adds this party's part of noise that has at least `variance` among `honest` parties. */
export async function withNoise(
  context: Context,
  values: readonly number[],
  variance: number,
  honest: number,
): Promise<number[]> {
  if (!values.every((value) => Number.isSafeInteger(value * UNIT)))
    throw new FedprepError("internal", "a value to be noised is off the grid");
  // Rounded up, since a variance that fell short would break the guarantee.
  const own = Math.max(LEAST_VARIANCE, ((variance * UNIT ** 2) / honest) * (1 + 1e-12));
  const batches = Array.from({ length: Math.ceil(values.length / BATCH) }, (_, batch) =>
    values.slice(batch * BATCH, (batch + 1) * BATCH),
  );
  const noised = await mapPausing(context, batches, (batch) =>
    discreteGaussian(own, batch.length).map((noise, at) => Number(BigInt(batch[at] * UNIT) + noise) / UNIT),
  );
  return noised.flat();
}

export class Noise {
  /** The standard deviation of the noise in the last release. */
  deviation = 0;
  readonly #context: Context;
  readonly #rho: number;
  readonly #honest: number;
  #spent = 0;

  /** `context` is among the parties whose figures are summed, which may be one. */
  constructor(context: Context, dp: Dp) {
    this.#context = context;
    this.#rho = zcdpFor({ epsilon: dp.epsilon, delta: dp.delta });
    this.#honest = honestParties(context.job, dp);
  }

  /** The share of the guarantee that has not been spent. */
  get left(): number {
    return 1 - this.#spent;
  }

  /**
   * Noisy sums over all parties. `squaredSensitivity` bounds the sum of the squares by which one row
   * changes all the lists.
   */
  async release(
    lists: readonly (readonly number[])[],
    share: number,
    squaredSensitivity: number,
  ): Promise<number[][]> {
    const context = this.#context;
    if (!(share > 0) || (this.#spent += share) > 1 + 1e-13)
      throw new FedprepError("internal", "a step overspent its guarantee");
    const variance = squaredSensitivity / (2 * share * this.#rho);
    this.deviation = Math.sqrt((variance * context.parties.all.length) / this.#honest);
    const sums = await context.devices.sumReals(
      "noisy-sums",
      await withNoise(context, lists.flat(), variance, this.#honest),
    );
    return unflatten(
      sums,
      lists.map(({ length }) => length),
    );
  }

  /** Counts in which each row is once per list, as whole numbers from 0. */
  async counts(lists: readonly (readonly number[])[], share = this.left): Promise<number[][]> {
    return (await this.release(lists, share, lists.length)).map((list) =>
      list.map((count) => Math.max(0, Math.round(count))),
    );
  }
}
