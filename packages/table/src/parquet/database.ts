import { randomUUID } from "node:crypto";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import type {
  DuckDBConnection,
  DuckDBDataChunk,
  DuckDBInstance,
  DuckDBMaterializedResult,
} from "@duckdb/node-api";
import type Bindings from "@duckdb/node-bindings";
import { FedprepError } from "@fedprep/core";
import type { ResourceLimits } from "../source.ts";

const THREAD_BYTES = 1e9;

export const sqlText = (text: string): string => `'${text.replaceAll("'", "''")}'`;
export const sqlName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/**
 * Escapes an absolute path for DuckDB, which reads paths as glob patterns, so that it matches only that file.
 */
export const sqlPath = (path: string): string => sqlText(path.replace(/[*?[]/g, "[$&]"));

/** A list of texts of any length, as one constant. */
export const sqlTexts = (texts: readonly (string | null)[]): string =>
  `${sqlText(JSON.stringify(texts))}::JSON::VARCHAR[]`;

/** The argument of a function that reads these files, in this order. */
export const sqlPaths = (files: readonly { path: string }[]): string =>
  `[${files.map(({ path }) => sqlPath(path)).join()}]`;

/**
 * Whether DuckDB cannot be given this path: in a pattern it treats a backslash as a separator, with no way to
 * escape it.
 */
export const hasNoSqlPath = (path: string): boolean =>
  sep !== "\\" && path.includes("\\") && /[*?[]/.test(path);

const WORD_BYTES = 8;
const ROWS_PER_PAUSE = 20_000;

/** Turns DuckDB's lack of memory into an error for the user. Any other error stays as it is. */
function explained(error: unknown): unknown {
  if (!String(error).includes("Out of Memory")) return error;
  return new FedprepError("over-limit", "the table does not fit in memory", {
    hint: "Leave out columns or rows, or raise any memory limit: a row group of Parquet must fit in half of it.",
  });
}

/** A private, in-memory DuckDB. Its errors quote cells, so callers must never pass them on. */
export class Database {
  /** Aborting this signal makes the running query fail. */
  readonly signal: AbortSignal | undefined;
  readonly #interrupt = (): void => this.#connection.interrupt();
  readonly #instance: DuckDBInstance;
  readonly #connection: DuckDBConnection;
  readonly #bindings: typeof Bindings;

  private constructor(
    instance: DuckDBInstance,
    connection: DuckDBConnection,
    bindings: typeof Bindings,
    signal: AbortSignal | undefined,
  ) {
    this.signal = signal;
    signal?.addEventListener("abort", this.#interrupt);
    this.#instance = instance;
    this.#connection = connection;
    this.#bindings = bindings;
  }

  static async open({ signal, spill }: ResourceLimits = {}): Promise<Database> {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const instance = await DuckDBInstance.create(":memory:", {
      autoinstall_known_extensions: "false",
      autoload_known_extensions: "false",
      // By default it would spill copies of the data into the working directory.
      temp_directory: spill ? join(spill.path, randomUUID()) : "",
      ...(spill && {
        memory_limit: `${Math.floor(spill.limit / 2)}B`, // Each thread holds a row group.
        threads: String(Math.min(availableParallelism(), Math.ceil(spill.limit / THREAD_BYTES))),
        enable_external_file_cache: "false",
      }),
    });
    const connection = await instance.connect();
    await connection.run("SET TimeZone = 'UTC'; SET parquet_metadata_cache = true");
    return new Database(instance, connection, (await import("@duckdb/node-bindings")).default, signal);
  }

  async run(sql: string): Promise<DuckDBMaterializedResult> {
    this.signal?.throwIfAborted();
    try {
      return await this.#connection.run(sql);
    } catch (error) {
      throw explained(error);
    }
  }

  /** Runs a query and returns all its rows. Use it only for small results. */
  async rows(sql: string): Promise<unknown[][]> {
    return (await this.run(sql)).getRowsJS();
  }

  /**
   * Evaluates a VARCHAR expression for each row of `table`. Here and in `numbers`, the rows keep their order
   * only if the plan is a plain scan. A long IN list, for example, becomes a parallel join.
   */
  async texts(table: string, expression: string): Promise<(string | null)[]> {
    const texts: (string | null)[] = [];
    for await (const chunk of await this.run(`SELECT ${expression} FROM ${table}`))
      chunk.visitColumnValues(0, (value) => void texts.push(value as string | null));
    return texts;
  }

  /**
   * Streams a result without holding all of it. The stream can end early with no error, so count its rows.
   */
  async *stream(table: string, expressions: readonly string[]): AsyncGenerator<DuckDBDataChunk> {
    for await (const chunk of await this.#connection.stream(`SELECT ${expressions.join()} FROM ${table}`)) {
      this.signal?.throwIfAborted();
      yield chunk;
    }
  }

  /** The bytes of a DOUBLE column that is never NULL. They are valid only as long as the chunk is. */
  doubles({ chunk, rowCount }: DuckDBDataChunk, column: number): Uint8Array {
    const vector = this.#bindings.data_chunk_get_vector(chunk, column);
    return this.#bindings.vector_get_data(vector, rowCount * WORD_BYTES);
  }

  /** Evaluates DOUBLE expressions that are never NULL. Their vectors are copied whole, not cell by cell. */
  async numbers(table: string, expressions: readonly string[]): Promise<Float64Array[]> {
    const result = await this.run(`SELECT ${expressions.join()} FROM ${table}`);
    const columns = expressions.map(() => new Uint8Array(result.rowCount * WORD_BYTES));
    for (let index = 0, at = 0; index < result.chunkCount; index++) {
      const chunk = result.getChunk(index);
      for (const [column, bytes] of columns.entries()) bytes.set(this.doubles(chunk, column), at);
      at += chunk.rowCount * WORD_BYTES;
    }
    return columns.map(({ buffer }) => new Float64Array(buffer));
  }

  /** Makes a table of DOUBLE columns c0, c1 and so on. */
  async createNumbers(table: string, columns: readonly Float64Array[]): Promise<void> {
    const { DOUBLE, DuckDBDataChunk } = await import("@duckdb/node-api");
    const bindings = this.#bindings;
    await this.run(
      `CREATE OR REPLACE TABLE ${table} (${columns.map((_, index) => `c${index} DOUBLE`).join()})`,
    );
    const appender = await this.#connection.createAppender(table);
    const chunk = DuckDBDataChunk.create(columns.map(() => DOUBLE));
    const [rows, capacity] = [columns[0].length, bindings.vector_size()];
    for (let row = 0; row < rows; row += capacity) {
      const count = Math.min(capacity, rows - row);
      chunk.rowCount = count;
      for (const [index, { buffer, byteOffset }] of columns.entries()) {
        const vector = bindings.data_chunk_get_vector(chunk.chunk, index);
        bindings.copy_data_to_vector(
          vector,
          0,
          buffer as ArrayBuffer,
          byteOffset + row * WORD_BYTES,
          count * WORD_BYTES,
        );
      }
      appender.appendDataChunk(chunk);
      await new Promise(setImmediate);
    }
    appender.closeSync();
  }

  /** Adds rows to a table of VARCHAR columns. */
  async appendTexts(table: string, rows: Iterable<(string | null)[]>): Promise<void> {
    const appender = await this.#connection.createAppender(table);
    try {
      let count = 0;
      for (const row of rows) {
        for (const text of row) {
          if (text === null) appender.appendNull();
          else appender.appendVarchar(text);
        }
        appender.endRow();
        if (++count % ROWS_PER_PAUSE === 0) await new Promise(setImmediate);
        this.signal?.throwIfAborted();
      }
      appender.flushSync();
    } catch (error) {
      throw explained(error);
    } finally {
      appender.closeSync();
    }
  }

  close(): void {
    this.signal?.removeEventListener("abort", this.#interrupt);
    this.#connection.closeSync();
    this.#instance.closeSync();
  }
}
