import type {
  DuckDBConnection,
  DuckDBDataChunk,
  DuckDBInstance,
  DuckDBMaterializedResult,
} from "@duckdb/node-api";
import type Bindings from "@duckdb/node-bindings";
import { FedprepError } from "@fedprep/core";

export const sqlText = (text: string): string => `'${text.replaceAll("'", "''")}'`;
export const sqlName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** DuckDB reads a path as a pattern. This one matches only the file. `path` must be absolute. */
export const sqlPath = (path: string): string => sqlText(path.replace(/[*?[]/g, "[$&]"));

const WORD_BYTES = 8;

/** A private, in-memory DuckDB. Its errors quote cells, so callers must never pass them on. */
export class Database {
  readonly #instance: DuckDBInstance;
  readonly #connection: DuckDBConnection;
  readonly #bindings: typeof Bindings;

  private constructor(instance: DuckDBInstance, connection: DuckDBConnection, bindings: typeof Bindings) {
    this.#instance = instance;
    this.#connection = connection;
    this.#bindings = bindings;
  }

  static async open(): Promise<Database> {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const instance = await DuckDBInstance.create(":memory:", {
      autoinstall_known_extensions: "false",
      autoload_known_extensions: "false",
      // Spilling would leave copies of the data in the working directory.
      temp_directory: "",
    });
    const connection = await instance.connect();
    await connection.run("SET TimeZone = 'UTC'");
    return new Database(instance, connection, (await import("@duckdb/node-bindings")).default);
  }

  async run(sql: string): Promise<DuckDBMaterializedResult> {
    try {
      return await this.#connection.run(sql);
    } catch (error) {
      if (!String(error).includes("Out of Memory")) throw error;
      throw new FedprepError("over-limit", "the table does not fit in memory", {
        hint: "Leave out columns or rows.",
      });
    }
  }

  /** For small results. */
  async rows(sql: string): Promise<unknown[][]> {
    return (await this.run(sql)).getRowsJS();
  }

  /** A VARCHAR expression for each row of `table`. */
  async texts(table: string, expression: string): Promise<(string | null)[]> {
    const result = await this.#scan(table, expression);
    const texts = new Array<string | null>(result.rowCount);
    for await (const chunk of result) {
      const positions = this.#doubles(chunk, 0)!;
      chunk.visitColumnValues(1, (value, index) => void (texts[positions[index]] = value as string | null));
    }
    return texts;
  }

  /** A DOUBLE expression for each row of `table`, or `undefined` if it is ever NULL. */
  async numbers(table: string, expression: string): Promise<Float64Array | undefined> {
    const result = await this.#scan(table, expression);
    const numbers = new Float64Array(result.rowCount);
    for await (const chunk of result) {
      const positions = this.#doubles(chunk, 0)!;
      const values = this.#doubles(chunk, 1);
      if (values === undefined) return undefined;
      for (let index = 0; index < values.length; index++) numbers[positions[index]] = values[index];
    }
    return numbers;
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

  /** Makes the running query fail. */
  interrupt(): void {
    this.#connection.interrupt();
  }

  close(): void {
    this.#connection.closeSync();
    this.#instance.closeSync();
  }

  /**
   * Column 0 is each row's position, and callers must place cells by it. DuckDB keeps row order
   * only for some plans, and its optimiser can pick another: a long IN list becomes a parallel join.
   */
  #scan(table: string, expression: string): Promise<DuckDBMaterializedResult> {
    return this.run(`SELECT rowid::DOUBLE, ${expression} FROM ${table}`);
  }

  /** Copies a whole vector, which is many times faster than reading its cells. */
  #doubles({ chunk, rowCount }: DuckDBDataChunk, column: number): Float64Array | undefined {
    const bindings = this.#bindings;
    const vector = bindings.data_chunk_get_vector(chunk, column);
    const validity: Uint8Array | null = bindings.vector_get_validity(
      vector,
      Math.ceil(rowCount / 64) * WORD_BYTES,
    );
    for (let bit = 0; validity && bit < rowCount; bit++) {
      if ((validity[bit >> 3] & (1 << (bit & 7))) === 0) return undefined;
    }
    return new Float64Array(new Uint8Array(bindings.vector_get_data(vector, rowCount * WORD_BYTES)).buffer);
  }
}
