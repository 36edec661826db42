/** Formats numbers for views. In a table, a missing number is a dash. */
import type { NumberCell } from "../../engine/view.ts";

type Figure = number | null | undefined;

/** A negative number that rounds to zero loses its sign. */
const cell = (value: Figure, show: (value: number) => string): NumberCell => ({
  number: value === null || value === undefined ? "–" : show(value).replace(/^-(?=[0.]*$)/, ""),
});

/** A count, such as 12,345. */
export const whole = (value: Figure): NumberCell =>
  cell(value, (each) => String(Math.round(each)).replace(/\B(?=(\d{3})+$)/g, ","));

export const fixed = (value: Figure, decimals = 3): NumberCell =>
  cell(value, (each) => each.toFixed(decimals));

/** A number of any size, to four significant digits, or to seven from 10,000 up. */
export const digits = (value: Figure): NumberCell =>
  cell(value, (each) => String(Number(each.toPrecision(Math.abs(each) < 1e4 ? 4 : 7))));

/** A share of 1 as a percentage, such as 12.5%. */
export const share = (value: Figure): NumberCell => cell(value, (each) => `${(100 * each).toFixed(1)}%`);

/** Four significant digits, for use in a sentence. A missing number is "NaN". */
export const brief = (value: Figure): string => String(Number(value?.toPrecision(4) ?? NaN));
