/** Gaussian differential privacy (Dong, Roth and Su 2019; Bu, Dong, Long and Su 2020). */
import type { GaussianStep, Target } from "./mechanisms.ts";
import { boundary } from "./search.ts";
import { mills, normalDensity, normalTail } from "./special.ts";

export const GDP_WARNING =
  "GDP is an approximation that can understate epsilon and delta. For a guarantee, use the pld or rdp accountant.";

/** One step's contribution to mu squared, by a central limit theorem. It is accurate only for many steps. */
export function muSquared({ noise, sampleRate, sampling }: GaussianStep): number {
  const s = 1 / noise;
  const growth = Math.expm1(s * s);
  if (growth === Infinity) return Infinity;
  if (sampling === "poisson") return sampleRate * growth * sampleRate;
  // The three terms cancel for small s, where the first term of their series is the more accurate.
  const rest = s < 1e-3 ? (-normalDensity(0) * s ** 3) / 2 : 3 * normalTail(s / 2) - normalTail(1.5 * s) - 1;
  return 2 * sampleRate * (growth * normalTail(-1.5 * s) + rest) * sampleRate;
}

/** Φ(-ε/μ + μ/2) - e^ε Φ(-ε/μ - μ/2), by way of Mills' ratio so that e^ε never overflows. */
function gdpDelta(mu: number, epsilon: number): number {
  const middle = epsilon / mu;
  const low = middle - mu / 2;
  if (low > 40) return 0;
  // For tiny mu the difference is lost to rounding, so its derivative is used instead.
  if (mu < 1e-4) return normalDensity(low) * mu * (1 - middle * mills(middle));
  const high = mills(middle + mu / 2);
  return low < 0 ? normalTail(low) - normalDensity(low) * high : normalDensity(low) * (mills(low) - high);
}

/** Converts mu-GDP to epsilon for the target's delta, or the reverse. The conversion itself is exact. */
export function convertGdp(mu: number, { epsilon, delta }: Target): number {
  if (mu === 0) return 0;
  if (mu === Infinity) return delta === undefined ? 1 : Infinity;
  if (delta === undefined) return Math.max(Number.MIN_VALUE, gdpDelta(mu, epsilon));
  if (delta === 0) return Infinity;
  const holds = (candidate: number): boolean => gdpDelta(mu, candidate) <= delta;
  return holds(0) ? 0 : boundary(holds, mu * (mu / 2 + 40), 0);
}
