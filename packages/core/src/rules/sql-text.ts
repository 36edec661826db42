/** Pieces of the SQL that PostgreSQL and DuckDB share. */
import { POINT_ZERO_PATTERN, wholeNumbersIn, withoutPointZero } from "../table/categories.ts";

export const DOUBLE = "DOUBLE PRECISION";

export const sqlName = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/**
 * Quotes text for SQL. A backslash is written with chr(), since its meaning depends on a PostgreSQL setting.
 */
function textLiteral(text: string): string {
  const parts = text
    .split(/([\\\p{Cc}])/u)
    .flatMap((part, at) =>
      at % 2 ? `chr(${part.charCodeAt(0)})` : part === "" ? [] : `'${part.replaceAll("'", "''")}'`,
    );
  return parts.length > 1 ? `(${parts.join(" || ")})` : (parts[0] ?? "''");
}

/**
 * Writes a value as an SQL literal. Numbers get an exponent, so that DuckDB reads a double and not a rounded
 * decimal.
 */
export function literal(value: number | string | null): string {
  if (typeof value === "string") return textLiteral(value);
  if (value === null) return "NULL";
  if (!Number.isFinite(value)) return `CAST('${value}' AS ${DOUBLE})`;
  return String(value).includes("e") ? String(value) : `${value}e0`;
}

export const sqlList = (values: readonly (number | string)[]): string =>
  `(${values.map(literal).join(", ")})`;

/**
 * Writes a CASE expression. Each branch is a condition and its result or, with `subject`, a value and its
 * result.
 */
export function sqlCase(
  branches: readonly (readonly [string, string])[],
  otherwise = "NULL",
  subject = "",
): string {
  if (branches.length === 0) return otherwise;
  const gap = branches.length > 2 ? "\n    " : " ";
  const lines = branches.map(([when, then]) => `WHEN ${when} THEN ${then}`);
  return [`CASE ${subject}`.trim(), ...lines, `ELSE ${otherwise} END`].join(gap);
}

export const sqlFlag = (condition: string): string => `CAST(${condition} AS INTEGER)`;

/** The SQL of `withoutPointZero`. */
export const withoutPointZeroSql = (text: string): string =>
  sqlCase([[`${text} ~ ${literal(POINT_ZERO_PATTERN)}`, `split_part(${text}, '.', 1)`]], text);

/**
 * SQL that spells a whole number as `known` does, like `categorySpeller`. Other text still matches the same
 * category.
 */
export function wholeNumberSql(text: string, known: readonly string[]): string {
  const numbers = [...wholeNumbersIn(known)];
  if (numbers.length === 0) return text;
  const [plain, pointed] = [
    withoutPointZeroSql(text),
    known.filter((each) => withoutPointZero(each) !== each),
  ];
  if (pointed.length === 0) return plain;
  const respelt = numbers.flatMap(([number, category]) =>
    number === category ? [] : [[literal(number), literal(category)] as const],
  );
  return sqlCase([[`${text} IN ${sqlList(pointed)}`, text]], sqlCase(respelt, plain, plain));
}
