/** The columns that a Parquet table's files hold. */
import { printable, quoted } from "@fedprep/core";
import { badFile } from "../faults.ts";
import { type Database, sqlPath, sqlPaths } from "./database.ts";
import type { Part } from "./parts.ts";
import { type StoredType, storedType } from "./stored-column.ts";

/** DuckDB reads a decimal of more digits as a DOUBLE, and gets its value wrong. */
export const MOST_DECIMAL_DIGITS = 38;

export interface Field {
  /** The name in DuckDB, which adds a number to a repeated name. */
  name: string;
  nameInFile: string;
  /** The type's name, for messages and for comparing parts. */
  typeName: string;
  type: StoredType;
  /** Whether the column has Arrow's null type, which it gets in a part where it holds no value. */
  isNull?: boolean;
  /** Whether the column has the null type in the first part, and takes its type from a later part. */
  isTypedLater?: boolean;
}

/** Parquet lists its tree of columns depth first, from the root. */
type Element = [name: string, children: number, precision: number, scale: number, isNull: boolean];

/** The elements of each column. A list or a structure has several. */
function byColumn([, ...elements]: readonly Element[]): Element[][] {
  const columns: Element[][] = [];
  let awaited = 0;
  for (const element of elements) {
    if (awaited === 0) columns.push([]);
    else awaited--;
    columns.at(-1)!.push(element);
    awaited += element[1];
  }
  return columns;
}

async function fieldsOf(file: string, database: Database, { path }: Part): Promise<Field[]> {
  const described = (await database.rows(
    `DESCRIBE FROM read_parquet(${sqlPath(path)}, hive_partitioning = false)`,
  )) as [name: string, type: string][];
  // Some writers give a decimal's digits only in its logical type.
  const digits = (what: string): string =>
    `coalesce(try_cast(regexp_extract(logical_type, '${what}=(\\d+)', 1) AS INTEGER), "${what}"::INTEGER, 0)`;
  const elements = (await database.rows(
    `SELECT name, coalesce(num_children, 0)::INTEGER, if(duckdb_type = 'DOUBLE' AND type LIKE '%BYTE_ARRAY', ${digits("precision")}, 0), ${digits("scale")},
      (logical_type = 'NullType()') IS TRUE
      FROM parquet_schema(${sqlPath(path)}) ORDER BY column_id`,
  )) as Element[];
  const columns = byColumn(elements);
  return described.map(([name, typeName], at): Field => {
    const [[nameInFile, , precision, scale, isNull]] = columns[at];
    if (!columns[at].some((element) => element[2] > MOST_DECIMAL_DIGITS))
      return { name, nameInFile, typeName, type: storedType(typeName), isNull };
    if (typeName === "DOUBLE")
      return {
        name,
        nameInFile,
        typeName: `DECIMAL(${precision},${scale})`,
        type: { kind: "long decimal", scale },
      };
    const refusal = badFile(
      file,
      `column ${quoted(name)} has decimals of over ${MOST_DECIMAL_DIGITS} digits inside a list or a structure, which cannot be read`,
      "Export the table without that column, or with shorter decimals in it.",
    );
    return { name, nameInFile, typeName, type: { kind: "unreadable", refusal } };
  });
}

/** The first part, and one for each other way in which the parts declare their columns. */
async function oneOfEachSchema(database: Database, parts: readonly Part[]): Promise<Part[]> {
  if (parts.length === 1) return [parts[0]];
  const examples = await database.rows(
    `SELECT min(file_name) AS example FROM (
      SELECT file_name, bit_xor(md5_number(to_json((column_id, name, type, num_children, repetition_type,
        converted_type, logical_type, "precision", "scale"))::VARCHAR)) AS schema
      FROM parquet_schema(${sqlPaths(parts)}) GROUP BY file_name
    ) GROUP BY schema`,
  );
  const paths = new Set(examples.flat());
  const found = parts.filter(({ path }) => paths.has(path));
  if (found.length !== paths.size) throw new Error("DuckDB read a file that is not one of the parts.");
  return [parts[0], ...found];
}

/**
 * Refuses parts whose columns differ in anything but their order, since DuckDB would convert them silently. A column
 * that has no type in a part takes the one that it has in the others.
 */
export async function readFields(file: string, database: Database, parts: readonly Part[]): Promise<Field[]> {
  const [first, ...others] = await oneOfEachSchema(database, parts);
  const declaredIn = async (part: Part): Promise<Map<string, Field & { part: Part }>> =>
    new Map((await fieldsOf(file, database, part)).map((field) => [field.name, { ...field, part }]));
  const fields = await declaredIn(first);
  for (const other of others) {
    const found = await declaredIn(other);
    for (const name of new Set([...fields.keys(), ...found.keys()])) {
      const [expected, field] = [fields.get(name), found.get(name)];
      if (expected && field && (field.isNull || expected.isNull)) {
        if (!field.isNull) fields.set(name, { ...field, isTypedLater: true });
      } else if (expected?.typeName !== field?.typeName)
        throw badFile(
          file,
          `its parts differ: column ${quoted(name)} is ${printable(expected?.typeName ?? "absent")} in ${quoted((expected?.part ?? first).shown)}, and ${printable(field?.typeName ?? "absent")} in ${quoted(other.shown)}`,
          "Move out whatever is not part of the table, or write all the parts again with the same columns and types.",
        );
    }
  }
  return [...fields.values()];
}
