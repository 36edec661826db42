/** The least Gaussian noise that meets a budget. */
import { FedprepError, strictObject } from "@fedprep/core";
import { type Method, compose } from "./compose.ts";
import { GDP_WARNING } from "./gdp.ts";
import { type Accountant, checked, parameter } from "./mechanisms.ts";
import { WHOLE_ORDERS } from "./rdp.ts";
import { MOST_NOISE, type Search, leastNoise } from "./search.ts";

export interface CalibrateOptions {
  epsilon: number;
  delta: number;
  /** Each row's chance of being sampled in a step. The default is 1. */
  sampleRate?: number;
  sampling?: "poisson" | "uniform";
  /** How many times the mechanism runs. The default is 1. */
  steps?: number;
  /** The accountant to use. The default is `pld`. */
  accountant?: Accountant;
  orders?: readonly number[];
}

export interface Calibration {
  /** The noise multiplier: the noise's standard deviation divided by the L2 sensitivity. */
  noise: number;
  accountant: Accountant;
  /** True for `gdp`, which may give too little noise. `warning` then explains this. */
  approximate: boolean;
  warning?: string;
}

const budget = {
  epsilon: parameter.magnitude,
  delta: parameter.positiveDelta,
  sampleRate: parameter.rate.default(1),
  steps: parameter.steps.default(1),
};

/** The least noise multiplier at which `account` stays within epsilon. */
export function calibrateNoise(options: CalibrateOptions): Calibration {
  const schema = strictObject({
    ...budget,
    sampling: parameter.sampling.default("poisson"),
    accountant: parameter.accountant.default("pld"),
    orders: parameter.orders.optional(),
  });
  const { epsilon, delta, accountant, orders, ...run } = checked(schema, options, "calibrateNoise");
  const solve = (method: Method, search: Search): number => {
    const cost = (noise: number): number =>
      compose([{ type: "gaussian", noise, ...run }], { delta }, method).answer;
    return leastNoise(cost, epsilon, search);
  };

  let noise = 0;
  if (run.steps > 0 && run.sampleRate > 0) {
    if (accountant === "pld") {
      // Each evaluation of pld is slow, so the search starts from a rough answer by rdp.
      const guess = Math.min(MOST_NOISE, solve({ accountant: "rdp" }, { guess: 1, tolerance: 0.02 }));
      noise = solve({ accountant, orders }, { guess, tolerance: 5e-4, patience: 10 });
    } else noise = solve({ accountant, orders }, { guess: 1, tolerance: 1e-9 });
  }
  if (noise === Infinity)
    throw new FedprepError("bad-call", `by the ${accountant} accountant, no noise meets epsilon ${epsilon}`, {
      hint: `Ask for a larger epsilon or delta${orders ? ", or allow higher orders" : ""}.`,
    });
  const approximate = accountant === "gdp";
  return { noise, accountant, approximate, ...(approximate && { warning: GDP_WARNING }) };
}

/**
 * The noise multiplier for DP-SGD with Poisson sampling and discrete Gaussian noise, when a row is added or
 * removed. Each row must add a vector of integers, of L2 norm at most C after any rounding, and each
 * coordinate of the sum gets a variance of (multiplier · C)². The sample, and its size, must stay secret.
 *
 * Only integer orders are used. At those, the divergence on removing a row expands into integer moments of
 * the likelihood ratio, which for an integer shift equal the continuous Gaussian's. Adding a row costs no
 * more: x → shift - x swaps the two distributions, which is the property that the proof in Mironov, Talwar
 * and Zhang 2019 relies on.
 */
export function discreteSgdNoise(options: {
  epsilon: number;
  delta: number;
  sampleRate: number;
  steps: number;
}): number {
  const given = checked(strictObject(budget), options, "discreteSgdNoise");
  return calibrateNoise({ ...given, accountant: "rdp", orders: WHOLE_ORDERS }).noise;
}
