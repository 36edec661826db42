import { FedprepError, LIMITS, type Column, counted, findName } from "@fedprep/core";
import type { SpillFolder } from "./spill-folder.ts";

/** The abort signal and memory limit that a database is opened with. */
export type ResourceLimits = Pick<Reading, "signal" | "spill">;

/** What a file says of a column's type. CSV says nothing. */
export type Declared = "nothing" | "number" | "text";

export interface Output<New = Column> {
  /** The source's rows to write, in order. */
  sourceRows: Uint32Array;
  /**
   * New columns. Each replaces the source's column of the same name, or else is appended. Other columns are
   * copied unchanged.
   */
  replaced: readonly New[];
  dropped?: readonly string[];
  /** If given, only these columns are copied, and `replaced` are appended as new columns. */
  only?: readonly string[];
}

export interface Reading {
  /** Interrupts whatever is running when it aborts. */
  signal?: AbortSignal;
  /** Where data goes that does not fit in memory. Present only under a memory limit. */
  spill?: SpillFolder;
  warn: (warning: string) => void;
}

/** What is known of a table before its rows are read. */
export interface Heading {
  names: readonly string[];
  declared: readonly Declared[];
  /** The columns that are a row index, such as R's row names. */
  rowIndex?: readonly string[];
  /** The index of the last row, if it is labelled as totals. It is known by the time that row is read. */
  totalsRow?: () => number | undefined;
  /** How it was read, for `inspect`. */
  facts: Record<string, string>;
  /**
   * For each column, whether it may hold whole numbers of 2^53 or more, which can round to the same double.
   */
  wide?: readonly boolean[];
}

export interface PlainNumbers {
  /** The parsed values, with NaN where missing. */
  values: Float64Array;
  /** The first row with a point that can only be a decimal point, or -1. */
  pointRow: number;
  /**
   * The first row with a point that could separate thousands, as in 1.234, or -1. It is not updated once
   * `pointRow` is set.
   */
  ambiguousRow: number;
}

export const plainNumbers = (values: Float64Array): PlainNumbers => ({
  values,
  pointRow: -1,
  ambiguousRow: -1,
});

/** Some or all rows of a table. Columns are identified by position. */
export interface Cells {
  rows: number;
  /** For each column, whether the file stores it as floats, whose text has more digits than they keep. */
  floats?: readonly boolean[];
  /** A column's cells as text, with `null` for an empty cell. */
  texts(column: number): Promise<(string | null)[]>;
  /**
   * A column's cells as text, with stored numbers spelt to parse the same under either decimal mark. Present
   * if a column can mix text and stored numbers.
   */
  numerals?(column: number): Promise<(string | null)[]>;
  /**
   * Parses columns as plain numbers. A column is `undefined` if any cell is neither missing nor a plain
   * number.
   */
  numbers(columns: readonly number[]): Promise<(PlainNumbers | undefined)[]>;
}

/** A table that can be read column by column. */
export interface Source extends Heading, Cells {
  /** Whether its cells take no memory until they are read. */
  onDisk: boolean;
  /**
   * The first rows as text, for formats in which one column's number or date format is evidence for
   * another's.
   */
  first: Cells | undefined;
  /** Filters `rows`, which must be ascending, to those whose cell in this column is empty. */
  emptyAmong(column: number, rows: Uint32Array): Promise<Uint32Array>;
  writeCsv(file: string, output: Output): Promise<void>;
  close(): void;
}

export type OutputKind = "csv" | "parquet" | "xlsx";

/** A column to stream, and whether to read it as text. */
export interface StreamedColumn {
  column: number;
  asText: boolean;
}

export interface Rewriting {
  read: readonly StreamedColumn[];
  /** Makes the new columns of a batch. */
  make: (batch: Cells) => Promise<Column[]>;
  /** The columns that `make` returns, with no rows. */
  empty: readonly Column[];
  /** The output's columns, with those of `empty` among them. */
  shape: readonly Written[];
}

/** A table that is read from top to bottom, any number of times, and never held in memory whole. */
export interface Stream extends Heading {
  batches(columns: readonly StreamedColumn[]): AsyncIterable<Cells>;
  /** Writes the table with new columns, and returns the number of rows written. */
  rewrite(file: string, kind: OutputKind, rewriting: Rewriting): Promise<number>;
  close(): void;
}

export function checkRows(file: string, rows: number): number {
  if (rows <= LIMITS.rows) return rows;
  throw new FedprepError("over-limit", `${file} has more than ${counted(LIMITS.rows, "row")}`, {
    hint: "Split it, or take a sample.",
  });
}

/** A column of the output: one of the source's, by position, or a new one. */
export interface Written<New = Column> {
  name: string;
  from: number | New;
}

/** Lists the output's columns. Names keep the spelling that they have in the source. */
export function writtenColumns<New extends { name: string }>(
  names: readonly string[],
  { replaced, dropped = [], only }: Omit<Output<New>, "sourceRows">,
): Written<New>[] {
  const own = (name: string): string => findName(name, names) ?? name;
  const copied = names.map((name, from): Written<New> => ({ name, from }));
  if (only)
    return [
      ...copied.filter(({ name }) => only.map(own).includes(name)),
      ...replaced.map((from) => ({ name: from.name, from })),
    ];
  const columns = new Map(copied.map((column) => [column.name, column]));
  const kept = new Set(replaced.map(({ name }) => own(name)));
  for (const name of dropped.map(own)) if (!kept.has(name)) columns.delete(name);
  for (const from of replaced) columns.set(own(from.name), { name: own(from.name), from });
  return [...columns.values()];
}
