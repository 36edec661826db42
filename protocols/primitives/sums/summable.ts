/** The range of numbers that a secure sum holds without loss, and the checks that keep a column within it. */
import { FedprepError, quoted } from "@fedprep/core";

/** A secure sum can hold the squares of values up to this size. */
export const LARGEST_VALUE = 1e32;
/** A secure sum below this has lost some of its digits. */
const LEAST_SUM = 1e-58;
/** Rounding can leave a constant column with a variance of up to this share of its mean square. */
export const ROUNDING = 1e-12;

function refuseSum(name: string, fault: string): never {
  throw new FedprepError("over-limit", `column ${quoted(name)} ${fault} for a secure sum`, {
    hint: "Rescale it.",
  });
}

/** Refuses a column whose values, once divided by `unit`, are too large for a secure sum of their squares. */
export function checkSummable(name: string, values: Float64Array, unit = 1): void {
  if (values.some((value) => Math.abs(value) > LARGEST_VALUE * unit)) refuseSum(name, "is too large");
}

/** Refuses a column whose values are so small that their sum over all parties has lost its digits. */
export function checkSum(name: string, sum: number, values: Float64Array): void {
  const isTiny = (value: number): boolean => Math.abs(value) < LEAST_SUM;
  if (isTiny(sum) && values.every(isTiny) && values.some((value) => value !== 0))
    refuseSum(name, "is too small");
}

/** Refuses a column that varies so little that `squares`, its pooled sum of squares around the mean, has lost its digits. */
export function checkSquares(name: string, squares: number, variesHere: () => boolean): void {
  if (squares < LEAST_SUM && variesHere()) refuseSum(name, "varies too little");
}
