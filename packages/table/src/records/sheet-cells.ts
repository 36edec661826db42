/** How a workbook stores a cell's value. */
import { isoDate, parseNumber } from "@fedprep/core";

/** A spreadsheet keeps no more digits than this. */
export const SPREADSHEET_DIGITS = 15;
export const SHEET_LIMITS = { rows: 1_048_576, columns: 16_384, characters: 32_767 };

/** How a stored number is displayed: as a date, as a time, or as a number padded with zeros to this width. */
export type Shown = "date" | "time" | number;

const DAY_MS = 86_400_000;
/** The last day that a spreadsheet can show is 9999-12-31, in either date system. */
const END_OF_DATES = Date.UTC(10_000, 0, 1);

/** Classifies a number format, given as a built-in format's number or as a custom format's code. */
export function shownAs(format: number | string): Shown {
  if (typeof format === "number") {
    if ([18, 19, 20, 21, 32, 33, 45, 47].includes(format)) return "time";
    const isIn = (low: number, high: number): boolean => format >= low && format <= high;
    return isIn(14, 22) || isIn(27, 36) || isIn(50, 58) ? "date" : 0;
  }
  const code = format.slice(0, 255);
  const [, zeros = ""] = /^(0[-0 \\]*)(;|$)/.exec(code) ?? [];
  if (zeros) return zeros.split("0").length - 1;
  // A duration stays a number of days.
  if (/\[(h+|m+|s+)\]/i.test(code)) return 0;
  const marks = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard/gi, "");
  if (/[yd]/i.test(marks)) return "date";
  return /[hs]/i.test(marks) ? "time" : /m/i.test(marks) ? "date" : 0;
}

function serialText(serial: number, shown: "date" | "time", from1904: boolean): string | undefined {
  // Serial dates count a 29 February 1900, which did not exist.
  const start = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 60 ? 31 : 30);
  if (!(serial >= 0 && serial < (END_OF_DATES - start) / DAY_MS)) return undefined;
  // Rounding must not carry the last moment of 9999 into the next year.
  const time = Math.min(start + Math.round(serial * DAY_MS), END_OF_DATES - 1);
  const moment = new Date(time).toISOString().slice(0, -1);
  return shown === "time" && serial < 1 ? moment.slice(11).replace(".000", "") : isoDate(moment, "dmy");
}

/**
 * Formats a stored number. One that may have lost digits is spelt as a spreadsheet shows it, so that a
 * rounded id is detected.
 */
export function numberText(stored: string, shown: Shown, from1904: boolean): string | undefined {
  const number = parseNumber(stored.trim());
  if (number === undefined) return undefined;
  if (typeof shown === "string") return serialText(number, shown, from1904) ?? String(number);
  if (Math.abs(number) >= 10 ** SPREADSHEET_DIGITS && Number.isFinite(number))
    return /^\d{15,}[1-9]0*$/.test(stored.slice(0, 400)) ? stored : number.toExponential().toUpperCase();
  return Number.isInteger(number) && number >= 0 ? String(number).padStart(shown, "0") : String(number);
}

/** XML cannot hold every character, so a workbook writes some as _xHHHH_. */
export const unescapedText = (text: string): string =>
  text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

export const escapedText = (text: string): string =>
  text
    .replace(
      /_(?=x[\da-fA-F]{4})|[^\t\n\u0020-\ufffd]/g,
      (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
    )
    .replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A for 0, and AA for 26. */
export const columnLetters = (column: number): string =>
  (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** The zero-based column of a cell reference like B7. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column - 1;
}
