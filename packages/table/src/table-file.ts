import {
  type Column,
  type ColumnType,
  FedprepError,
  type TextColumn,
  idKey,
  parseNumber,
  quoted,
  rowRange,
  suggest,
  textColumn,
} from "@fedprep/core";
import { setImmediate } from "node:timers/promises";
import { Database } from "./database.ts";
import { detectFormat, isUnnamed } from "./format.ts";
import { judgeStoredText, judgeText } from "./judge.ts";
import { originalText } from "./formulas.ts";
import { type Source, loadSource } from "./load.ts";
import { type SourceColumn, asNumber, asText } from "./source-column.ts";
import { type Output, writeOutput } from "./write.ts";

export interface OpenOptions {
  /** Interrupts whatever is running when it aborts. */
  signal?: AbortSignal;
  warn?: (warning: string) => void;
}

/** A CSV or Parquet file, held in memory as it came. Columns are read out as they are needed. */
export class TableFile {
  readonly path: string;
  readonly names: readonly string[];
  readonly rows: number;
  readonly #database: Database;
  readonly #source: Source;
  readonly #warn: (warning: string) => void;
  readonly #release: () => void;

  private constructor(
    path: string,
    database: Database,
    source: Source,
    warn: (warning: string) => void,
    release: () => void,
  ) {
    this.path = path;
    this.names = source.columns.map(({ name }) => name);
    this.rows = source.rows;
    this.#database = database;
    this.#source = source;
    this.#warn = warn;
    this.#release = release;
  }

  static async open(path: string, { signal, warn = () => undefined }: OpenOptions = {}): Promise<TableFile> {
    const format = await detectFormat(path);
    const database = await Database.open();
    const interrupt = (): void => database.interrupt();
    const release = (): void => {
      signal?.removeEventListener("abort", interrupt);
      database.close();
    };
    signal?.addEventListener("abort", interrupt);
    try {
      signal?.throwIfAborted();
      return new TableFile(path, database, await loadSource(database, path, format), warn, release);
    } catch (error) {
      release();
      signal?.throwIfAborted();
      throw error;
    }
  }

  /** Refuses a name that the file lacks. `role` says what the column was wanted for. */
  require(name: string, role = "column"): void {
    if (this.names.includes(name)) return;
    // If the first line is a title or a row of data, its cells are not worth suggesting, or fit to print.
    const doubtful = this.names.some((other) => isUnnamed(other) || parseNumber(other) !== undefined);
    throw new FedprepError("bad-column", `${this.path} has no ${role} ${quoted(name)}`, {
      hint: doubtful
        ? "Check that the first line is the header, and the name's spelling."
        : suggest(name, this.names),
    });
  }

  /** One key per row; see `idKey`. */
  async readIds(names: readonly string[]): Promise<string[]> {
    const parts: (string | null)[][] = [];
    for (const name of names) parts.push(await this.#texts(name));
    const keys: string[] = [];
    for (let row = 0; row < this.rows; row++) {
      keys.push(idKey(parts.map((part) => part[row])));
      if (row % 0x40000 === 0) await setImmediate();
    }
    return keys;
  }

  async readText(name: string): Promise<TextColumn> {
    return textColumn(name, await this.#texts(name));
  }

  /** Without `type`, Parquet's own type stands, and a CSV column is judged on all its cells. */
  async readColumn(name: string, type?: ColumnType): Promise<Column> {
    const source = this.#column(name);
    if (type === "string") return this.readText(name);
    if (type === undefined && source.stored === "other")
      return judgeStoredText(this.path, await this.readText(name), this.#warn);
    const values =
      source.stored === "other" ? undefined : await this.#database.numbers("source", asNumber(source));
    if (values !== undefined) return { type: "numeric", name, values };
    return judgeText({
      file: this.path,
      column: await this.readText(name),
      mustBeNumeric: type === "numeric",
      warn: this.#warn,
    });
  }

  /** The rows that have anything in them. Spreadsheets often save rows of bare delimiters. */
  async filledRows(): Promise<Uint32Array> {
    const blank = this.#source.columns.map(({ sql }) => `${sql} IS NULL`).join(" AND ");
    const isBlank = (await this.#database.numbers("source", `(${blank})::DOUBLE`))!;
    return rowRange(this.rows).filter((row) => isBlank[row] === 0);
  }

  write(file: string, output: Output): Promise<void> {
    return writeOutput(this.#database, this.#source.columns, file, output);
  }

  close(): void {
    this.#release();
  }

  #column(name: string): SourceColumn {
    this.require(name);
    return this.#source.columns[this.names.indexOf(name)];
  }

  async #texts(name: string): Promise<(string | null)[]> {
    const column = this.#column(name);
    const texts = await this.#database.texts("source", asText(column));
    return column.stored === "untyped" ? texts.map((text) => text && originalText(text)) : texts;
  }
}
