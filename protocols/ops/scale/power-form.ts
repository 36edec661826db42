/** Chooses between the textbook form of a power transform and a shifted, rescaled form that keeps values distinct. */
import { FUNCTIONS, type RelativePower, isConstantRange, powerCurve } from "@fedprep/core";
import { type LogSpread, type PowerMethod, logDistance, valueOfLog } from "./log-spread.ts";

/** The textbook form is used if it tells apart logarithms that differ by this share of their deviation. */
const COARSEST_RESOLUTION = 1e-8;
/** Two values that become equal matter if their logarithms differ by more than this share of the deviation. */
const LEAST_GAP = 1e-9;
/** The secure sums of later steps take no larger values than this. */
const LARGEST_RESULT = 1e64;
/** If the curve is this many times flatter at an end of the column than at its centre, results are measured from its asymptote. */
const MOST_FLATTENING = 1e4;

export interface RelativeForm {
  settings: RelativePower;
  /** The result is divided by this, so that a very narrow column does not come out as tiny numbers. */
  scale: number;
}

/** On the side of 0 where `log` lies, the transform is Box-Cox with this exponent, of a number with this logarithm. */
function asBoxCox(method: PowerMethod, lambda: number, log: number): { exponent: number; log: number } {
  return method === "yeo-johnson" && log < 0
    ? { exponent: 2 - lambda, log: -log }
    : { exponent: lambda, log };
}

/** How badly the textbook form does at one end of the column. A result above 1 rules that form out. */
function precisionLoss(method: PowerMethod, lambda: number, end: number, deviation: number): number {
  const { exponent, log } = asBoxCox(method, lambda, end);
  const growth = exponent * log;
  if (growth > Math.max(Math.log(Number.MAX_VALUE), Math.abs(log))) return Infinity;
  // The result is rounded, and so is the logarithm. This is the step in the logarithm that both can hide.
  const resolution = Number.EPSILON * (Math.abs(powerCurve(log, -exponent)) + Math.abs(log));
  const isTooLarge = growth > Math.max(Math.log(LARGEST_RESULT), Math.abs(log));
  return Math.max(isTooLarge ? 2 : 0, resolution / (COARSEST_RESOLUTION * Math.min(1, deviation)));
}

export const suitsTextbookForm = (
  method: PowerMethod,
  lambda: number,
  { ends, deviation }: LogSpread,
): boolean => deviation === 0 || ends.every((end) => precisionLoss(method, lambda, end, deviation) <= 1);

export function relativeForm(
  method: PowerMethod,
  lambda: number,
  { centre, deviation, ends }: LogSpread,
): RelativeForm {
  const [low, high] = ends.map((end) => precisionLoss(method, lambda, end, deviation));
  const worstEnd = ends[low > high ? 0 : 1];
  // Yeo-Johnson has a curve for each side of 0, and the reference must lie on the side that needs it.
  const origin = method === "box-cox" || centre * worstEnd > 0 ? centre : Math.sign(worstEnd);
  const { exponent } = asBoxCox(method, lambda, origin);
  const direction = method === "yeo-johnson" && origin < 0 ? -1 : 1;
  const flattening = ends.map((end) => {
    const onCurve = method === "box-cox" ? end : Math.max(0, direction * end);
    return Math.exp(-exponent * (onCurve - direction * origin));
  });
  return {
    settings: {
      lambda,
      reference: valueOfLog(method, origin),
      zero: Math.max(...flattening) > MOST_FLATTENING ? "limit" : "reference",
    },
    scale: Math.min(1, deviation) || 1,
  };
}

/** Whether a form overflows on these finite values, or gives the same result for two that clearly differ. */
export function losesValues(
  method: PowerMethod,
  form: { lambda: number } | RelativePower,
  values: Float64Array,
  deviation: number,
): boolean {
  const curve = FUNCTIONS["reference" in form ? (`relative-${method}` as const) : method].make(form);
  const sorted = values.toSorted();
  const results = sorted.map((x) => Number(curve(x)));
  if (!results.every(Number.isFinite)) return true;
  let firstEqual = 0;
  return sorted.some((x, at) => {
    if (results[at] > results[firstEqual]) firstEqual = at;
    const from = sorted[firstEqual];
    return !isConstantRange(from, x) && logDistance(method, x, from) > LEAST_GAP * Math.min(1, deviation);
  });
}
