/** What the power transforms need to know of a column: where its logarithms lie, and how widely. */
import { logRatio, preciseSum, valueRange } from "@fedprep/core";

export type PowerMethod = "box-cox" | "yeo-johnson";

/** Yeo-Johnson takes the logarithm of 1 + |x|, and gives it the sign of x. */
export const logOf = (method: PowerMethod, x: number): number =>
  method === "box-cox" ? Math.log(x) : Math.sign(x) * Math.log1p(Math.abs(x));

/** The inverse of `logOf`. It stays finite where rounding would take it past the largest double. */
export function valueOfLog(method: PowerMethod, log: number): number {
  const size = Math.min(Number.MAX_VALUE, method === "box-cox" ? Math.exp(log) : Math.expm1(Math.abs(log)));
  return method === "yeo-johnson" && log < 0 ? -size : size;
}

/** `logOf(x) - logOf(from)`, with all its digits even if the two values are close. */
export function logDistance(method: PowerMethod, x: number, from: number): number {
  if (method === "box-cox") return logRatio(x, from, 0);
  if (x >= 0 && from >= 0) return logRatio(x, from, 1);
  return x <= 0 && from <= 0 ? -logRatio(-x, -from, 1) : logOf(method, x) - logOf(method, from);
}

/** Below this, the difference of two logarithms has too few digits left. */
const CLOSE = 1e-6;

/** Each value's logarithm minus `centre`. */
export function logOffsets(method: PowerMethod, values: Float64Array, centre: number): Float64Array {
  const reference = valueOfLog(method, centre);
  return values.map((x) => {
    const offset = logOf(method, x) - centre;
    return Math.abs(offset) < CLOSE ? logDistance(method, x, reference) : offset;
  });
}

/** The mean and standard deviation of a column's logarithms, as `logOf` takes them. */
export interface LogSpread {
  centre: number;
  deviation: number;
  /** No logarithm lies outside these two. */
  ends: [low: number, high: number];
}

/** Measures the logarithms of this party's own values. There must be at least one value. */
export function ownLogSpread(method: PowerMethod, values: Float64Array): LogSpread {
  const centre = preciseSum(values, (x) => logOf(method, x)) / values.length;
  const offsets = logOffsets(method, values, centre);
  const rest = preciseSum(offsets, (offset) => offset) / values.length;
  const [min, max] = valueRange(values);
  return {
    centre,
    deviation: Math.sqrt(preciseSum(offsets, (offset) => (offset - rest) ** 2) / values.length),
    ends: [logOf(method, min), logOf(method, max)],
  };
}
