/**
 * Judges whether a table's first row is a header or a row of data, by comparing each of its cells with the
 * cells below it. Data taken for a header would become column names, which other parties can see.
 */
import { cellText, isoDate, total, truthOf } from "@fedprep/core";
import { parseFormatted } from "../columns/formatted.ts";

/** How strongly one cell suggests data (above zero) or a header (below zero). */
const EVIDENCE = {
  /** A fraction, a date or an id, like those below it. */
  value: 4,
  /** Weaker evidence, since some headers contain whole numbers. */
  wholeNumber: 3,
  /** A column may be called after one of its categories, as `y` or `default` are. */
  recurringWord: 2,
  none: 0,
  unlikeTheCellsBelow: -2,
  wordOverValues: -4,
};

/** How many cells must lie below a first cell before its differing from them all counts as evidence. */
const ENOUGH_CELLS = 10;

/** Words that exports write for a missing value. Above a column of numbers they do not suggest a header. */
const PLACEHOLDER =
  /^(\\N|unknown|unk|none|nil|null|nan|nat|missing|undefined|n[./]?[ad]\.?|<NA>|#.+[!?]|not (available|applicable|known))$/i;

interface Column {
  /** The cell in the first row, or "" if it is missing. */
  first: string;
  /** The cells below the first row, without the missing ones. */
  below: string[];
  position: number;
}

function numberIn(text: string): number | undefined {
  const formatted = parseFormatted(text);
  return formatted?.point ?? formatted?.comma;
}

function kindOf(text: string): "number" | "date" | "word" {
  if (numberIn(text) !== undefined) return "number";
  return (isoDate(text, "dmy") ?? isoDate(text, "mdy")) === undefined ? "word" : "date";
}

/** Whether a cell is a number or a date. */
export const isValue = (cell: string): boolean => kindOf(cell.trim()) !== "word";

const isWhole = (text: string): boolean => /^\d+$/.test(text);
const isYear = (text: string): boolean => /^(19|20)\d\d$/.test(text);
const withoutDigits = (text: string): string => text.replace(/\d+/g, "0");
const most = <Item>(items: readonly Item[], fits: (item: Item) => boolean): boolean =>
  2 * items.filter(fits).length > items.length;

/**
 * Whether the first cell has the same pattern as the cells below it, as ids, codes, times and e-mail
 * addresses do.
 */
function hasTheirPattern({ first, below }: Column): boolean {
  const isAddress = (text: string): boolean => /^[^\s@]+@[^\s@]+\.\w+$/.test(text);
  if (isAddress(first)) return most(below, isAddress);
  if (!/\d/.test(first)) return false;
  const outline = (text: string): string => text.replace(/[\p{L}\d]/gu, "x");
  const [letters, shape] = [withoutDigits(first), outline(first)];
  if (most(below, (text) => withoutDigits(text) === letters))
    return below.some(({ length }) => length === first.length);
  // Random ids have their letters in different places, but all have the same length.
  return (
    /(\d.*){3}/.test(first.slice(0, 40)) && most(below, (text) => /\d/.test(text) && outline(text) === shape)
  );
}

/** Whether the cells are all distinct, and differ only in their digits. */
const areIds = (cells: readonly string[]): boolean =>
  cells.length > 1 && new Set(cells).size === cells.length && new Set(cells.map(withoutDigits)).size === 1;

function evidenceOf(column: Column): number {
  const { first, below } = column;
  const kind = kindOf(first);
  if (kind !== "word") {
    const isAlike = (text: string): boolean =>
      kindOf(text) === kind && (!first.endsWith("%") || text.endsWith("%"));
    if (below.length > 0 && !below.some(isAlike)) return EVIDENCE.unlikeTheCellsBelow;
    return isWhole(first) ? EVIDENCE.wholeNumber : EVIDENCE.value;
  }
  // A mark such as ? or - may stand for a missing value.
  if (!/[\p{L}\p{N}]/u.test(first) || below.length === 0) return EVIDENCE.none;
  if (below.includes(first)) return EVIDENCE.recurringWord;
  if (most(below, isValue)) return PLACEHOLDER.test(first) ? EVIDENCE.none : EVIDENCE.wordOverValues;
  if (hasTheirPattern(column)) return EVIDENCE.value;
  if (!/\d/.test(first) && areIds(below)) return EVIDENCE.wordOverValues;
  if (first.length > 1 && [first, ...below].every((text) => truthOf(text) !== undefined))
    return EVIDENCE.recurringWord;
  const fewCategories = 10 * new Set(below).size <= below.length;
  return fewCategories ? EVIDENCE.unlikeTheCellsBelow : EVIDENCE.none;
}

/** Whether a whole number could hardly be one of the numbers below it. */
function standsOut({ first, below }: Column): boolean {
  const numbers = below.flatMap((text) => numberIn(text) ?? []);
  if (!isWhole(first) || below.length === 0) return false;
  if (numbers.length === 0) return true;
  if (below.length > 1 && !below.some((text) => /^[-+]?\d+$/.test(text))) return true;
  const [least, greatest] = [Math.min(...numbers), Math.max(...numbers)];
  const margin = 3 * Math.max(greatest - least, 1);
  return numbers.length > 2 && (Number(first) < least - margin || Number(first) > greatest + margin);
}

const stepsOf = (numbers: readonly number[]): number[] =>
  numbers.slice(1).map((number, at) => number - numbers[at]);
const isOrdered = (steps: readonly number[]): boolean =>
  steps.every((step) => step > 0) || steps.every((step) => step < 0);

/**
 * Whether the first cell is a word above row numbers or ids. Every data row has one of those, so the word is
 * a name.
 */
function namesAKey(column: Column, rows: number): boolean {
  const { below } = column;
  if (rows < ENOUGH_CELLS || below.length < rows || evidenceOf(column) !== EVIDENCE.wordOverValues)
    return false;
  if (!below.some(isValue)) return areIds(below);
  const haveOneLength =
    new Set(below).size === rows && below.every(({ length }) => length > 5 && length === below[0].length);
  return below.every(isWhole) && (haveOneLength || isOrdered(stepsOf(below.map(Number))));
}

/** Whether the first row's numbers are the names of a series of columns, such as 2019, 2020, 2021 or 0, 1, 2. */
function isSeriesOfNames(
  columns: readonly Column[],
  rows: readonly string[][],
  hasBlankCorner: boolean,
): boolean {
  const numbered = columns.filter(({ first }) => kindOf(first) === "number");
  const numbers = numbered.map(({ first }) => numberIn(first)!);
  const steps = stepsOf(numbers);
  // Codes such as 5411 and 4111 name columns in any order.
  if (
    numbered.length > 2 &&
    numbered.every((column) => column.below.length >= ENOUGH_CELLS && standsOut(column))
  )
    return true;
  if (numbered.length === 0 || !isOrdered(steps)) return false;
  const stepsBelow = rows.map((cells) =>
    stepsOf(numbered.map(({ position }) => numberIn(cells[position]) ?? NaN)),
  );
  const isCount = numbers[0] <= 1 && numbered.every(({ first }, at) => first === String(numbers[0] + at));
  // pandas writes this for a table whose columns have no names.
  if (isCount && numbers[0] === 0 && hasBlankCorner) return true;
  if (numbered.length === 1) return isYear(numbered[0].first) && standsOut(numbered[0]);
  if (most(stepsBelow, (others) => others.join() === steps.join())) return false;

  const isOutside = ({ first, below }: Column): boolean =>
    below.every((text) => numberIn(text)! > Number(first)) ||
    below.every((text) => numberIn(text)! < Number(first));
  const areYears =
    steps.every((step) => step === steps[0] && Math.abs(step) <= 10) &&
    numbered.every(({ first, below }) => isYear(first) && !most(below, isYear));
  const hasName = columns.some((column) => evidenceOf(column) === EVIDENCE.wordOverValues);
  const isClearCount =
    isCount && (hasName || numbered.length >= 5 || (numbered.length >= 3 && most(numbered, isOutside)));
  const onlyOneInOrder = rows.length > 1 && !stepsBelow.some(isOrdered) && (numbered.length >= 8 || hasName);
  // Like 30, 60, 90: multiples of one step, which no row below is.
  const isEvenSeries =
    rows.length >= ENOUGH_CELLS &&
    numbered.length >= 3 &&
    steps.every((step) => Math.abs(step - steps[0]) < 1e-9) &&
    Math.abs(numbers[0] / steps[0] - Math.round(numbers[0] / steps[0])) < 1e-9 &&
    !stepsBelow.some((others) => others.every((step) => step === others[0]));
  return areYears || isEvenSeries || isClearCount || onlyOneInOrder || numbered.every(standsOut);
}

/**
 * Classifies a table's first row. A row of words above columns of other words is `unclear`. A row with a
 * number or date that could be data, and little other evidence, is `maybe-data`.
 */
export function judgeFirstRow(
  firstRow: readonly string[],
  rowsBelow: readonly (readonly string[])[],
): "header" | "data" | "maybe-data" | "unclear" {
  const cleaned = (cells: readonly string[]): string[] => cells.map((cell) => cellText(cell) ?? "");
  const top = cleaned(firstRow);
  const all = rowsBelow.filter(({ length }) => length === top.length).map(cleaned);
  // Files that were joined end to end repeat their header.
  const rows = top.some(isValue) ? all : all.filter((cells) => cells.some((cell, at) => cell !== top[at]));
  const columns = top.map((first, position) => ({
    first,
    position,
    below: rows.map((cells) => cells[position]).filter((cell) => cell !== ""),
  }));
  if (columns.some((column) => namesAKey(column, rows.length))) return "header";
  const isSeries = isSeriesOfNames(columns, rows, firstRow[0].trim() === "");
  const judged = isSeries ? columns.filter(({ first }) => kindOf(first) !== "number") : columns;
  const each = judged.map(evidenceOf);
  const evidence = total(each) + (isSeries ? EVIDENCE.unlikeTheCellsBelow : 0);
  const ofValues = each.filter((_, at) => isValue(judged[at].first));
  const hasName = isSeries || each.includes(EVIDENCE.wordOverValues);
  // Words that do not recur may be rare categories, so no number of them outweighs a fraction or a date.
  if (evidence > 0 || (!hasName && ofValues.includes(EVIDENCE.value) && total(ofValues) > 0)) return "data";
  const isNamed = evidence <= EVIDENCE.wordOverValues;
  if (total(ofValues) > 0 && rows.length >= ENOUGH_CELLS && !(hasName && isNamed)) return "maybe-data";
  return isNamed ? "header" : "unclear";
}
