/** Numbers as people write them: 1,5 and 1 200 and 12% and $3 and (4). */
import { parseNumber } from "@fedprep/core";

export type Mark = "point" | "comma";
export const MARKS: readonly Mark[] = ["point", "comma"];

/** The value under each decimal mark that the text fits. */
export interface Formatted extends Partial<Record<Mark, number>> {
  /** The percent or currency sign, or "" if there is none. */
  unit: string;
}

const LONGEST = 64;
const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF|JPY|CNY|RMB|[元円]`;
const SHAPE = new RegExp(
  String.raw`^(\(?)([-+−]?)\s?(${CURRENCY})?\s?([-+−]?)(\(?)([\d.,'’\s]*\d[.,]?)([eE][-+]?\d+)?(\)?)\s?(%|${CURRENCY})?(-?)(\)?)$`,
  "u",
);
/** Digits are grouped in threes with one separator throughout, or in twos as in India. */
const DIGITS = {
  point: /^(\d*|[1-9]\d{0,2}([,'’\s])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.'’\s])\d{3}(?:\2\d{3})*)(?:,(\d*))?$/,
};

/**
 * Parses a formatted number from trimmed text. A percentage becomes a fraction, as in a spreadsheet: 12% is
 * 0.12.
 */
export function parseFormatted(text: string): Formatted | undefined {
  const shape =
    text.length > LONGEST ? null : SHAPE.exec(text.replace(/[！-～￥]/g, (wide) => wide.normalize("NFKC")));
  if (shape === null) {
    const plain = parseNumber(text);
    return plain === undefined
      ? undefined
      : { unit: "", point: plain, comma: text.includes(".") ? undefined : plain };
  }
  const [
    ,
    opens,
    early,
    before = "",
    late,
    opensLate,
    digits,
    exponent = "e0",
    closesEarly,
    after = "",
    trailing,
    closes,
  ] = shape;
  const signs = opens + opensLate + early + late + trailing;
  if (signs.length > 1 || (before && after) || (opens + opensLate).length !== (closesEarly + closes).length)
    return undefined;
  const unit = before + after;
  const power = BigInt(exponent.slice(1)) - (unit === "%" ? 2n : 0n);
  const [point, comma] = MARKS.map((mark) => {
    const [, whole, , fraction = ""]: (string | undefined)[] = DIGITS[mark].exec(digits) ?? [];
    if (whole === undefined) return undefined;
    return Number(
      `${signs === "" || signs === "+" ? "" : "-"}${whole.replace(/\D/g, "")}.${fraction}0e${power}`,
    );
  });
  return point === undefined && comma === undefined ? undefined : { unit, point, comma };
}

export const looksNumeric = (text: string): boolean => parseFormatted(text) !== undefined;
