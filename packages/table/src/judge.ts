import {
  FedprepError,
  type NumericColumn,
  type TextColumn,
  categoryCounts,
  counted,
  parseNumber,
  quoted,
  total,
} from "@fedprep/core";

/** Digits with the marks that people put in numbers: 1,5 and 1 200 and 12% and $3 and (4). */
const FORMATTED_NUMBER =
  /^[-+−(]?\s?\p{Sc}?\s?[-+−]?(\d{1,3}([.,'’\s]\d{3})+|\d*)([.,]\d+)?(?<=\d)(e[-+]?\d+)?\s?[%\p{Sc}]?[-)]?$/iu;
/** With more distinct numbers than this, a column is a quantity and not a set of codes. */
const MOST_CODES = 20;
const MOST_PLACEHOLDERS = 3;
const STRAY_SHARE = 0.05;

interface Reading {
  file: string;
  column: TextColumn;
  /** The type was fixed beforehand, by `types` or by a fitted rule. */
  mustBeNumeric: boolean;
  warn: (warning: string) => void;
}

/**
 * Decides on a column that did not read as plain numbers at once. Numbers with a few words among
 * them, or in a local format, are refused: as categories they would give a silently wrong result.
 */
export function judgeText({ file, column, mustBeNumeric, warn }: Reading): TextColumn | NumericColumn {
  const { name, categories, codes } = column;
  const numbers = categories.map(parseNumber);
  const words = [...categories.keys()].filter((code) => numbers[code] === undefined);
  if (words.length === 0)
    return { type: "numeric", name, values: Float64Array.from(codes, (code) => numbers[code] ?? NaN) };

  const counts = categoryCounts(column);
  const rowsOf = (some: number[]): number => total(some.map((code) => counts[code]));
  const isWord = new Set(words);
  const where = `${file}: column ${quoted(name)}`;
  const cells = `${counted(rowsOf(words), "cell")}, the first in data row ${codes.findIndex((code) => isWord.has(code)) + 1}`;
  const orAsText = mustBeNumeric
    ? ""
    : `, or set types: {${quoted(name)}: string} on the party to read it as categories`;
  const refuse = (fault: string, fix: string): never => {
    throw new FedprepError("bad-column", `${where} ${fault} (${cells})`, { hint: `${fix}${orAsText}.` });
  };

  const formatted = words.filter((code) => FORMATTED_NUMBER.test(categories[code]));
  if (rowsOf(formatted) > rowsOf(words) / 2) {
    refuse("has numbers with a decimal comma, separators or a unit", "Write them plainly, like 1234.5");
  }
  const wordShare = rowsOf(words) / total(counts);
  const isQuantity =
    categories.length - words.length > MOST_CODES &&
    (words.length <= MOST_PLACEHOLDERS || wordShare <= STRAY_SHARE);
  if (mustBeNumeric || isQuantity) refuse("has text among its numbers", "Correct or blank those cells");
  if (wordShare < 0.5 || 2 * words.length < categories.length)
    warn(`${where} is read as categories, since it has text among its numbers (${cells})`);
  return column;
}

/** Parquet's text stays text, with a warning where it is likely to be a quantity. */
export function judgeStoredText(file: string, column: TextColumn, warn: Reading["warn"]): TextColumn {
  const { name, categories } = column;
  if (categories.length > MOST_CODES && categories.every((text) => parseNumber(text) !== undefined)) {
    warn(
      `${file}: column ${quoted(name)} holds numbers stored as text, and is read as categories; set types to say which it is`,
    );
  }
  return column;
}
