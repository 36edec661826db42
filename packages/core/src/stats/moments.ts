/** Summary statistics from sums that can be added across parties. The definitions are those of pandas. */
import { isConstantSpread, valueRange } from "./constant.ts";

/**
 * The centre and scale for sums, which are taken of (value - centre) / scale. So a large offset such as 1e9
 * costs no precision, and 1e100 does not overflow.
 */
export interface Frame {
  centre: number;
  scale: number;
}

/** The power of two at or above `magnitude`. It makes a good scale, since dividing by it is exact. */
export function powerOfTwoAbove(magnitude: number): number {
  return magnitude === 0 ? 1 : 2 ** Math.min(1023, Math.ceil(Math.log2(magnitude)));
}

/** Neumaier's summation of `term` over the values. */
export function preciseSum(values: Float64Array, term: (value: number) => number): number {
  let [sum, lost] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    const next = term(values[row]);
    const rounded = sum + next;
    lost += Math.abs(sum) >= Math.abs(next) ? sum - rounded + next : next - rounded + sum;
    sum = rounded;
  }
  return sum + lost;
}

/** The sums of the first four powers. */
export function powerSums(values: Float64Array, { centre, scale }: Frame): number[] {
  const offset = centre / scale;
  return [1, 2, 3, 4].map((power) =>
    preciseSum(values, (value) => {
      const deviation = value / scale - offset;
      const square = deviation * deviation;
      return (power % 2 === 1 ? deviation : 1) * (power === 1 ? 1 : power === 4 ? square * square : square);
    }),
  );
}

const BINOMIALS = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1], [1, 4, 6, 4, 1]];

/** Given the sums of x^0 to x^4, those of (x + shift)^0 to (x + shift)^4. */
function shifted(sums: readonly number[], shift: number): number[] {
  return BINOMIALS.map((row, power) =>
    row.reduce((sum, binomial, lower) => sum + binomial * shift ** (power - lower) * sums[lower], 0),
  );
}

export const MOMENT_FIELDS = [
  ...(["mean", "var", "std", "sem", "skewness", "kurtosis"] as const),
  ...([
    "moment_2",
    "moment_3",
    "moment_4",
    "central_moment_2",
    "central_moment_3",
    "central_moment_4",
  ] as const),
  ...(["sum", "sum_2", "sum_3", "sum_4"] as const),
];

/** A column's moments. Each is NaN if there are too few values for it. */
export type Moments = Record<(typeof MOMENT_FIELDS)[number], number>;

/**
 * Computes the moments from `powerSums`. The centre must lie within about a standard deviation of the mean,
 * as the median does.
 */
export function momentsFrom(count: number, { centre, scale }: Frame, sums: readonly number[]): Moments {
  const n = count;
  // One factor at a time, so that nothing overflows before the result does.
  const unscaled = (value: number, power: number): number =>
    power === 0 ? value : unscaled(value * scale, power - 1);
  const raw = shifted([n, ...sums], centre / scale).map(unscaled);
  const [, , m2, m3, m4] = shifted([n, ...sums], -sums[0] / n).map((sum) => sum / n);
  const variance = n < 2 ? NaN : (m2 * n) / (n - 1);
  const skewness = m2 === 0 ? 0 : ((m3 / m2 ** 1.5) * Math.sqrt(n * (n - 1))) / (n - 2);
  const kurtosis = m2 === 0 ? 0 : ((n - 1) * ((n + 1) * (m4 / m2 ** 2 - 3) + 6)) / ((n - 2) * (n - 3));
  return {
    mean: centre + (sums[0] / n) * scale,
    var: unscaled(variance, 2),
    std: Math.sqrt(variance) * scale,
    sem: Math.sqrt(variance / n) * scale,
    skewness: n < 3 ? NaN : skewness,
    kurtosis: n < 4 ? NaN : kurtosis,
    moment_2: raw[2] / n,
    moment_3: raw[3] / n,
    moment_4: raw[4] / n,
    central_moment_2: unscaled(m2, 2),
    central_moment_3: unscaled(m3, 3),
    central_moment_4: unscaled(m4, 4),
    sum: raw[1],
    sum_2: raw[2],
    sum_3: raw[3],
    sum_4: raw[4],
  };
}

/** Where the minimum, the three quartiles and the maximum lie among sorted values, perhaps between two. */
export function summaryPositions(count: number): number[] {
  return count === 0 ? [] : [0, 1, 2, 3, 4].map((quarter) => ((count - 1) * quarter) / 4);
}

export function interpolate(valueAt: (index: number) => number, position: number): number {
  const [low, high, share] = [valueAt(Math.floor(position)), valueAt(Math.ceil(position)), position % 1];
  if (low === high) return low + 0;
  return Number.isFinite(high - low) ? low + (high - low) * share : low * (1 - share) + high * share;
}

/**
 * Centres the values and scales them to the Euclidean norm `length`. Also returns their mean, and their norm
 * before scaling. A constant column becomes zeros.
 */
export function standardise(
  values: Float64Array,
  length: number,
): { values: Float64Array; mean: number; length: number } {
  const [least, most] = valueRange(values);
  const result = new Float64Array(values.length);
  if (!(least < most)) return { values: result, mean: values[0] ?? 0, length: 0 };
  const scale = powerOfTwoAbove(most - least);
  let [sum, squares] = [0, 0];
  for (let row = 0; row < values.length; row++) sum += result[row] = values[row] / scale - least / scale;
  const offset = sum / values.length;
  for (let row = 0; row < values.length; row++) squares += (result[row] -= offset) * result[row];
  const mean = (least / scale + offset) * scale;
  if (isConstantSpread(values.length, mean, Math.sqrt(squares / values.length) * scale))
    return { values: result.fill(0), mean, length: 0 };
  const factor = length / Math.sqrt(squares);
  for (let row = 0; row < values.length; row++) result[row] *= factor;
  return { values: result, mean, length: Math.sqrt(squares) * scale };
}
