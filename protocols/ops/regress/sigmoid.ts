/** Ways to get σ(x) - ½ for a shared column of scores. Each relies on the scores' bound being true. */
import { sigmoid } from "@fedprep/core";
import type { Secret, Shares } from "@fedprep/device";
import type { SIGMOIDS } from "./options.ts";

/**
 * σ is a polynomial of degree 95 within ±`RANGE`, to 1e-5: baby steps times giant steps, in Chebyshev's
 * basis.
 */
const [RANGE, BABY_STEPS, GIANT_STEPS] = [24, 8, 6];
/** Where a score that could be out of range is cut off, give or take `CUT_SLACK`. */
const [CUT, CUT_SLACK] = [18, 4];
/** Where the pieces of an approximation meet, a score may be misplaced by this much. */
const SLACK = 2 ** -6;

/** Of σ(x) - ½ within ±4, to 3e-3. */
const LEAST_SQUARES_FIT = [0.2469133, -0.01744031, 9.464965e-4, -2.206473e-5];

/** Of (σ(RANGE·u) - ½) / u in Tₙ(2u² - 1), as a row of baby steps for each giant step. */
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
  // Rounded, so that all parties have the same numbers whatever their Math.cos.
  const rounded = series.map((coefficient) => Math.round(coefficient * 2 ** 22) / 2 ** 22);
  return Array.from({ length: GIANT_STEPS }, (_, giant) =>
    rounded.slice(giant * BABY_STEPS, (giant + 1) * BABY_STEPS),
  );
}

/** Several products in one round. */
async function multiplyAll(shares: Shares, pairs: [Secret, Secret][], bound?: number): Promise<Secret[]> {
  const stack = (side: number): Secret => pairs[0][side].above(...pairs.slice(1).map((pair) => pair[side]));
  const [all, { rows }] = [await shares.multiply(stack(0), stack(1), bound), pairs[0][0]];
  return pairs.map((_, index) => all.slice(index * rows, (index + 1) * rows));
}

/** T₁ to T_most of a value within ±1. */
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

async function accurate(shares: Shares, x: Secret): Promise<Secret> {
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

/** The coefficients are those of x, x³, x⁵ and so on. */
async function odd(shares: Shares, x: Secret, coefficients: number[]): Promise<Secret> {
  const powers = [x];
  const square = coefficients.length > 1 ? await shares.multiply(x, x) : x;
  while (powers.length < coefficients.length) powers.push(await shares.multiply(powers.at(-1)!, square));
  return shares.weightedSum(powers, coefficients);
}

/** 1 where x is below `edge`, for each edge. Few bits make a comparison cheap. */
async function below(shares: Shares, x: Secret, edges: number[], slack: number): Promise<Secret[]> {
  const bits = Math.max(0, Math.ceil(Math.log2(shares.parties / slack)));
  const [first, ...rest] = edges.map((edge) => shares.shift(x, -edge));
  const flags = await shares.isNegative(await shares.truncate(first.above(...rest), bits));
  return edges.map((_, index) => flags.slice(index * x.rows, (index + 1) * x.rows));
}

type Curve = (x: Secret) => Promise<Secret>;

/** Both curves must be 0 at 0. Without `outer`, it is ±½ outside the limit. */
async function piecewise(
  shares: Shares,
  x: Secret,
  [limit, slack]: [number, number],
  inner: Curve,
  outer?: Curve,
): Promise<Secret> {
  if (x.bound <= limit) return inner(x);
  const [low, notHigh] = await below(shares, x, [-limit, limit], slack);
  const inside = (await shares.multiply(x, notHigh.minus(low).within(1))).within(limit + slack);
  const outside = await (outer?.(x.minus(inside).within(x.bound)) ??
    shares.scale(shares.shift(notHigh.plus(low).times(-1), 1), 0.5));
  return (await inner(inside)).plus(outside);
}

/** x / 2(1 + |x|), by Newton's iteration for a reciprocal from below. */
async function dataflow(shares: Shares, x: Secret): Promise<Secret> {
  const [negative] = await below(shares, x, [0], SLACK);
  const divisor = shares.shift(x.minus((await shares.multiply(x, negative)).times(2)), 1);
  const doublings = Math.ceil(Math.log2(x.bound + 1));
  let inverse = shares.constant(x.rows, 1, () => 2 ** -doublings);
  for (let round = 0; round < doublings + 4; round++)
    inverse = await shares.multiply(
      inverse,
      shares.shift((await shares.multiply(divisor, inverse, 2)).times(-1), 2),
      2,
    );
  return shares.scale(await shares.multiply(x, inverse, 2), 0.5);
}

/** x / 2√(1 + x²), likewise. */
async function squareRoot(shares: Shares, x: Secret): Promise<Secret> {
  const square = shares.shift(await shares.multiply(x, x), 1);
  const doublings = Math.ceil(Math.log2(x.bound + 1));
  let inverse = shares.constant(x.rows, 1, () => 2 ** -doublings);
  for (let round = 0; round < 2 * doublings + 4; round++) {
    const nearOne = await shares.multiply(await shares.multiply(square, inverse, x.bound + 2), inverse, 2);
    inverse = await shares.scale(await shares.multiply(inverse, shares.shift(nearOne.times(-1), 3), 3), 0.5);
  }
  return shares.scale(await shares.multiply(x, inverse, 2), 0.5);
}

export async function centredSigmoid(
  shares: Shares,
  kind: (typeof SIGMOIDS)[number],
  x: Secret,
): Promise<Secret> {
  const polynomial = (limit: number, coefficients: number[], outer?: Curve): Promise<Secret> =>
    piecewise(shares, x, [limit, SLACK], (inside) => odd(shares, inside, coefficients), outer);
  const curves = {
    real: () =>
      x.bound <= RANGE
        ? accurate(shares, x)
        : piecewise(shares, x, [CUT, CUT_SLACK], (inside) => accurate(shares, inside)),
    t1: () => polynomial(2, [1 / 4]),
    t3: () => polynomial(2, [1 / 4, -1 / 48]),
    t5: () => polynomial(2.486, [1 / 4, -1 / 48, 1 / 480]),
    seg3: () => polynomial(4, [1 / 8]),
    df: () => dataflow(shares, x),
    sr: () => squareRoot(shares, x),
    mix: () => polynomial(4, LEAST_SQUARES_FIT, (outside) => squareRoot(shares, outside)),
  };
  return (await curves[kind]()).within(0.6);
}
