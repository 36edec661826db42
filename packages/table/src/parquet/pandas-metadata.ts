/**
 * Reads the metadata that pandas stores in a Parquet file: which columns are the index, and which hold
 * periods.
 */
import { type Database, sqlPath } from "./database.ts";
import type { Part } from "./parts.ts";
import type { Field } from "./schema.ts";

/** The name that pandas and Dask give an unnamed index. It survives when another program copies the table. */
const UNNAMED_INDEX = /^__(index_level_\d+|null_dask_index)__$/;

/** Reads the texts at a JSON path in pandas' metadata. Malformed metadata is ignored. */
async function noted(database: Database, { path }: Part, jsonPath: string): Promise<unknown[]> {
  const notes = await database.rows(
    `SELECT try(json_extract_string(decode(value), '${jsonPath}'))
      FROM parquet_kv_metadata(${sqlPath(path)}) WHERE key = 'pandas'`,
  );
  return notes.flat(2);
}

/** For each field, whether it is part of the index. */
export async function indexFields(
  database: Database,
  part: Part,
  fields: readonly Field[],
): Promise<boolean[]> {
  const listed = await noted(database, part, "$.index_columns[*]");
  return fields.map(({ nameInFile }) => listed.includes(nameInFile) || UNNAMED_INDEX.test(nameInFile));
}

/** For each field, whether it holds periods, which pandas stores as their count since 1970. */
export async function periodFields(
  database: Database,
  part: Part,
  fields: readonly Field[],
): Promise<boolean[]> {
  const names = await noted(database, part, "$.columns[*].field_name");
  const types = await noted(database, part, "$.columns[*].numpy_type");
  const periods = new Set(names.filter((_, at) => String(types[at]).startsWith("period[")));
  return fields.map(({ nameInFile, type }) => type.kind === "integer" && periods.has(nameInFile));
}
