/** The default sigmoid for secret-shared scores. */
import { sigmoid } from "@fedprep/core";
import type { Secret, Shares } from "@fedprep/device";

/**
 * Within ±`RANGE`, a polynomial of degree 95 approximates σ to 1e-5. It is evaluated in Chebyshev's basis, by the
 * baby-step giant-step method.
 */
export const RANGE = 24;
const [BABY_STEPS, GIANT_STEPS] = [8, 6];

/** The coefficients of (σ(RANGE·u) - ½) / u in Tₙ(2u² - 1), as a row of baby steps for each giant step. */
function chebyshevTable(): number[][] {
  const [terms, nodes] = [BABY_STEPS * GIANT_STEPS, 512];
  const angles = Array.from({ length: nodes }, (_, node) => (Math.PI * (node + 0.5)) / nodes);
  const values = angles.map((angle) => (sigmoid(RANGE * Math.cos(angle / 2)) - 0.5) / Math.cos(angle / 2));
  const series = Array.from(
    { length: terms },
    (_, n) =>
      ((n === 0 ? 1 : 2) / nodes) *
      values.reduce((sum, value, node) => sum + value * Math.cos(n * angles[node]), 0),
  );
  // Tₐ·T_b is half of Tₐ₊_b + Tₐ₋_b.
  for (let n = terms - 1; n > BABY_STEPS; n--) {
    if (n % BABY_STEPS === 0) continue;
    series[n - 2 * (n % BABY_STEPS)] -= series[n];
    series[n] *= 2;
  }
  // The coefficients are rounded, so that all parties have the same ones even if their Math.cos differs.
  const rounded = series.map((coefficient) => Math.round(coefficient * 2 ** 22) / 2 ** 22);
  return Array.from({ length: GIANT_STEPS }, (_, giant) =>
    rounded.slice(giant * BABY_STEPS, (giant + 1) * BABY_STEPS),
  );
}

/** Computes several elementwise products in one round. */
async function multiplyAll(shares: Shares, pairs: [Secret, Secret][], bound?: number): Promise<Secret[]> {
  const stack = (side: number): Secret => pairs[0][side].above(...pairs.slice(1).map((pair) => pair[side]));
  const all = await shares.multiply(stack(0), stack(1), bound);
  const { rows } = pairs[0][0];
  return pairs.map((_, index) => all.slice(index * rows, (index + 1) * rows));
}

/** The Chebyshev polynomials T₁ to T_most of a value within ±1. */
async function chebyshev(shares: Shares, first: Secret, most: number): Promise<Secret[]> {
  const found = [first.within(1.01)];
  while (found.length < most) {
    const top = found.length;
    const products = await multiplyAll(
      shares,
      found.slice(0, most - top).map((lower) => [found[top - 1], lower]),
    );
    for (const [index, product] of products.entries()) {
      const doubled = product.times(2);
      found.push(
        (index === top - 1 ? shares.shift(doubled, -1) : doubled.minus(found[top - index - 2])).within(1.01),
      );
    }
  }
  return found;
}

/** Computes σ(x) - ½ for scores within ±`RANGE`. */
export async function accurateSigmoid(shares: Shares, x: Secret): Promise<Secret> {
  const u = await shares.scale(x, 1 / RANGE);
  const babies = await chebyshev(
    shares,
    shares.shift((await shares.multiply(u, u)).times(2), -1),
    BABY_STEPS,
  );
  const giants = await chebyshev(shares, babies.pop()!, GIANT_STEPS - 1);
  const parts: Secret[] = [];
  for (const [constant, ...weights] of chebyshevTable())
    parts.push(shares.shift(await shares.weightedSum(babies, weights), constant));
  const products = await multiplyAll(
    shares,
    giants.map((giant, index) => [giant, parts[index + 1]]),
  );
  return shares.multiply(
    u,
    products.reduce((sum, product) => sum.plus(product), parts[0]),
  );
}
