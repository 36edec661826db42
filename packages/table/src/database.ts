import type { DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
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

  async run(sql: string): ReturnType<DuckDBConnection["run"]> {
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

  /** The query's one VARCHAR column. */
  async texts(sql: string): Promise<(string | null)[]> {
    const result = await this.run(sql);
    const texts: (string | null)[] = [];
    for (let chunk = await result.fetchChunk(); chunk?.rowCount; chunk = await result.fetchChunk()) {
      chunk.visitColumnValues(0, (value) => void texts.push(value as string | null));
    }
    return texts;
  }

  /** The query's one DOUBLE column, copied a vector at a time, or `undefined` if it has a NULL. */
  async numbers(sql: string): Promise<Float64Array | undefined> {
    const bindings = this.#bindings;
    const result = await this.run(sql);
    const numbers = new Float64Array(result.rowCount);
    const target = new Uint8Array(numbers.buffer);
    for (let index = 0, row = 0; index < result.chunkCount; index++) {
      const { chunk, rowCount } = result.getChunk(index);
      const vector = bindings.data_chunk_get_vector(chunk, 0);
      const validity: Uint8Array | null = bindings.vector_get_validity(
        vector,
        Math.ceil(rowCount / 64) * WORD_BYTES,
      );
      for (let bit = 0; validity && bit < rowCount; bit++)
        if ((validity[bit >> 3] & (1 << (bit & 7))) === 0) return undefined;
      target.set(bindings.vector_get_data(vector, rowCount * WORD_BYTES), row * WORD_BYTES);
      row += rowCount;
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
}
