/** Infers the type of a column that has no given type, from all its cells. */
import {
  type Column,
  type TextColumn,
  categoryCounts,
  counted,
  parseNumber,
  quoted,
  respelt,
  textColumn,
  total,
  truthOf,
  truthWords,
  withPlainWholeNumbers,
  type NumericColumn,
} from "@fedprep/core";
import type { Declared } from "../source.ts";
import { ColumnReader, STRAY_HINT, type ColumnSlice, dateColumn, firstRefused } from "./column-reader.ts";
import { withPlainCommaCodes } from "./comma-codes.ts";
import { type TableContext, badColumn, dataRow } from "./ambiguous-formats.ts";
import { looksNumeric } from "./formatted.ts";
import { findLongNumbers } from "./long-numbers.ts";
import { judgeDates } from "./judge-dates.ts";
import { checkRoundedNumbers } from "./rounded-codes.ts";

/** With more distinct numbers than this, a column is a quantity and not a set of codes. */
const MOST_CODES = 20;
const MOST_PLACEHOLDERS = 3;
const STRAY_SHARE = 0.05;
/** Numbers too long for a double are seldom a quantity, so more of them count as codes if they repeat. */
const [MOST_LONG_CODES, LEAST_ROWS_PER_LONG_CODE] = [1_000, 5];

export interface Judged {
  column: Column;
  /** How the column was read, in a few words, for `inspect`. */
  readAs: string;
}

/**
 * Refuses a column of numbers with a few words among them, since reading it as categories would silently give
 * wrong results.
 */
function checkStrays(context: TableContext, column: TextColumn, firstWord: number): void {
  const { name, categories } = column;
  const counts = categoryCounts(column);
  const words = counts.filter((_, code) => !looksNumeric(categories[code]));
  const fault = `has text among its numbers (${counted(total(words), "cell")}, the first in ${dataRow(firstWord)})`;
  const wordShare = total(words) / total(counts);
  if (
    categories.length - words.length > MOST_CODES &&
    (words.length <= MOST_PLACEHOLDERS || wordShare <= STRAY_SHARE)
  )
    throw badColumn(
      context,
      name,
      fault,
      `${STRAY_HINT}. To read it as categories, set types: {${quoted(name)}: string} on the party.`,
    );
  if (wordShare < 0.5 || 2 * words.length < categories.length)
    context.warn(`${context.file}: column ${quoted(name)} is read as categories, since it ${fault}`);
}

async function readCategories(context: TableContext, name: string, whole: ColumnSlice): Promise<TextColumn> {
  const column = await withPlainCommaCodes(context, textColumn(name, await whole.texts()));
  return withPlainWholeNumbers(column, context.options.missing);
}

/**
 * Rereads a numeric column as text if it holds codes that doubles cannot tell apart. Otherwise returns
 * `undefined`.
 */
async function asLongCodes(
  context: TableContext,
  numbers: NumericColumn,
  whole: ColumnSlice,
): Promise<TextColumn | undefined> {
  const long = await findLongNumbers(numbers, whole);
  if (long === undefined) {
    await checkRoundedNumbers(context, numbers, whole);
    return undefined;
  }
  const { name } = numbers;
  if (long.merge) {
    const column = await readCategories(context, name, whole);
    const repeating = Math.min(MOST_LONG_CODES, total(categoryCounts(column)) / LEAST_ROWS_PER_LONG_CODE);
    if (column.categories.length <= Math.max(MOST_CODES, repeating)) return column;
  }
  // Numbers that are distinct here can still round to the same double as another party's.
  context.warn(
    `${context.file}: column ${quoted(name)} has whole numbers with too many digits to be read exactly, the first in ${dataRow(long.firstRounded)}, ` +
      `so different ones ${long.merge ? "count" : "may count"} as equal; if they are codes, set types: {${quoted(name)}: string} on the party`,
  );
  return undefined;
}

/**
 * Whether a column holds only spellings, such as NA, that count as values because of the read option
 * `not_missing`.
 */
async function holdsOnlyNotMissing({ options }: TableContext, whole: ColumnSlice): Promise<boolean> {
  if (options.not_missing === undefined || whole.plain?.values.every(Number.isNaN) === false) return false;
  const isMissing = (text: string | null): boolean => text === null;
  return (await whole.numerals()).every(isMissing) && !(await whole.texts()).every(isMissing);
}

export async function judgeColumn(
  context: TableContext,
  name: string,
  declared: Declared,
  whole: ColumnSlice,
): Promise<Judged> {
  if (declared !== "number" && (await holdsOnlyNotMissing(context, whole)))
    return { column: await readCategories(context, name, whole), readAs: "text" };
  const reader = new ColumnReader(context, { name });
  let firstWord = -1;
  if (whole.plain) await reader.survey(whole);
  else
    firstWord = await firstRefused(
      whole,
      (text, row) => declared !== "text" && reader.numbers.see(text, row),
    );
  if (firstWord < 0 && declared !== "text") {
    const how = [(await reader.mark) === "comma" && "a decimal comma", reader.numbers.unit]
      .filter(Boolean)
      .join(" and ");
    const numbers = (await reader.read(whole)) as NumericColumn;
    const codes = await asLongCodes(context, numbers, whole);
    if (codes) return { column: codes, readAs: "text, since its numbers are too long to tell apart" };
    return { column: numbers, readAs: how ? `numbers with ${how}` : "numbers" };
  }

  const column = await readCategories(context, name, whole);
  const { categories } = column;
  const words = truthWords(categories);
  if (words) return { column: respelt(column, (text) => words[truthOf(text)!]), readAs: "booleans" };
  const dates = await judgeDates(
    context,
    context.options.not_missing ? await dateColumn(name, whole) : column,
  );
  if (dates) return dates;
  if (declared !== "text") checkStrays(context, column, firstWord);
  else if (categories.length > MOST_CODES && categories.every((text) => parseNumber(text) !== undefined))
    context.warn(
      `${context.file}: column ${quoted(name)} holds numbers stored as text, and is read as categories; set types to say which it is`,
    );
  return { column, readAs: "text" };
}
