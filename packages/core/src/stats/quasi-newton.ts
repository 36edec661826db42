/**
 * BFGS for a convex function whose gradients no one sees. Every vector that it needs is a weighted
 * sum of the gradients so far, so it works on those weights and the gradients' inner products alone.
 * It uses only correctly rounded arithmetic, so every party takes the same steps.
 */

/** A vector, as its weight on each gradient so far. */
export type Blend = number[];

export interface Descent {
  /**
   * Computes the next gradient, at `point`. Returns its inner products with all gradients so far, itself
   * last.
   */
  evaluate(point: Blend, length: number): Promise<number[]>;
  /** The first step size. It must be at most the inverse of the largest curvature. */
  firstStep: number;
  /** The search has converged when a step would lower the loss by less than half of this. */
  tolerance: number;
  /**
   * The curvature in a direction that no step has explored may be this many times smaller than 1 /
   * `firstStep`.
   */
  hidden: number;
  /** The smallest squared norm of a gradient that can be distinguished from rounding error. */
  resolution: number;
  /** For least squares, twice the loss at the start. The tolerance then shrinks with the loss. */
  squares?: number;
  /** A curvature below this means that the minimum is not unique. */
  flat: number;
  /** The largest norm of any point that is tried. */
  farthest: number;
  epochs: number;
}

export interface Minimum {
  point: Blend;
  epochs: number;
  outcome: "converged" | "flat" | "unfinished";
  /** For least squares, the share of the first loss that is left. Otherwise 1. */
  left: number;
}

const add = (base: Blend, factor: number, other: Blend): Blend =>
  Array.from(
    { length: Math.max(base.length, other.length) },
    (_, at) => (base[at] ?? 0) + factor * (other[at] ?? 0),
  );

export async function minimise(descent: Descent): Promise<Minimum> {
  const products: number[][] = [];
  const inner = (left: Blend, right: Blend): number =>
    left.reduce(
      (sum, a, i) =>
        a === 0
          ? sum
          : right.reduce((row, b, j) => row + a * b * products[Math.max(i, j)][Math.min(i, j)], sum),
      0,
    );
  const lengthOf = (vector: Blend): number => Math.sqrt(Math.max(0, inner(vector, vector)));
  const gradientAt = async (point: Blend): Promise<Blend> => {
    products.push(await descent.evaluate(point, lengthOf(point)));
    return products.map((_, at) => Number(at === products.length - 1));
  };

  const pairs: { step: Blend; change: Blend; curvature: number }[] = [];
  const newtonStep = (gradient: Blend): Blend => {
    let step = add([], -1, gradient);
    const shares = pairs.toReversed().map(({ step: earlier, change, curvature }) => {
      const share = inner(earlier, step) / curvature;
      step = add(step, -share, change);
      return share;
    });
    const last = pairs.at(-1);
    step = add([], last ? last.curvature / inner(last.change, last.change) : descent.firstStep, step);
    for (const { step: earlier, change, curvature } of pairs)
      step = add(step, shares.pop()! - inner(change, step) / curvature, earlier);
    return step;
  };

  let point: Blend = [];
  let gradient = await gradientAt(point);
  const firstLength = descent.firstStep * lengthOf(gradient);
  let left = 1;
  const result = (outcome: Minimum["outcome"]): Minimum => ({
    point,
    epochs: products.length,
    outcome,
    left,
  });
  for (let caution = 1; ;) {
    const full = newtonStep(gradient);
    const gain = -inner(gradient, full);
    const slope = inner(gradient, gradient);
    left = descent.squares === undefined ? 1 : 1 + inner(point, add(gradient, 1, [1])) / descent.squares;
    const mostGain = Math.max(gain, slope * descent.firstStep * descent.hidden);
    if (!(gain > 0 && slope > descent.resolution && mostGain > descent.tolerance * left)) {
      const bends = pairs.map(({ step, curvature }) => curvature / inner(step, step));
      return result(bends.slice(-3).some((bend) => bend < descent.flat) ? "flat" : "converged");
    }
    if (products.length >= descent.epochs) return result("unfinished");
    // Where the curvature is slight, a full step could leap far past the minimum.
    const step = add(
      [],
      caution * Math.min(1, (3 * Math.max(firstLength, lengthOf(point))) / lengthOf(full)),
      full,
    );
    const trial = add(point, 1, step);
    if (lengthOf(trial) > descent.farthest) return result("flat");
    const next = await gradientAt(trial);
    const [before, after] = [inner(gradient, step), inner(next, step)];
    if (after > before) pairs.push({ step, change: add(next, -1, gradient), curvature: after - before });
    if (after > -before / 2) caution /= 2;
    else [point, gradient, caution] = [trial, next, 1];
  }
}
