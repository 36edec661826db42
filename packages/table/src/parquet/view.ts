/** Puts a Parquet table's parts, partition columns and long decimals together as the view `file`. */
import { holdsText } from "./binary-text.ts";
import { type Database, sqlPaths, sqlTexts } from "./database.ts";
import type { LoadedField, LongField } from "./long-decimals.ts";
import { partitionType } from "./partitions.ts";
import type { Part } from "./parts.ts";
import type { Field } from "./schema.ts";
import type { StoredColumn, StoredType } from "./stored-column.ts";

export interface PartitionColumn {
  name: string;
  type: StoredType;
  /** The column's value in each part. */
  values: (string | null)[];
}

/**
 * Lists the columns to take from folder names. A partition column that the parts also store is read from them
 * instead, with its type.
 */
export function partitionColumns(parts: readonly Part[], fields: readonly Field[]): PartitionColumn[] {
  const stored = new Set(fields.map(({ name }) => name.toLowerCase()));
  return parts[0].partitions.flatMap(({ key }, level) => {
    const values = parts.map(({ partitions }) => partitions[level].value);
    return stored.has(key.toLowerCase()) ? [] : { name: key, type: partitionType(values), values };
  });
}

export const readParts = (parts: readonly Part[], options = ""): string =>
  `read_parquet(${sqlPaths(parts)}, hive_partitioning = false${options})`;

/**
 * Creates the view `file`. Every query must see the rows in the same order, so it uses no union and only
 * positional joins.
 */
export async function createView(
  database: Database,
  parts: readonly Part[],
  fields: readonly Field[],
  partitions: readonly PartitionColumn[],
): Promise<StoredColumn[]> {
  // A column called file_index hides the one that DuckDB offers. The part is then found by its path.
  const byPath = partitions.length > 0 && fields.some(({ name }) => name.toLowerCase() === "file_index");
  const partNumber = byPath
    ? `list_position(${sqlTexts(parts.map(({ path }) => path))}, fedprep_part_path)`
    : "file_index::BIGINT + 1";
  // DuckDB takes the types from the first part unless it is told to look at all.
  const union = fields.some(({ isTypedLater }) => isTypedLater) ? ", union_by_name = true" : "";
  const scan = readParts(parts, union + (byPath ? ", filename = 'fedprep_part_path'" : ""));
  const long = fields.filter((field): field is LongField => field.type.kind === "long decimal");
  const loaded =
    long.length === 0
      ? new Map<Field, LoadedField>()
      : await (await import("./long-decimals.ts")).loadLongDecimals(database, parts, long);
  const tables = [
    `${scan} AS parts(${fields.map((_, at) => `c${at}`).join()})`,
    ...new Set([...loaded.values()].map(({ table }) => table)),
  ];
  const columns: StoredColumn[] = [];
  const selected: string[] = [];
  const add = (expression: string, type: StoredType, field?: string): void => {
    const sql = `c${columns.length}`;
    columns.push({ sql, type, field });
    selected.push(`${expression} AS ${sql}`);
  };
  for (const [at, field] of fields.entries()) {
    const { sql, type } = loaded.get(field) ?? { sql: `parts.c${at}`, type: field.type };
    add(sql, type, field.nameInFile);
  }
  for (const { type, values } of partitions)
    add(`(${sqlTexts(values)}${type.kind === "integer" ? "::BIGINT[]" : ""})[${partNumber}]`, type);
  await database.run(
    `CREATE VIEW file AS SELECT ${selected.join()} FROM ${tables.join(" POSITIONAL JOIN ")}`,
  );
  for (const column of columns)
    if (column.type.kind === "bytes")
      column.type = { kind: "bytes", isText: await holdsText(database, column.sql) };
  return columns;
}
