import { sureDate } from "../table/dates.ts";
import { type Column, MISSING_CODE } from "../table/columns.ts";
import { momentOf } from "./date-functions.ts";
import type { Kind, Value } from "./row-function.ts";
import { wordsOf } from "./text-functions.ts";

/** `null` is missing, and `undefined` is text that should have been a date. */
export type Taken = Value | string[] | null | undefined;

const PARSERS = {
  date: (text: string): number | undefined => {
    const date = sureDate(text);
    return date === undefined ? date : momentOf(date);
  },
  words: wordsOf,
};

/** One step's many rules read the same column. */
const parsed = { date: new WeakMap<string[], Taken[]>(), words: new WeakMap<string[], Taken[]>() };

export function categoriesAs(kind: Kind, categories: string[]): readonly Taken[] {
  if (kind !== "date" && kind !== "words") return categories;
  if (!parsed[kind].has(categories)) parsed[kind].set(categories, categories.map<Taken>(PARSERS[kind]));
  return parsed[kind].get(categories)!;
}

export function cellsAs(kind: Kind, column: Column): (row: number) => Taken {
  if (column.type === "numeric")
    return (row) => (Number.isNaN(column.values[row]) ? null : column.values[row]);
  const [{ codes }, cells] = [column, categoriesAs(kind, column.categories)];
  return (row) => (codes[row] === MISSING_CODE ? null : cells[codes[row]]);
}
