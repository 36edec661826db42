/** Tells from types and statistics, without reading a row, which columns may hold numbers of 2^53 or more. */
import { BEYOND_LONG_CODES } from "../columns/rounded-codes.ts";
import { type Database, sqlPaths } from "./database.ts";
import type { Part } from "./parts.ts";
import { DOUBLE_DIGITS, type StoredColumn, type StoredType, isFloat } from "./stored-column.ts";

const typeHasRoom = (type: StoredType): boolean =>
  type.kind === "integer"
    ? type.isLong
    : type.kind === "decimal" && type.precision - type.scale > DOUBLE_DIGITS;

/**
 * For each column, whether distinct integers in it could round to the same double. Without statistics, that
 * is assumed. Floats count only if their statistics show that they may be long codes.
 */
export async function wideColumns(
  database: Database,
  parts: readonly Part[],
  columns: readonly StoredColumn[],
): Promise<boolean[]> {
  const isSafe = (bound: string): string => `abs(try_cast(${bound} AS DOUBLE)) <= ${Number.MAX_SAFE_INTEGER}`;
  const query = `SELECT path_in_schema, bool_and((num_values = 0 OR stats_null_count = num_values
      OR (${isSafe("stats_min_value")} AND ${isSafe("stats_max_value")})) IS TRUE),
      max(try_cast(stats_max_value AS DOUBLE)) BETWEEN ${2 ** 53} AND ${BEYOND_LONG_CODES}
    FROM parquet_metadata(${sqlPaths(parts)}) GROUP BY path_in_schema`;
  // DuckDB fails on some writers' statistics, though it can read their rows. Such statistics are treated as
  // absent.
  const found = columns.some(({ type }) => typeHasRoom(type) || isFloat(type))
    ? await database.rows(query).catch(() => [])
    : [];
  const [safeFields, longFields] = [1, 2].map(
    (at) => new Set(found.filter((row) => row[at] === true).map(([field]) => field)),
  );
  return columns.map(({ type, field }) =>
    isFloat(type)
      ? longFields.has(field)
      : type.kind === "long decimal" || (typeHasRoom(type) && !safeFields.has(field)),
  );
}
