/**
 * Ways to compute σ(x) - ½ for a secret-shared column of scores. Each assumes that the scores are within their
 * bound.
 */
import type { Secret, Shares } from "@fedprep/device";
import { RANGE, accurateSigmoid } from "./accurate-sigmoid.ts";
import type { SIGMOIDS } from "./options.ts";

/** A score that could be out of range is cut off at this size, give or take `CUT_SLACK`. */
const [CUT, CUT_SLACK] = [18, 4];
/** A score this close to where two pieces of an approximation meet may be given to the wrong piece. */
const SLACK = 2 ** -6;

/** The coefficients of x, x³, x⁵ and x⁷ in a polynomial that is within 3e-3 of σ(x) - ½ between -4 and 4. */
const LEAST_SQUARES_FIT = [0.2469133, -0.01744031, 9.464965e-4, -2.206473e-5];

/** Evaluates an odd polynomial, given its coefficients of x, x³, x⁵ and so on. */
async function odd(shares: Shares, x: Secret, coefficients: number[]): Promise<Secret> {
  const powers = [x];
  const square = coefficients.length > 1 ? await shares.multiply(x, x) : x;
  while (powers.length < coefficients.length) powers.push(await shares.multiply(powers.at(-1)!, square));
  return shares.weightedSum(powers, coefficients);
}

/**
 * For each edge, gives 1 where x is below it and 0 elsewhere. It drops the bits below `slack`, to make the
 * comparison cheap.
 */
async function below(shares: Shares, x: Secret, edges: number[], slack: number): Promise<Secret[]> {
  const bits = Math.max(0, Math.ceil(Math.log2(shares.parties / slack)));
  const [first, ...rest] = edges.map((edge) => shares.shift(x, -edge));
  const flags = await shares.isNegative(await shares.truncate(first.above(...rest), bits));
  return edges.map((_, index) => flags.slice(index * x.rows, (index + 1) * x.rows));
}

type Curve = (x: Secret) => Promise<Secret>;

/** Applies `inner` within ±`limit`, and outside it `outer`, or ±½ if there is none. Both curves must be 0 at 0. */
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

/** Computes x / 2(1 + |x|), by Newton's iteration for a reciprocal, starting from below. */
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

/** Computes x / 2√(1 + x²), by Newton's iteration for an inverse square root, starting from below. */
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
        ? accurateSigmoid(shares, x)
        : piecewise(shares, x, [CUT, CUT_SLACK], (inside) => accurateSigmoid(shares, inside)),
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
