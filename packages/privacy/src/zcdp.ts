/** Zero-concentrated DP: a divergence of at most rho times the order, at every order. Rhos add up. */
import { strictObject } from "@fedprep/core";
import { z } from "zod";
import { checked, parameter } from "./mechanisms.ts";
import { boundary } from "./search.ts";

function epsilonOf(rho: number, delta: number): number {
  if (rho === 0) return 0;
  const logInverseDelta = -Math.log(delta);
  // The best order is 1 + t, where the derivative vanishes. Any other would still be sound.
  const t = boundary(
    (t) => rho * t * t + Math.log1p(t) >= logInverseDelta,
    Math.sqrt(logInverseDelta) / Math.sqrt(rho),
    0,
  );
  const cost = rho * (1 + t) + logInverseDelta / t;
  const saving = Math.log1p(1 / t) + Math.log1p(t) / t;
  // The last term is a margin that exceeds any rounding error.
  return Math.max(0, cost - saving + 1e-14 * (cost + saving));
}

/** The epsilon that rho-zCDP implies at delta (Canonne, Kamath and Steinke 2020), erring upward. */
export function zcdpEpsilon(rho: number, delta: number): number {
  checked(z.number().min(0).max(1e100), rho, "rho");
  return epsilonOf(rho, checked(parameter.positiveDelta, delta, "delta"));
}

/** The largest rho for which `zcdpEpsilon` at this delta is at most this epsilon. */
export function zcdpFor(options: { epsilon: number; delta: number }): number {
  const schema = strictObject({ epsilon: parameter.epsilon, delta: parameter.positiveDelta });
  const { epsilon, delta } = checked(schema, options, "zcdpFor");
  // No delta below 1 that a double can hold makes epsilon less than rho - 37.
  return boundary((rho) => epsilonOf(rho, delta) <= epsilon, 0, epsilon + 40);
}

/**
 * How far a sum of `terms` independent discrete Gaussians, each of parameter `variance`, is from a single
 * one of parameter `terms * variance`, over `dimensions` independent coordinates. This is τ·d in Kairouz,
 * Liu and Steinke 2021. With s the result:
 *
 * - Every outcome's probability is within a factor e^(s/2) of the single one's, either way.
 * - So whatever is (ε, δ)-DP with the single one is (ε + s, δ·e^(s/2))-DP with the sum. That holds under
 *   sampling and adaptive composition too, if `dimensions` counts every coordinate of every release.
 * - By that paper, one unsampled release of whole numbers that is ρ-zCDP with the single one is
 *   (ρ + s)-zCDP with the sum.
 *
 * It is 0 for one term, and underflows to 0 from a variance of about 76.
 */
export function gaussianSumSlack(variance: number, terms: number, dimensions: number): number {
  checked(z.int().min(1).max(1e6), terms, "terms");
  checked(parameter.steps, dimensions, "dimensions");
  // The theorem requires a variance of at least 1/4.
  checked(terms === 1 ? parameter.magnitude : z.number().min(0.25), variance, "variance");
  let sum = 0;
  for (let k = 1; k < terms; k++) sum += Math.exp((-2 * Math.PI ** 2 * variance * k) / (k + 1));
  return 10 * sum * dimensions;
}
