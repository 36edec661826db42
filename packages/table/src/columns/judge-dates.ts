/**
 * Decides whether a column with no given type holds dates. Which spellings count depends on how the job uses
 * the column.
 */
import {
  type Column,
  DATE_ORDERS,
  FedprepError,
  LIMITS,
  MISSING_CODE,
  type TextColumn,
  isMonth,
  isoDate,
  knownDate,
  quoted,
  respelt,
} from "@fedprep/core";
import { setImmediate } from "node:timers/promises";
import { STRAY_HINT, type ColumnSlice, type Wanted, dateColumn } from "./column-reader.ts";
import { DateSurvey } from "./date-survey.ts";
import { type TableContext, badColumn, dataRow } from "./ambiguous-formats.ts";
import { looksNumeric } from "./formatted.ts";

interface Verdict {
  column: TextColumn;
  readAs: "dates" | "text";
}

/** Like 25-03-87 or 25.03.87, with or without a time. A version number like 1.2.10 has shorter parts. */
const THREE_PAIRS = /^\d\d[-.]\d\d[-.]\d\d\b/;

/** Like 2010-11, which could be a month or a financial year. */
const isSpanOfYears = (text: string): boolean =>
  /^\d{4}-\d\d$/.test(text) && (Number(text.slice(0, 4)) + 1) % 100 === Number(text.slice(5));

const isFullDate = (text: string): boolean => DATE_ORDERS.some((order) => isoDate(text, order) !== undefined);

/** Surveys each category as a date, at its first row. Returns `undefined` as soon as `admits` rejects one. */
async function surveyOf(
  context: TableContext,
  { codes, categories }: TextColumn,
  admits: (text: string, isDate: boolean, row: number) => boolean,
): Promise<DateSurvey | undefined> {
  const [survey, seen] = [new DateSurvey(context), new Uint8Array(categories.length)];
  for (let row = 0; row < codes.length; row++) {
    if (row % 0x10000 === 0xffff) await setImmediate();
    const code = codes[row];
    if (code === MISSING_CODE || seen[code] === 1) continue;
    seen[code] = 1;
    if (!admits(categories[code], survey.see(categories[code], row), row)) return undefined;
  }
  return survey;
}

async function asDates(survey: DateSurvey, column: TextColumn): Promise<Verdict> {
  const order = await survey.order(column.name);
  return { column: respelt(column, (text) => knownDate(text, order) ?? text), readAs: "dates" };
}

/**
 * Reads a column as dates if every cell is a date that `counts` accepts, and otherwise returns `undefined`.
 * Ambiguous dates stay as text with a warning, since they still work as categories.
 */
async function judgeBy(
  context: TableContext,
  column: TextColumn,
  counts: (text: string) => boolean,
): Promise<Verdict | undefined> {
  if (column.categories.length === 0) return undefined;
  const survey = await surveyOf(context, column, (text, isDate) => isDate && counts(text));
  if (survey === undefined) return undefined;
  try {
    if (!column.categories.every(isSpanOfYears)) return await asDates(survey, column);
    const hint = "If they are months, write them in full, or name the column in a dates step.";
    throw badColumn(context, column.name, "has values that could be months or spans of two years", hint);
  } catch (error) {
    if (!(error instanceof FedprepError)) throw error;
    context.warn(`${error.message}; they stay as written. ${error.hint}`);
    return { column, readAs: "text" };
  }
}

/** Full dates, like 2024-01-31 or 31 Jan 2024, are dates in any job. */
export const judgeDates = (context: TableContext, column: TextColumn): Promise<Verdict | undefined> =>
  judgeBy(context, column, isFullDate);

/**
 * Recognises months like Feb-1987 and 1987-02. If other text is mixed in, they stay as written, with a
 * warning if it is the minority.
 */
async function judgeMonths(context: TableContext, column: TextColumn): Promise<Verdict | undefined> {
  const { name, categories, codes } = column;
  // A column with more categories than any rule can hold is not a column of months.
  if (categories.length > LIMITS.categories || !categories.some(isMonth)) return undefined;
  const isStray = categories.map((text) => !isMonth(text) && !isFullDate(text));
  const strays = isStray.filter(Boolean).length;
  if (strays === 0) return judgeBy(context, column, () => true);
  if (2 * strays < categories.length && !categories.every(isSpanOfYears))
    context.warn(
      `${context.file}: column ${quoted(name)} has text among its months, first in ${dataRow(codes.findIndex((code) => isStray[code]))}, ` +
        `so they stay as written, and will not match months that another party reads as dates. ${STRAY_HINT}.`,
    );
  return undefined;
}

/** Dates like 25-03-87 could be codes, so reading them as dates gets a warning. */
async function judgeShortDates(context: TableContext, column: TextColumn): Promise<Verdict | undefined> {
  if (!column.categories.some((text) => THREE_PAIRS.test(text))) return undefined;
  const verdict = await judgeBy(context, column, (text) => THREE_PAIRS.test(text) || isFullDate(text));
  const name = quoted(column.name);
  if (verdict?.readAs === "dates")
    context.warn(
      `${context.file}: column ${name} is read as dates with years of two digits. If it holds codes, set types: {${name}: string} on the party.`,
    );
  return verdict;
}

/**
 * Reads a column that the job names as dates. Any spelling counts, and an ambiguous order is refused. Other
 * text is kept, so that the step can refuse it by its row.
 */
async function judgeNamed(
  context: TableContext,
  name: string,
  whole: ColumnSlice,
): Promise<Verdict | undefined> {
  const column = await dateColumn(name, whole);
  let [hasDates, hasDatesAsNumbers, firstOtherNumber] = [false, false, -1];
  const survey = await surveyOf(context, column, (text, isDate, row) => {
    hasDates ||= isDate;
    if (!looksNumeric(text)) return true;
    if (isDate) hasDatesAsNumbers = true;
    else if (firstOtherNumber < 0) firstOtherNumber = row;
    return true;
  });
  // A party's policy guards what is read as text, so naming a column must not turn other numbers into categories.
  if (hasDatesAsNumbers && firstOtherNumber >= 0) {
    const fault = `has numbers that are not dates among its dates, first in ${dataRow(firstOtherNumber)}`;
    throw badColumn(context, name, fault, `${STRAY_HINT}.`);
  }
  return hasDates ? asDates(survey!, column) : undefined;
}

/** Infers a column's type with `usual`, and also recognises the date spellings that depend on the job. */
export async function judgeForJob<Usual extends { column: Column; readAs: string }>(
  context: TableContext,
  { name, dates, mayBeDates, monthsAsWritten }: Wanted,
  whole: ColumnSlice,
  usual: () => Promise<Usual>,
): Promise<Usual | Verdict> {
  if (dates) return (await judgeNamed(context, name, whole)) ?? usual();
  const judged = await usual();
  const { column, readAs } = judged;
  if (column.type !== "string" || readAs !== "text") return judged;
  const months = monthsAsWritten ? undefined : await judgeMonths(context, column);
  return months ?? (mayBeDates ? await judgeShortDates(context, column) : undefined) ?? judged;
}
