/**
 * The Gaussian mechanism for one step, which spends its privacy budget in shares.
 *
 * The argument: (ε, δ) follows from ρ-zCDP for the ρ of `zcdpFor`. If one row moves a vector by at most Δ,
 * releasing it with discrete Gaussian noise of variance Δ²/2sρ costs sρ. These costs add up, even where each
 * release depends on the earlier ones. Where every party adds some of the noise, the parties outside the coalition
 * alone supply that variance. Values are whole multiples of 1/UNIT. On so fine a grid, a sum of discrete Gaussians
 * differs from a discrete Gaussian by less than a double can represent.
 */
import { FedprepError, unflatten } from "@fedprep/core";
import { discreteGaussian, zcdpFor } from "@fedprep/privacy";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Dp, honestParties } from "./option.ts";

/** The number of grid points per unit. A value must lie on the grid before noise is added to it. */
export const UNIT = 2 ** 20;
/** The least variance of one party's noise, in grid units. At or above it, `gaussianSumSlack` is 0. */
const LEAST_VARIANCE = 100;
const BATCH = 1 << 15;

/** Adds this party's part of the noise. The parts of any `honest` parties together have at least `variance`. */
export async function withNoise(
  context: Context,
  values: readonly number[],
  variance: number,
  honest: number,
): Promise<number[]> {
  if (!values.every((value) => Number.isSafeInteger(value * UNIT)))
    throw new FedprepError("internal", "a value to be noised is off the grid");
  // The variance is rounded up, since too small a one would break the guarantee.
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

  /** `context` must connect the parties whose figures are summed. That may be this party alone. */
  constructor(context: Context, dp: Dp) {
    this.#context = context;
    this.#rho = zcdpFor({ epsilon: dp.epsilon, delta: dp.delta });
    this.#honest = honestParties(context.job, dp);
  }

  /** The share of the step's budget that has not been spent. */
  get left(): number {
    return 1 - this.#spent;
  }

  /**
   * Spends `share` of the budget on noisy sums over all parties. `squaredSensitivity` bounds the sum of the
   * squared changes that one row makes to all the lists.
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

  /** Releases lists of counts, where a row is counted once in each list. The results are whole and not negative. */
  async counts(lists: readonly (readonly number[])[], share = this.left): Promise<number[][]> {
    return (await this.release(lists, share, lists.length)).map((list) =>
      list.map((count) => Math.max(0, Math.round(count))),
    );
  }
}
