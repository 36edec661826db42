/** Whole numbers with more digits than a double keeps, such as codes of 17 or 18 digits. */
import { type NumericColumn, withoutCommaZero, withoutPointZero } from "@fedprep/core";
import type { ColumnSlice } from "./column-reader.ts";

export interface LongNumbers {
  /** The first row whose number a double cannot hold exactly. */
  firstRounded: number;
  /** Whether any two different whole numbers became the same double. */
  merge: boolean;
}

const isLong = (value: number): boolean =>
  Math.abs(value) > Number.MAX_SAFE_INTEGER && Number.isFinite(value);

/**
 * Compares the parsed numbers with their written digits. Returns `undefined` if no whole number was rounded.
 */
export async function findLongNumbers(
  { values }: NumericColumn,
  whole: ColumnSlice,
): Promise<LongNumbers | undefined> {
  let row = 0;
  while (row < values.length && !isLong(values[row])) row++;
  if (row === values.length) return undefined;

  const texts = await whole.texts();
  const written = new Map<number, bigint>();
  let [firstRounded, merge] = [-1, false];
  for (; row < values.length && !merge; row++) {
    const digits = isLong(values[row]) ? withoutPointZero(withoutCommaZero(texts[row] ?? "")) : "";
    if (!/^[+-]?\d+$/.test(digits)) continue;
    const exact = BigInt(digits);
    if (firstRounded < 0 && exact !== BigInt(values[row])) firstRounded = row;
    merge = (written.get(values[row]) ?? exact) !== exact;
    written.set(values[row], exact);
  }
  return firstRounded < 0 ? undefined : { firstRounded, merge };
}
