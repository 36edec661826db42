/** Special functions that keep their relative accuracy in the tails, which determine delta. */

export const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** log(e^a + e^b). */
export function logAdd(a: number, b: number): number {
  const most = Math.max(a, b);
  return Number.isFinite(most) ? most + Math.log1p(Math.exp(-Math.abs(a - b))) : most;
}

export function logSum(logs: Float64Array): number {
  let [most, sum] = [-Infinity, 0];
  for (const log of logs) if (log > most) most = log;
  if (!Number.isFinite(most)) return most;
  for (const log of logs) if (log > most - 50) sum += Math.exp(log - most);
  return most + Math.log(sum);
}

/** log(e^x - 1), for x of at least 0. */
export function logExpm1(x: number): number {
  return x + Math.log(-Math.expm1(-x));
}

/** e^x - 1 - x. */
export function expRemainder(x: number): number {
  if (Math.abs(x) > 0.01) return Math.expm1(x) - x;
  return ((x * x) / 2) * (1 + (x / 3) * (1 + (x / 4) * (1 + (x / 5) * (1 + (x / 6) * (1 + x / 7)))));
}

const [FAR, NODES_PER_UNIT] = [8, 8];

/** Laplace's continued fraction, which is quick only far from zero. */
function farMills(x: number): number {
  let rest = 0;
  for (let k = 18; k > 0; k--) rest = k / (x + rest);
  return 1 / (x + rest);
}

/** Taylor's series for M' = xM - 1. Errors shrink when the step is towards zero. */
function stepMills(from: number, value: number, step: number): number {
  let before = value;
  let term = (from * value - 1) * step;
  let change = term;
  for (let n = 2; n <= 14; n++) {
    const next = (from * term + step * before) * (step / n);
    before = term;
    term = next;
    change += term;
  }
  return value + change;
}

const NODES = new Float64Array(FAR * NODES_PER_UNIT + 1).fill(farMills(FAR));
for (let node = NODES.length - 1; node > 0; node--)
  NODES[node - 1] = stepMills(node / NODES_PER_UNIT, NODES[node], -1 / NODES_PER_UNIT);

/** Mills' ratio, the normal tail over the normal density, for x of at least 0. */
export function mills(x: number): number {
  if (x >= FAR) return farMills(x);
  const node = Math.ceil(x * NODES_PER_UNIT);
  return stepMills(node / NODES_PER_UNIT, NODES[node], x - node / NODES_PER_UNIT);
}

export function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2 - LOG_ROOT_TWO_PI);
}

/** The chance that a standard normal variable is above x. */
export function normalTail(x: number): number {
  const smaller = normalDensity(x) * mills(Math.abs(x));
  return x < 0 ? 1 - smaller : smaller;
}

/** A point beyond which the normal tail is at most `mass`. */
export function normalReach(mass: number): number {
  return Math.sqrt(-2 * Math.log(mass));
}
