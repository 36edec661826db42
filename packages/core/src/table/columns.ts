import { categorySpeller, withoutPointZero } from "./categories.ts";
import type { Spill, Stored } from "./spill.ts";
import { compareCodePoints } from "../text.ts";

/** NaN is a missing value. */
export interface NumericColumn {
  type: "numeric";
  name: string;
  values: Float64Array;
}

export const MISSING_CODE = -1;

/** `categories` is sorted by code point, and each of them occurs. */
export interface TextColumn {
  type: "string";
  name: string;
  codes: Int32Array;
  categories: string[];
}

export type Column = NumericColumn | TextColumn;
export type ColumnType = Column["type"];

/** A numeric column that stays in its file, so that a wide table need not fit in memory. */
export interface UnreadColumn {
  type: "numeric";
  name: string;
  read(): Promise<Float64Array>;
}

export type Feature = Column | UnreadColumn;

export async function readFeature(feature: Feature): Promise<Column> {
  return "read" in feature ? { type: "numeric", name: feature.name, values: await feature.read() } : feature;
}

const unread = (name: string, values: Stored<Float64Array>): UnreadColumn => ({
  type: "numeric",
  name,
  read: () => Promise.resolve(values.subarray()),
});

/** Moves a numeric column to disk if the job has a memory limit. */
export const setAside = (spill: Spill | undefined, column: Column): Feature =>
  spill && column.type === "numeric" ? unread(column.name, spill.keep(column.values)) : column;

export async function readFeatures(features: readonly Feature[]): Promise<Column[]> {
  const columns: Column[] = [];
  for (const feature of features) columns.push(await readFeature(feature));
  return columns;
}

export function rowRange(count: number): Uint32Array {
  const rows = new Uint32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** Sorts the categories that occur, drops the others, and renumbers `codes` in place. */
function canonicalText(name: string, codes: Int32Array, categories: readonly string[]): TextColumn {
  const occurs = new Uint8Array(categories.length);
  for (const code of codes) if (code !== MISSING_CODE) occurs[code] = 1;
  const order = [...categories.keys()]
    .filter((code) => occurs[code] === 1)
    .sort((left, right) => compareCodePoints(categories[left], categories[right]));
  const renumbered = new Int32Array(categories.length);
  order.forEach((code, rank) => (renumbered[code] = rank));
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] !== MISSING_CODE) codes[row] = renumbered[codes[row]];
  }
  return { type: "string", name, codes, categories: order.map((code) => categories[code]) };
}

/** Builds a text column from cells, without changing them. `null` is a missing cell. */
export function textColumn(name: string, cells: readonly (string | null)[]): TextColumn {
  const seen = new Map<string, number>();
  const codes = new Int32Array(cells.length).map((_, row) => {
    const text = cells[row];
    if (text === null) return MISSING_CODE;
    if (!seen.has(text)) seen.set(text, seen.size);
    return seen.get(text)!;
  });
  return canonicalText(name, codes, [...seen.keys()]);
}

/** Renames the categories. Categories that get the same name are merged. */
export function respelt(
  { name, codes, categories }: TextColumn,
  spell: (text: string) => string,
): TextColumn {
  const spellings = categories.map(spell);
  const codeOf = new Map(spellings.map((text, code) => [text, code]));
  const merged = spellings.map((text) => codeOf.get(text)!);
  return canonicalText(
    name,
    codes.map((code) => (code === MISSING_CODE ? code : merged[code])),
    spellings,
  );
}

function respeltIfNeeded(column: TextColumn, spell: (text: string) => string): TextColumn {
  return column.categories.every((text) => spell(text) === text) ? column : respelt(column, spell);
}

/** The column with its whole numbers and its words for true and false spelt as these categories spell them. */
export const speltAs = (column: TextColumn, categories: readonly string[]): TextColumn =>
  respeltIfNeeded(column, categorySpeller(categories));

/** The column with 1.0 and 1 as the one category 1. If -9 is a code for a missing value, so is -9.0. */
export function withPlainWholeNumbers(column: TextColumn, missing: readonly string[] = []): TextColumn {
  const plain = respeltIfNeeded(column, withoutPointZero);
  const isMissing = plain.categories.map((text) => missing.includes(text));
  if (!isMissing.includes(true)) return plain;
  const codes = plain.codes.map((code) => (isMissing[code] ? MISSING_CODE : code));
  return canonicalText(plain.name, codes, plain.categories);
}

export function categoryCounts({ codes, categories }: TextColumn): number[] {
  const counts = categories.map(() => 0);
  for (const code of codes) if (code !== MISSING_CODE) counts[code]++;
  return counts;
}

export function isEmpty(column: Column): boolean {
  return column.type === "numeric" ? column.values.every(Number.isNaN) : column.categories.length === 0;
}

export function emptyColumn(name: string, type: ColumnType, rows: number): Column {
  return type === "numeric"
    ? { type, name, values: new Float64Array(rows).fill(NaN) }
    : { type, name, codes: new Int32Array(rows).fill(MISSING_CODE), categories: [] };
}

export function takeText({ name, codes, categories }: TextColumn, rows: Uint32Array): TextColumn {
  const taken = new Int32Array(rows.length);
  for (let index = 0; index < rows.length; index++) taken[index] = codes[rows[index]];
  return canonicalText(name, taken, categories);
}

export function takeRowsOf(all: Float64Array, rows: Uint32Array): Float64Array {
  const values = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) values[index] = all[rows[index]];
  return values;
}

export function takeFeature(feature: Feature, rows: Uint32Array): Feature {
  if ("read" in feature) return { ...feature, read: async () => takeRowsOf(await feature.read(), rows) };
  return feature.type === "numeric"
    ? { ...feature, values: takeRowsOf(feature.values, rows) }
    : takeText(feature, rows);
}

export const rowsIn = (column: Column): number =>
  (column.type === "numeric" ? column.values : column.codes).length;

export function cellAt(column: Column, row: number): number | string | null {
  if (column.type === "string") return column.categories[column.codes[row]] ?? null;
  return Number.isNaN(column.values[row]) ? null : column.values[row];
}

/** Returns a range of rows. A text column keeps all its categories, even those that no longer occur. */
export function sliceColumn(column: Column, start: number, end: number): Column {
  return column.type === "numeric"
    ? { ...column, values: column.values.subarray(start, end) }
    : { ...column, codes: column.codes.subarray(start, end) };
}
