/** Pieces of the SQL that PostgreSQL and DuckDB share. */
import { POINT_ZERO_PATTERN, wholeNumbersIn, withoutPointZero } from "../table/categories.ts";

export const DOUBLE = "DOUBLE PRECISION";

export const sqlName = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** What a backslash means depends on a setting of PostgreSQL's, so there is never one in a literal. */
function textLiteral(text: string): string {
  const parts = text
    .split(/([\\\p{Cc}])/u)
    .flatMap((part, at) =>
      at % 2 ? `chr(${part.charCodeAt(0)})` : part === "" ? [] : `'${part.replaceAll("'", "''")}'`,
    );
  return parts.length > 1 ? `(${parts.join(" || ")})` : (parts[0] ?? "''");
}

/** With an exponent, DuckDB takes a number as a double, and does not round it by way of a decimal. */
export function literal(value: number | string | null): string {
  if (typeof value === "string") return textLiteral(value);
  if (value === null) return "NULL";
  if (!Number.isFinite(value)) return `CAST('${value}' AS ${DOUBLE})`;
  return String(value).includes("e") ? String(value) : `${value}e0`;
}

export const sqlList = (values: readonly (number | string)[]): string =>
  `(${values.map(literal).join(", ")})`;

/** Each branch is a condition, or with `subject` a value, and what it gives. */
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

/** Spells a whole number as `known` does, as `categorySpeller` would. Any other text matches what it did before. */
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
