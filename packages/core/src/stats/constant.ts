/** Decides whether a numeric column is constant. Values that differ only by rounding count as equal. */

/** Rounding may leave values this far apart, as a share of their size. That is the last three or four bits. */
const ROUNDING_SHARE = 2e-15;
/** Whole numbers that are not all equal have squared distances from their mean that add up to 1/2 or more. */
const LEAST_SQUARES_OF_WHOLE_NUMBERS = 0.49;

/** The widest gap that rounding alone explains between numbers of about this size. */
export const roundingGap = (value: number): number => ROUNDING_SHARE * Math.abs(value);

/** Up to this size a double holds every whole number, so a difference of 1 is never due to rounding. */
const holdsWholeNumbers = (value: number): boolean => Math.abs(value) <= 2 ** 53;

/** Whether a column with this least and this greatest value is constant, apart from rounding in its last bits. */
export function isConstantRange(min: number, max: number): boolean {
  if (min === max) return true;
  const [gap, size] = [max - min, Math.max(Math.abs(min), Math.abs(max))];
  return Number.isFinite(gap) && gap <= roundingGap(size) && (gap < 1 || !holdsWholeNumbers(size));
}

/**
 * Whether a column is constant, judged from its mean and standard deviation (over n) when its extremes are
 * not known. It takes one deviation on each side of the mean as the range.
 */
export function isConstantSpread(count: number, mean: number, deviation: number): boolean {
  const mayBeWholeNumbers =
    holdsWholeNumbers(mean) && count * deviation ** 2 >= LEAST_SQUARES_OF_WHOLE_NUMBERS;
  return 2 * deviation <= roundingGap(mean) && !mayBeWholeNumbers;
}

/** The least and the greatest value that is not missing. With no such value they are Infinity and -Infinity. */
export function valueRange(values: Float64Array): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (values[row] < min) min = values[row];
    if (values[row] > max) max = values[row];
  }
  return [min, max];
}
