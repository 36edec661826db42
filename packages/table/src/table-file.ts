import { setImmediate } from "node:timers/promises";
import {
  type Column,
  type Feature,
  FedprepError,
  type NumericColumn,
  type Origin,
  type TextColumn,
  counted,
  folded,
  idKey,
  parseNumber,
  quoted,
  readFeatures,
  respelt,
  rowRange,
  setAside,
  textColumn,
  withoutPadding,
} from "@fedprep/core";
import { ColumnReader, type ColumnSlice, type Wanted, sliceOf } from "./columns/column-reader.ts";
import { type TableContext, dataRow } from "./columns/ambiguous-formats.ts";
import { type Judged, judgeColumn } from "./columns/judge.ts";
import { judgeForJob } from "./columns/judge-dates.ts";
import { looksNumeric } from "./columns/formatted.ts";
import { numberUnder } from "./columns/number-survey.ts";
import { checkRoundedText } from "./columns/rounded-codes.ts";
import { isUnnamed } from "./header.ts";
import { positionOf, contextOf } from "./opened.ts";
import { openParquet } from "./parquet/parquet-file.ts";
import { columnsPerQuery, parquetSource } from "./parquet/parquet-source.ts";
import { readingAhead } from "./read-ahead.ts";
import {
  findRowIndex,
  indexCandidates,
  INDEX_ROWS_JUDGED,
  likeRowIndexWarning,
  resemblesRowIndex,
} from "./row-index.ts";
import type { Heading, Output, PlainNumbers, Reading, Source } from "./source.ts";
import { openRows } from "./text/rows.ts";
import { spilledSource } from "./text/spilled-source.ts";
import { writeSpilled } from "./text/spilled-writer.ts";
import { TextSource } from "./text/text-source.ts";
import {
  blamesDifference,
  blamesRow,
  isTotalsLabel,
  mentioningTotals,
  rowOfLabel,
  rowOfSum,
  sumsRowsAbove,
  totalsWarning,
} from "./totals.ts";
import { writeWhole } from "./whole-file.ts";

/** Matches a long id that a spreadsheet has rounded, such as 1.23457E+17. */
const MANGLED = /^\d(?:[.,]\d+)?E\+\d\d$/i;

async function loadParquet(file: string, reading: Reading): Promise<Source> {
  const source = await parquetSource(file, reading);
  try {
    const rowIndex = await findRowIndex(source, async (column) => {
      const [plain] = await source.numbers([column]);
      return plain ? Array.from(plain.values.subarray(0, INDEX_ROWS_JUDGED), String) : source.texts(column);
    });
    return { ...source, rowIndex };
  } catch (error) {
    source.close();
    throw error;
  }
}

export interface ColumnNames {
  names: readonly string[];
  /** The names of the columns that are a row index. */
  rowIndex: readonly string[];
}

/** The names of a table's columns. It reads rows only if one of them may be a row index. */
export async function readColumnNames(origin: Origin): Promise<ColumnNames> {
  const quietly = { warn: () => undefined };
  const namesOf = ({ names, rowIndex = [] }: Heading): ColumnNames => ({ names, rowIndex });
  const rows = await openRows(origin, quietly);
  if (rows !== "parquet") {
    await rows.close();
    return namesOf(rows);
  }
  const { heading, database } = await openParquet(origin.name);
  database.close();
  if (indexCandidates(heading).length === 0) return namesOf(heading);
  const source = await loadParquet(origin.name, quietly);
  source.close();
  return namesOf(source);
}

/** A table in any format. Columns are read on demand, and are returned under the name that was asked for. */
export class TableFile {
  readonly name: string;
  readonly names: readonly string[];
  /** The columns that only number the rows. */
  readonly rowIndex: readonly string[];
  readonly rows: number;
  readonly facts: Source["facts"];
  readonly #source: Omit<Source, "writeCsv">;
  readonly #write: (path: string, output: Output<Feature>) => Promise<void>;
  readonly #spill: Reading["spill"];
  readonly #context: TableContext;
  #hasWarnedOfTotals = false;

  private constructor(origin: Origin, source: Omit<Source, "writeCsv"> & Partial<Source>, reading: Reading) {
    const { spill, signal } = reading;
    this.#spill = spill;
    this.#write = async (path, output) =>
      spill
        ? writeSpilled(path, source, output, spill, signal)
        : source.writeCsv!(path, { ...output, replaced: await readFeatures(output.replaced) });
    this.name = origin.name;
    ({ names: this.names, rows: this.rows, facts: this.facts } = source);
    this.rowIndex = source.rowIndex ?? [];
    this.#source = source;
    this.#context = contextOf(origin, source, reading, () => source.first);
  }

  static async open(origin: Origin, reading: Reading): Promise<TableFile> {
    const { signal, spill } = reading;
    const load = async (): Promise<Omit<Source, "writeCsv">> => {
      const rows = await openRows(origin, reading);
      if (rows === "parquet") return loadParquet(origin.name, reading);
      return (
        spill ? spilledSource(origin.name, rows, spill, signal) : TextSource.load(origin.name, rows, signal)
      ).finally(() => rows.close());
    };
    return new TableFile(origin, await load().finally(() => signal?.throwIfAborted()), reading);
  }

  /**
   * Returns the table's own spelling of a column's name. If the column is absent, the error names it by
   * `role`.
   */
  require(name: string, role?: string): string {
    return this.names[positionOf(this.name, this.names, name, role)];
  }

  warn(warning: string): void {
    this.#context.warn(`${this.name}: ${warning}`);
  }

  /** One key per row; see `idKey`. */
  async readIds(names: readonly string[]): Promise<string[]> {
    const parts: (string | null)[][] = [];
    for (const name of names) {
      parts.push(await this.#source.texts(this.#position(name)));
      this.#checkMangled(name, parts.at(-1)!);
      if (isTotalsLabel(parts.at(-1)!.at(-1) ?? null)) this.#warnOfTotals(this.rows - 1);
    }
    const keys: string[] = [];
    for (let row = 0; row < this.rows; row++) {
      keys.push(
        parts.length === 1 ? withoutPadding(parts[0][row] ?? "") : idKey(parts.map((part) => part[row])),
      );
      if (row % 0x40000 === 0) await setImmediate();
    }
    return keys;
  }

  /**
   * Reads the label column as text, rewriting locally formatted numbers in plain form. See `Wanted` for
   * `fixed`.
   */
  async readLabel(name: string, fixed: boolean): Promise<TextColumn> {
    const whole = this.#slice(name, undefined);
    const label = textColumn(name, await whole.texts());
    if (!label.categories.every(looksNumeric)) return fixed ? respelt(label, folded) : label;
    if (this.#source.declared[this.#position(name)] === "number") return label;
    const reader = new ColumnReader(this.#context, { name, type: "numeric", fixed });
    await reader.survey(whole);
    const mark = await reader.mark;
    return respelt(mark === "point" ? label : textColumn(name, await whole.numerals()), (text) =>
      mark === "point" && parseNumber(text) !== undefined ? text : String(numberUnder(mark, text)),
    );
  }

  /** Reads several columns. One call for many columns is much faster than a call for each. */
  async readColumns(wanted: readonly Wanted[], onProgress?: (fraction: number) => void): Promise<Column[]> {
    const tried = wanted.filter(({ type }) => type !== "string");
    const plain = await this.#source.numbers(tried.map(({ name }) => this.#position(name)));
    const columns: Column[] = [];
    for (const each of wanted) {
      columns.push((await this.#read(each, each.type === "string" ? undefined : plain.shift())).column);
      onProgress?.(columns.length / wanted.length);
    }
    return columns;
  }

  /**
   * Reads columns as features. Numeric Parquet columns stay on disk until they are used, as do all columns
   * under a memory limit.
   */
  async readFeatures(wanted: readonly Wanted[], onProgress?: (fraction: number) => void): Promise<Feature[]> {
    const canWait = ({ name, type, dates }: Wanted): boolean =>
      this.#source.onDisk &&
      !dates &&
      type !== "string" &&
      !isUnnamed(name) &&
      // Very long numbers may be codes, which can only be decided from their written digits.
      !(type === undefined && this.#source.wide?.[this.#position(name)]) &&
      this.#source.declared[this.#position(name)] === "number";
    const later = wanted.filter(canWait);
    const read = readingAhead(later.length, columnsPerQuery(this.rows, this.#spill?.limit), (start, end) =>
      this.readColumns(later.slice(start, end)),
    );
    const now = await this.#readNow(
      wanted.filter((each) => !canWait(each)),
      onProgress,
    );
    return wanted.map((each): Feature => {
      const index = later.indexOf(each);
      if (index < 0) return now.shift()!;
      return {
        type: "numeric",
        name: each.name,
        read: async () => ((await read(index)) as NumericColumn).values,
      };
    });
  }

  /** Reads a column with its type inferred, and says how it was read. */
  async judge(name: string): Promise<Judged> {
    const [plain] = await this.#source.numbers([this.#position(name)]);
    return this.#read({ name }, plain);
  }

  /** The rows that have anything in them. Spreadsheets often save rows of bare delimiters. */
  async filledRows(): Promise<Uint32Array> {
    const all = rowRange(this.rows);
    let blank = all;
    for (let column = 0; column < this.names.length && blank.length > 0; column++)
      blank = await this.#source.emptyAmong(column, blank);
    const isBlank = new Uint8Array(this.rows);
    for (const row of blank) isBlank[row] = 1;
    return blank.length === 0 ? all : all.filter((row) => isBlank[row] === 0);
  }

  /**
   * If a last row of totals may have caused this refusal, returns the error with a note saying so; otherwise
   * returns it unchanged.
   */
  async explain(error: unknown): Promise<unknown> {
    if (!(error instanceof FedprepError) || !error.refused || error.relayed) return error;
    const labelled = this.#source.totalsRow?.();
    if (labelled !== undefined) return mentioningTotals(error, this.name, labelled);
    if (!error.message.includes("data row") && !blamesDifference(error)) return error;
    const last = (await this.filledRows()).at(-1);
    if (last === undefined || !(blamesRow(error, last) || blamesDifference(error))) return error;
    return (await sumsRowsAbove(this.#source, this.names.length, last))
      ? mentioningTotals(error, this.name, last)
      : error;
  }

  writeCsv(file: string, output: Output<Feature>): Promise<void> {
    return writeWhole(file, (partial) => this.#write(partial, output));
  }

  close(): void {
    this.#source.close();
  }

  async #readNow(wanted: readonly Wanted[], onProgress?: (fraction: number) => void): Promise<Feature[]> {
    if (!this.#spill) return this.readColumns(wanted, onProgress);
    const features: Feature[] = [];
    for (const each of wanted) {
      const [column] = await this.readColumns([each]);
      features.push(isUnnamed(each.name) ? column : setAside(this.#spill, column));
      await setImmediate();
      onProgress?.(features.length / wanted.length);
    }
    return features;
  }

  #position(name: string): number {
    return positionOf(this.name, this.names, name);
  }

  #slice(name: string, plain: PlainNumbers | undefined): ColumnSlice {
    return sliceOf(this.#context, 0, plain, [this.#source, this.#position(name)]);
  }

  async #read(wanted: Wanted, plain: PlainNumbers | undefined): Promise<Judged> {
    const judged = await this.#readAsWanted(wanted, plain);
    const { column } = judged;
    this.#warnOfTotals(column.type === "numeric" ? rowOfSum(column.values) : rowOfLabel(column));
    if (wanted.type === undefined && resemblesRowIndex(this.#source, this.#position(wanted.name), column))
      this.warn(likeRowIndexWarning(wanted.name));
    return judged;
  }

  /**
   * Warns of a row of totals at most once, and not at all if its label already caused a warning when the file
   * was opened.
   */
  #warnOfTotals(row: number | undefined): void {
    if (row === undefined || this.#hasWarnedOfTotals || this.#source.totalsRow?.() !== undefined) return;
    this.#hasWarnedOfTotals = true;
    this.warn(totalsWarning(row === this.rows - 1 ? "the last row" : dataRow(row)));
  }

  async #readAsWanted(wanted: Wanted, plain: PlainNumbers | undefined): Promise<Judged> {
    const { name, type } = wanted;
    const whole = this.#slice(name, plain);
    if (type === undefined)
      return judgeForJob(this.#context, wanted, whole, () =>
        judgeColumn(this.#context, name, this.#source.declared[this.#position(name)], whole),
      );
    const reader = new ColumnReader(this.#context, wanted);
    await reader.survey(whole);
    const column = await reader.read(whole);
    if (column.type === "string") checkRoundedText(this.#context, column, whole);
    return { column, readAs: type };
  }

  #checkMangled(name: string, cells: readonly (string | null)[]): void {
    const isMangled = (cell: string | null): boolean =>
      cell !== null && cell.includes("+") && MANGLED.test(cell.trim());
    const first = cells.findIndex(isMangled);
    if (first < 0) return;
    this.warn(
      `a spreadsheet seems to have rounded ${counted(cells.filter(isMangled).length, "id")} in ${quoted(name)} to a form like 1.23457E+17, ` +
        `the first in ${dataRow(first)}; they will not match, so export that column again as text`,
    );
  }
}
