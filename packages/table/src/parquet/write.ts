import { inertSql, inertText } from "../formulas.ts";
import type { ResourceLimits, OutputKind } from "../source.ts";
import { sqlName, sqlPath, sqlText } from "./database.ts";
import { type StoredColumn, asCopy, asText } from "./stored-column.ts";

/** A column of the output: one of the file's, or an expression for a new one. */
export interface Selected {
  name: string;
  from: StoredColumn | string;
  isText?: boolean;
}

const [GROUP_ROWS, BYTES_PER_CELL] = [122_880, 256];

/**
 * The options for writing Parquet. Row groups shrink under a memory limit, since DuckDB holds a whole one
 * while writing it.
 */
export const parquetFormat = (columns: number, { spill }: ResourceLimits): string =>
  `FORMAT parquet, ROW_GROUP_SIZE ${Math.min(GROUP_ROWS, Math.ceil((spill?.limit ?? Infinity) / (BYTES_PER_CELL * columns)))}`;

/**
 * Builds a COPY statement. `rest` follows FROM, and must call the file's table `source`. For a workbook it
 * writes the intermediate CSV, with its text unchanged.
 */
export function copyTo(
  file: string,
  kind: OutputKind,
  columns: readonly Selected[],
  rest: string,
  bounds: ResourceLimits = {},
): string {
  const csv = kind !== "parquet";
  const isInert = kind === "csv";
  const list = columns.map(({ name, from, isText }) => {
    const isCopied = typeof from !== "string";
    const sql = isCopied ? (csv ? asText : asCopy)({ ...from, sql: `source.${from.sql}` }) : from;
    const cell = isInert && (isCopied || isText) ? inertSql(sql) : sql;
    return `${cell} AS ${sqlName(isInert ? inertText(name) : name)}`;
  });
  const format = csv ? "FORMAT csv, HEADER true, COMPRESSION none" : parquetFormat(columns.length, bounds);
  return `COPY (SELECT ${list.join()} FROM ${rest}) TO ${sqlText(file)} (${format}, USE_TMP_FILE false)`;
}

/** SQL that reads a `CsvWriter`'s output as columns c0, c1 and so on, of these types. */
export function readWritten(csv: string, types: readonly string[]): string {
  return `read_csv(${sqlPath(csv)}, auto_detect = false, header = true, delim = ',', quote = '"', escape = '"',
    new_line = '\\n', max_line_size = 8000000, buffer_size = 8000000, compression = 'none', hive_partitioning = false,
    columns = {${types.map((type, at) => `c${at}: '${type}'`).join()}})`;
}
