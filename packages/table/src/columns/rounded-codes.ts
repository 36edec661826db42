/**
 * Detects long codes that were held as floats before the file was written. Their last digits are lost, so it
 * can only warn.
 */
import { type NumericColumn, type TextColumn, quoted } from "@fedprep/core";
import type { ColumnSlice } from "./column-reader.ts";
import { type TableContext, dataRow } from "./ambiguous-formats.ts";

/** A spreadsheet rounds from 16 digits on, and codes seldom have over 20. */
export const [LEAST_LONG_CODE, BEYOND_LONG_CODES] = [1e15, 1e20];
/** Rough measurements repeat too, so many different values count as codes only if they have this many digits. */
const [MOST_ROUGH_CODES, LEAST_DIGITS] = [20, 6];

const WITH_EXPONENT = /^\d([.,]\d+)?e\+?1[5-9]$/i;
const WITH_ZERO_FRACTION = /^\d{17,20}[.,]0+$/;

const digitsOf = (value: number): number => value.toExponential().replace(/\.|e.*/g, "").length;

function warnOfRounding(context: TableContext, name: string, row: number): void {
  context.warn(
    `${context.file}: column ${quoted(name)} has long whole numbers that were saved as floats, the first in ${dataRow(row)}, ` +
      "so their last digits may be lost, and different ones count as equal; if they are codes, export that column again as text",
  );
}

/**
 * Warns if a numeric column seems to hold rounded codes. Unlike measurements, codes are long and occur at
 * least twice on average.
 */
export async function checkRoundedNumbers(
  context: TableContext,
  { name, values }: NumericColumn,
  whole: ColumnSlice,
): Promise<void> {
  const distinct = new Set<number>();
  let [long, present] = [0, 0];
  for (const value of values) {
    if (value >= BEYOND_LONG_CODES) return;
    if (!Number.isNaN(value)) present++;
    if (!(value >= LEAST_LONG_CODE)) continue;
    long++;
    distinct.add(value);
  }
  if (2 * long <= present || 2 * distinct.size > long) return;
  if (distinct.size > MOST_ROUGH_CODES && [...distinct].every((value) => digitsOf(value) < LEAST_DIGITS))
    return;
  const row = whole.isFloat
    ? values.findIndex((value) => value > Number.MAX_SAFE_INTEGER)
    : (await whole.texts()).findIndex(
        (text) => text !== null && (WITH_EXPONENT.test(text) || WITH_ZERO_FRACTION.test(text)),
      );
  if (row >= 0) warnOfRounding(context, name, row);
}

/** Warns of rounded codes in a column that the job reads as text, and so treats as codes. */
export function checkRoundedText(
  context: TableContext,
  { name, categories, codes }: TextColumn,
  whole: ColumnSlice,
): void {
  const isRounded = categories.map((text) =>
    whole.isFloat ? Number(text) > Number.MAX_SAFE_INTEGER : text.includes("+") && WITH_EXPONENT.test(text),
  );
  if (isRounded.includes(true))
    warnOfRounding(
      context,
      name,
      codes.findIndex((code) => isRounded[code]),
    );
}
