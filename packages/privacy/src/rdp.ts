/** Rényi differential privacy: divergences add up at each order, and the best order gives the answer. */
import { type Step, type Target, worstLoss } from "./mechanisms.ts";
import { sampledGaussianRenyi } from "./sampled-gaussian.ts";
import { expRemainder, logAdd } from "./special.ts";

const range = (length: number, at: (index: number) => number): number[] =>
  Array.from({ length }, (_, i) => at(i));

/** Every order to 256, then ever wider steps to 16,384 for small epsilons. */
export const WHOLE_ORDERS = [
  ...range(255, (i) => i + 2),
  ...range(24, (i) => Math.round(2 ** (8.25 + i / 4))),
];

export const DEFAULT_ORDERS = [
  ...range(99, (i) => (11 + i) / 10).filter((order) => !Number.isInteger(order)),
  ...WHOLE_ORDERS,
];

/**
 * The Laplace mechanism's log moment (Mironov 2017, table II). The first form avoids cancellation, the second
 * overflow.
 */
function laplaceMoment(epsilon: number, order: number): number {
  const [up, down] = [order / (2 * order - 1), (order - 1) / (2 * order - 1)];
  return order * epsilon < 100
    ? Math.log1p(up * expRemainder((order - 1) * epsilon) + down * expRemainder(-order * epsilon))
    : logAdd(Math.log(up) + (order - 1) * epsilon, Math.log(down) - order * epsilon);
}

/** The log moment of randomised response, which is the worst case among mechanisms with this epsilon. */
function pureMoment(epsilon: number, order: number): number {
  const half = epsilon / 2;
  return order * epsilon < 100
    ? Math.log1p((2 * Math.sinh(order * half) * Math.sinh((order - 1) * half)) / Math.cosh(half))
    : logAdd((order - 1) * epsilon, -order * epsilon) - logAdd(0, -epsilon);
}

function oneRun(step: Step, orders: readonly number[]): number[] {
  if (step.type === "gaussian") return sampledGaussianRenyi(step.sampleRate, step.noise, orders);
  if (step.type === "discrete-gaussian")
    return orders.map((order) => (order * step.sensitivity ** 2) / (2 * step.variance));
  const moment = step.type === "laplace" ? laplaceMoment : pureMoment;
  return orders.map((order) => moment(worstLoss(step), order) / (order - 1));
}

/** The divergence of the whole list at each order, leaving aside the delta of a `dp` mechanism. */
export function composeRenyi(list: readonly Step[], orders: readonly number[]): number[] {
  const totals = orders.map(() => 0);
  for (const step of list)
    oneRun(step, orders).forEach((divergence, i) => (totals[i] += step.steps * divergence));
  return totals;
}

// Both conversions are those of Canonne, Kamath and Steinke 2020, helped at tiny divergences by the
// Bretagnolle-Huber bound on total variation.
const variation = (divergence: number): number => Math.sqrt(-Math.expm1(-divergence));

function epsilonAt(order: number, divergence: number, delta: number): number {
  // The added 1e-290 covers what the divergence may have lost to underflow.
  if (variation(divergence + 1e-290) < delta) return 0;
  return Math.max(0, divergence + Math.log1p(-1 / order) - (Math.log(delta) + Math.log(order)) / (order - 1));
}

function deltaAt(order: number, divergence: number, epsilon: number): number {
  const bound = Math.exp((order - 1) * (divergence - epsilon + Math.log1p(-1 / order))) / order;
  return Math.min(variation(divergence), Math.max(Number.MIN_VALUE, bound));
}

/**
 * Converts Rényi divergences to epsilon for the target's delta, or the reverse, and returns the best order
 * too.
 */
export function convertRenyi(
  orders: readonly number[],
  divergences: readonly number[],
  target: Target,
): { answer: number; order: number } {
  const answers = orders.map((order, i) =>
    target.delta === undefined
      ? deltaAt(order, divergences[i], target.epsilon)
      : epsilonAt(order, divergences[i], target.delta),
  );
  const answer = Math.min(...answers);
  return { answer, order: orders[answers.indexOf(answer)] };
}
