/**
 * Some writers, such as Impala, store text as plain bytes. Others use that type for hashes and packed
 * numbers.
 */
import type { Database } from "./database.ts";

const ROWS_JUDGED = 2_000;

/**
 * SQL for the bytes as text without NUL padding, or NULL if they are not UTF-8 or contain other control
 * characters.
 */
export function decodedSql(bytes: string): string {
  const text = `rtrim(try(decode(${bytes})), chr(0))`;
  return String.raw`CASE WHEN NOT regexp_matches(${text}, '[\x00-\x08\x0B\x0C\x0E-\x1F]') THEN ${text} END`;
}

/**
 * Whether most of the first cells of a bytes column in the view `file` are text. In other bytes, trailing
 * NULs are not padding.
 */
export async function holdsText(database: Database, sql: string): Promise<boolean> {
  const [[isText]] = await database.rows(
    `SELECT 2 * count(${decodedSql(sql)}) >= count(*)
      FROM (SELECT ${sql} FROM file WHERE ${sql} IS NOT NULL LIMIT ${ROWS_JUDGED})`,
  );
  return isText === true;
}
