/** Finds the columns that only number the rows, such as the index that pandas writes by default. */
import { type Column, cellText, parseNumber, quoted } from "@fedprep/core";
import type { Heading } from "./source.ts";

/** A party must know its features when a job is offered, so only this many rows decide. */
export const INDEX_ROWS_JUDGED = 10_000;

/** A blank name as fedprep, pandas, readr and Spark fill it in. */
const FILLED_IN = /^(column_\d+|Unnamed: \d+(\.\d+)*|\.\.\.\d+|_c\d+)$/;
/** What pandas calls an unnamed index in Parquet. It keeps that name in tables that are written from there. */
const STORED_INDEX = /^__index_level_\d+__$/;

type CellsOf = (column: number) => Promise<(string | null)[]>;

const firstNamedIn = (names: readonly string[]): number => names.findIndex((name) => !FILLED_IN.test(name));

/**
 * The positions of the columns whose names suggest an index. pandas adds one in front each time it reads and
 * saves a table. Among blank names only the first counts, and none does if no column has a name.
 */
export function indexCandidates({ names, rowIndex = [] }: Heading): number[] {
  const firstNamed = firstNamedIn(names);
  return [...names.keys()].filter(
    (at) =>
      !rowIndex.includes(names[at]) &&
      (STORED_INDEX.test(names[at]) || (at < firstNamed && (at === 0 || names[at].startsWith("Unnamed")))),
  );
}

function areDistinctWholeNumbers(cells: readonly (string | null)[]): boolean {
  const texts = cells.map((cell) => cell?.trim() ?? "");
  // Long numbers are compared as text, since doubles could merge them.
  return texts.every((text) => Number.isInteger(parseNumber(text))) && new Set(texts).size === texts.length;
}

/**
 * Skips the empty columns to the left of a table in a sheet. Returns the first non-empty column, if it has no
 * name.
 */
async function afterMargin({ names }: Heading, cellsOf: CellsOf): Promise<number[]> {
  const firstNamed = firstNamedIn(names);
  for (let at = 0; at < firstNamed; at++)
    if ((await cellsOf(at)).some((cell) => cellText(cell) !== null)) return [at];
  return [];
}

/**
 * Lists the row indexes: those that the file marks, and those detected here. `firstCells` gives a column's
 * first rows.
 */
export async function findRowIndex(heading: Heading, firstCells: CellsOf): Promise<string[]> {
  const found = new Set(heading.rowIndex);
  const cellsOf: CellsOf = async (column) => (await firstCells(column)).slice(0, INDEX_ROWS_JUDGED);
  for (const column of new Set([...indexCandidates(heading), ...(await afterMargin(heading, cellsOf))]))
    if (areDistinctWholeNumbers(await cellsOf(column))) found.add(heading.names[column]);
  return heading.names.filter((name) => found.has(name));
}

export const rowIndexWarning = (name: string): string =>
  `column ${quoted(name)} is a row index, so it is not a feature unless a step names it`;

/**
 * Whether a feature looks like a row index with repeats, such as the index of tables that pandas has
 * concatenated.
 */
export function resemblesRowIndex({ names, rowIndex = [] }: Heading, at: number, column: Column): boolean {
  if (column.type !== "numeric" || rowIndex.includes(names[at])) return false;
  if (at >= firstNamedIn(names) && !STORED_INDEX.test(names[at])) return false;
  const { values } = column;
  return (
    values.some(Number.isInteger) && values.every((value) => Number.isInteger(value) || Number.isNaN(value))
  );
}

export const likeRowIndexWarning = (name: string): string =>
  `column ${quoted(name)} has no name of its own and holds whole numbers, as a row index does, but is read as a feature; ` +
  "remove it if it only numbers the rows, and otherwise give it a name or a type";
