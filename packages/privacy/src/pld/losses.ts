/** The privacy loss of each mechanism, for its worst pair of neighbouring inputs. */
import { type Step, worstLoss } from "../mechanisms.ts";
import { sampledLoss } from "../sampled-gaussian.ts";
import { normalReach, normalTail } from "../special.ts";
import { type Loss, type Tails, lossFromAtoms, lossFromTails } from "./grid.ts";

/** Whether the second of the neighbouring tables has one row fewer or one more. */
export type Direction = "remove" | "add";

const MOST_ATOMS = 100_000;
const ALL_ABOVE: Tails = { pAbove: 1, pBelow: 0, qAbove: 1, qBelow: 0 };
const ALL_BELOW: Tails = { pAbove: 0, pBelow: 1, qAbove: 0, qBelow: 1 };

/** P is N(0, 1) mixed with N(mu, 1) at the rate, and Q is N(0, 1). */
function gaussianTails(mu: number, rate: number, loss: number): Tails {
  let unsampled = loss;
  if (rate < 1) {
    const ratio = Math.expm1(loss) / rate;
    if (ratio <= -1) return ALL_ABOVE;
    unsampled = ratio < Infinity ? Math.log1p(ratio) : loss + Math.log(-Math.expm1(-loss)) - Math.log(rate);
  }
  const z = unsampled / mu + mu / 2;
  const absent = normalTail(Math.abs(z));
  const present = normalTail(Math.abs(z - mu));
  const qAbove = z > 0 ? absent : 1 - absent;
  const qBelow = z > 0 ? 1 - absent : absent;
  return {
    pAbove: (1 - rate) * qAbove + rate * (z > mu ? present : 1 - present),
    pBelow: (1 - rate) * qBelow + rate * (z > mu ? 1 - present : present),
    qAbove,
    qBelow,
  };
}

function gaussian(mu: number, rate: number, direction: Direction, cut: number): Loss {
  const at = (z: number): number => sampledLoss(rate, mu * (z - mu / 2));
  const reach = normalReach(cut);
  if (direction === "remove" || rate === 1) {
    const high = at(Math.max(reach, mu + normalReach(Math.min(1, cut / rate))));
    return lossFromTails(at(rate === 1 ? mu - reach : -reach), high, (loss) => gaussianTails(mu, rate, loss));
  }
  // When a row is added, the long tail is the low one, which is harmless and can be cut short.
  return lossFromTails(Math.min(0, -at(6)), Math.max(0, -at(-reach)), (loss) => {
    const { pAbove, pBelow, qAbove, qBelow } = gaussianTails(mu, rate, -loss);
    return { pAbove: qBelow, pBelow: qAbove, qAbove: pBelow, qBelow: pAbove };
  });
}

function laplaceTails(epsilon: number, loss: number): Tails {
  if (loss < -epsilon) return ALL_ABOVE;
  if (loss >= epsilon) return ALL_BELOW;
  const [pBelow, qAbove] = [Math.exp((loss - epsilon) / 2) / 2, Math.exp((-loss - epsilon) / 2) / 2];
  return { pAbove: 1 - pBelow, pBelow, qAbove, qBelow: 1 - qAbove };
}

/**
 * Bounds the loss of discrete noise that has too many values to list. Such noise can be coupled to lie within
 * 1 of its continuous counterpart, so its loss is at most the continuous loss plus `shift`.
 */
function shifted(low: number, high: number, shift: number, tailsAt: (loss: number) => Tails): Loss {
  const weight = Math.exp(-shift);
  return lossFromTails(low + shift, high + shift, (loss) => {
    const tails = tailsAt(loss - shift);
    // After weighting, Q's tails no longer sum to 1, but their differences still agree.
    return { ...tails, qAbove: weight * tails.qAbove, qBelow: weight * tails.qBelow };
  });
}

function discreteLaplace(scale: number, sensitivity: number): Loss {
  const epsilon = sensitivity / scale;
  if (sensitivity > MOST_ATOMS)
    return shifted(-epsilon, epsilon, 2 / scale, (loss) => laplaceTails(epsilon, loss));
  // Noise of at most 0 gives the highest loss, and of at least the sensitivity the lowest.
  const chances = Float64Array.from({ length: sensitivity + 1 }, (_, x) => {
    const atLeast = Math.exp(-x / scale) / (1 + Math.exp(-1 / scale));
    return x === 0 || x === sensitivity ? atLeast : -atLeast * Math.expm1(-1 / scale);
  });
  return lossFromAtoms(-epsilon, epsilon, chances);
}

function discreteGaussian(variance: number, sensitivity: number, cut: number): Loss {
  const [sigma, reach] = [Math.sqrt(variance), normalReach(cut / 2)];
  const at = (x: number): number => (sensitivity * (sensitivity / 2 - x)) / variance;
  const most = Math.ceil(reach * sigma);
  if (2 * most > MOST_ATOMS)
    return shifted(at(most), at(-most), sensitivity / variance, (loss) =>
      gaussianTails(sensitivity / sigma, 1, loss),
    );
  const weights = Float64Array.from({ length: 2 * most + 1 }, (_, i) =>
    Math.exp(-((i - most) ** 2) / (2 * variance)),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  return lossFromAtoms(
    at(most),
    at(-most),
    weights.map((weight) => weight / total),
    cut,
  );
}

/**
 * One run's privacy loss. At most `cut` of the probability counts as infinite loss. A `dp` mechanism's delta
 * is ignored.
 */
export function lossOf(step: Step, direction: Direction, cut: number): Loss {
  const epsilon = worstLoss(step);
  switch (step.type) {
    case "gaussian":
      return gaussian(1 / step.noise, step.sampleRate, direction, cut);
    case "laplace":
      return lossFromTails(-epsilon, epsilon, (loss) => laplaceTails(epsilon, loss));
    case "discrete-laplace":
      return discreteLaplace(step.scale, step.sensitivity);
    case "discrete-gaussian":
      return discreteGaussian(step.variance, step.sensitivity, cut);
    case "dp":
      // Randomised response, the worst case (Kairouz, Oh and Viswanath 2015).
      return lossFromAtoms(-epsilon, epsilon, [1 / (1 + Math.exp(-epsilon)), 1 / (1 + Math.exp(epsilon))]);
  }
}
