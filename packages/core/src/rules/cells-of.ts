import { sureDate } from "../table/dates.ts";
import { type Column, MISSING_CODE } from "../table/columns.ts";
import { momentOf } from "./date-functions.ts";
import type { Kind, Value } from "./row-function.ts";
import { wordsOf } from "./text-functions.ts";

/**
 * A cell as a function receives it. `null` is missing, and `undefined` is text that should be a date but is
 * not.
 */
export type ParsedCell = Value | string[] | null | undefined;

const PARSERS = {
  date: (text: string): number | undefined => {
    const date = sureDate(text);
    return date === undefined ? date : momentOf(date);
  },
  words: wordsOf,
};

/** Caches parsed categories, because many rules of one step read the same column. */
const parsed = { date: new WeakMap<string[], ParsedCell[]>(), words: new WeakMap<string[], ParsedCell[]>() };

export function categoriesAs(kind: Kind, categories: string[]): readonly ParsedCell[] {
  if (kind !== "date" && kind !== "words") return categories;
  if (!parsed[kind].has(categories)) parsed[kind].set(categories, categories.map<ParsedCell>(PARSERS[kind]));
  return parsed[kind].get(categories)!;
}

export function cellsAs(kind: Kind, column: Column): (row: number) => ParsedCell {
  if (column.type === "numeric")
    return (row) => (Number.isNaN(column.values[row]) ? null : column.values[row]);
  const [{ codes }, cells] = [column, categoriesAs(kind, column.categories)];
  return (row) => (codes[row] === MISSING_CODE ? null : cells[codes[row]]);
}
