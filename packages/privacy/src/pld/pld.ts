/**
 * The privacy-loss-distribution accountant: delta(ε) = E[max(0, 1 - e^(ε - L))] for the total loss L.
 * The grid, the cut tails and the transform's rounding each move the answer only upward.
 */
import { type Step, type Target, sumOver } from "../mechanisms.ts";
import { convolve } from "./convolve.ts";
import type { Grid } from "./grid.ts";
import { type Direction, lossOf } from "./losses.ts";
import { type Part, chooseWindow } from "./window.ts";

const MOST_POINTS = 2 ** 18;
/** For a smaller delta, the relevant tail probabilities come close to underflow. */
const LEAST_DELTA = 1e-100;
/** Covers the rounding of the last sums. */
export const UPWARD = 1 + 1e-9;

/** The variance of a loss, measured in grid points. */
function variance({ mass }: Grid): number {
  const mean = mass.reduce((sum, p, i) => sum + p * i, 0);
  return mass.reduce((sum, p, i) => sum + p * (i - mean) ** 2, 0);
}

/** Computes the distribution of the total loss, or `undefined` if no grid of a practical size can hold it. */
function totalLoss(
  list: readonly Step[],
  direction: Direction,
  target: Target,
  negligible: number,
  most: number,
): (Grid & { spacing: number }) | undefined {
  const runs = sumOver(list, () => 1);
  const losses = list.map((step) => lossOf(step, direction, negligible / runs));
  const partsAt = (spacing: number): Part[] =>
    losses.map((loss, i) => ({ ...loss.onGrid(spacing), steps: list[i].steps }));
  const extent = Math.max(...losses.map(({ low, high }) => Math.max(high, 0) - Math.min(low, 0)));
  if (!(extent > 1e-100 && runs < 1e10)) return undefined;

  // The grid adds about spacing²/6 to each run's variance, so the spacing is kept small relative to the runs'
  // own spread.
  const finest = extent / (most / 4);
  let spacing = extent / 1024;
  let parts = partsAt(spacing);
  for (;;) {
    const spread = spacing * Math.sqrt(sumOver(parts, variance));
    const wanted = Math.max(finest, spread / Math.max(500, 12 * Math.sqrt(runs)));
    if (!(wanted < 0.7 * spacing)) break;
    parts = partsAt((spacing = wanted));
  }
  if (runs === 1) return { ...parts[0], spacing };
  for (let tries = 0; tries < 4; tries++) {
    const window = chooseWindow(parts, spacing, target);
    const points = window.high - window.low + 1;
    if (!(points > 0 && Number.isSafeInteger(window.high))) return undefined;
    if (points <= most) return { ...convolve(parts, window), spacing };
    parts = partsAt((spacing *= (1.1 * points) / most));
  }
  return undefined;
}

function deltaAt({ first, mass, infinite }: Grid, spacing: number, epsilon: number): number {
  // The window starts at or below epsilon, so it holds every loss that counts.
  return mass.reduce(
    (sum, p, i) => sum - p * Math.expm1(Math.min(0, epsilon - (first + i) * spacing)),
    infinite,
  );
}

/** Walks down the grid until delta is passed, and solves exactly between those two points. */
function epsilonAt({ first, mass, infinite }: Grid, spacing: number, delta: number): number {
  const allowed = delta / UPWARD - infinite;
  if (!(allowed > 0)) return Infinity;
  const gap = -Math.expm1(-spacing);
  let [above, spent] = [0, 0];
  for (let i = mass.length - 1; i > 0; i--) {
    above += mass[i];
    const next = spent + gap * (above - spent);
    if (!(next <= allowed))
      return (first + i) * spacing + Math.max(-spacing, Math.log1p(-(allowed - spent) / (above - spent)));
    spent = next;
  }
  return first * spacing;
}

/**
 * Computes epsilon for the target's delta, or the reverse. The result never exceeds `ceiling`, a looser bound
 * that is also returned when the grid cannot be used.
 */
export function pldBound(list: readonly Step[], target: Target, ceiling: number): number {
  const delta = target.delta ?? ceiling;
  if (ceiling === 0 || delta < LEAST_DELTA) return ceiling;
  // A ceiling on delta may be far above the true delta, so less mass is neglected in that case.
  const negligible = delta * (target.delta === undefined ? 1e-12 : 1e-4);
  // A long list gets fewer points, which bounds the time.
  const most = MOST_POINTS / 2 ** Math.max(0, Math.ceil(Math.log2(list.length / 8)));
  const answer = (direction: Direction, points: number): number => {
    const total = totalLoss(list, direction, target, negligible, points);
    if (total === undefined) return Infinity;
    return target.delta === undefined
      ? deltaAt(total, total.spacing, target.epsilon)
      : epsilonAt(total, total.spacing, delta);
  };
  let worst = answer("remove", most);
  // The two directions differ only under sampling. Adding a row usually costs less, which a coarse grid can
  // confirm.
  const asymmetric = list.some((step) => step.type === "gaussian" && step.sampleRate < 1);
  if (asymmetric && !(answer("add", most / 16) <= worst)) worst = Math.max(worst, answer("add", most));
  worst = UPWARD * Math.max(0, worst);
  return worst < ceiling ? worst : ceiling;
}
