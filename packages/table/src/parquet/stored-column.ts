/** SQL that reads a stored column of each type as text, as doubles, or as an exact copy. */
import type { FedprepError } from "@fedprep/core";
import { limitedDate, movedDatesWarner } from "../date-limits.ts";
import type { Declared } from "../source.ts";
import { decodedSql } from "./binary-text.ts";

export interface DecimalType {
  kind: "decimal";
  precision: number;
  scale: number;
}

/** A decimal with more digits than DuckDB can hold. The view has its exact text. */
export interface LongDecimalType {
  kind: "long decimal";
  scale: number;
  /** A type of DuckDB's that holds all its values exactly, if there is one. */
  fitsIn?: string;
}

export type StoredType =
  | { kind: "integer"; isLong: boolean }
  | DecimalType
  | LongDecimalType
  | { kind: "date"; hasZone: boolean }
  | { kind: "bytes"; isText: boolean }
  // Untyped text comes from the names of folders, and is judged as a column of a CSV file is.
  | { kind: "single" | "double" | "untyped" | "other" }
  // An unreadable column is refused only when something reads it.
  | { kind: "unreadable"; refusal: FedprepError };

/** A column of the view `file`, where it is called c0, c1 and so on. */
export interface StoredColumn {
  sql: string;
  type: StoredType;
  /** Its name inside the file. A partition column has none. */
  field?: string;
}

/**
 * Every integer of up to `DOUBLE_DIGITS` digits is exact as a double, as is every power of ten up to
 * `LAST_EXACT_POWER`.
 */
export const DOUBLE_DIGITS = 15;
const LAST_EXACT_POWER = 22;

export function storedType(sqlType: string): StoredType {
  if (/^U?(TINY|SMALL)INT$|^U?INTEGER$/.test(sqlType)) return { kind: "integer", isLong: false };
  if (/^U?(BIG|HUGE)INT$/.test(sqlType)) return { kind: "integer", isLong: true };
  if (sqlType === "BLOB") return { kind: "bytes", isText: false };
  if (sqlType === "FLOAT") return { kind: "single" };
  if (sqlType === "DOUBLE") return { kind: "double" };
  if (/^(DATE|TIMESTAMP[A-Z_ ]*)$/.test(sqlType)) return { kind: "date", hasZone: sqlType.endsWith("ZONE") };
  const decimal = /^DECIMAL\((\d+),(\d+)\)$/.exec(sqlType);
  return decimal
    ? { kind: "decimal", precision: Number(decimal[1]), scale: Number(decimal[2]) }
    : { kind: "other" };
}

export function declaredAs({ kind }: StoredType): Declared {
  if (kind === "untyped") return "nothing";
  return ["date", "bytes", "other", "unreadable"].includes(kind) ? "text" : "number";
}

export const isFloat = ({ kind }: StoredType): boolean => kind === "single" || kind === "double";

/**
 * SQL that reads a column as text. Integers and decimals keep every digit, and a whole number is 7, not 7.0,
 * as in CSV.
 */
export function asText({ sql, type }: StoredColumn): string {
  if (type.kind === "unreadable") throw type.refusal;
  if (type.kind === "bytes" && type.isText) return `coalesce(${decodedSql(sql)}, ${sql}::VARCHAR)`;
  if (isFloat(type))
    return `CASE WHEN ${sql} = trunc(${sql}) AND abs(${sql}) < 1e37 THEN ${sql}::HUGEINT::VARCHAR
      WHEN NOT isnan(${sql}) THEN ${sql}::VARCHAR END`;
  if (type.kind !== "decimal" || type.scale === 0) return `${sql}::VARCHAR`;
  // Where all the digits follow the point, DuckDB writes .5 for 0.5.
  const text = type.scale === type.precision ? `replace(${sql}::VARCHAR, '.', '0.')` : `${sql}::VARCHAR`;
  return `replace(${text}, '.${"0".repeat(type.scale)}', '')`;
}

/** Returns a function that post-processes the results of `asText`, limiting dates to the years 1 to 9999. */
export function textFinisher(
  file: string,
  name: string,
  { type }: StoredColumn,
  warn: (warning: string) => void,
): (texts: (string | null)[]) => (string | null)[] {
  if (type.kind !== "date") return (texts) => texts;
  const onMoved = movedDatesWarner(file, name, warn);
  return (texts) => texts.map((text) => text && limitedDate(text, type.hasZone, onMoved));
}

/**
 * SQL for the double nearest to a decimal. DuckDB's cast divides the digits by a power of ten, which is right
 * only if both are exact as doubles. Casting through text is always right, but slower.
 */
function nearestDouble(sql: string, { precision, scale }: DecimalType): string {
  const [quick, exact] = [`${sql}::DOUBLE`, `${sql}::VARCHAR::DOUBLE`];
  if (precision <= DOUBLE_DIGITS) return quick;
  if (scale > LAST_EXACT_POWER) return exact;
  const nines = "9".repeat(DOUBLE_DIGITS).padStart(scale + 1, "0");
  const largest = `${nines.slice(0, nines.length - scale)}.${nines.slice(nines.length - scale)}`;
  const limit = (sign: string): string => `'${sign}${largest}'::DECIMAL(${precision}, ${scale})`;
  return `CASE WHEN ${sql} BETWEEN ${limit("-")} AND ${limit("")} THEN ${quick} ELSE ${exact} END`;
}

/** SQL that reads a numeric column as doubles, with NaN for a missing value. */
export function asNumber({ sql, type }: StoredColumn): string {
  if (type.kind === "decimal") return `coalesce(${nearestDouble(sql, type)}, 'nan')`;
  // A FLOAT is cast through text. Cast directly, 0.1 would become 0.10000000149, and fall past a split at
  // 0.1.
  return `coalesce(${sql}${type.kind === "single" ? "::VARCHAR" : ""}::DOUBLE, 'nan')`;
}

/** SQL that copies a column to Parquet with the same values. */
export function asCopy({ sql, type }: StoredColumn): string {
  if (type.kind === "unreadable") throw type.refusal;
  return type.kind === "long decimal" && type.fitsIn ? `${sql}::${type.fitsIn}` : sql;
}
