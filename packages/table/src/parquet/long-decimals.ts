/** Decimals of over 38 digits. DuckDB gets their values wrong, so hyparquet reads their bytes instead. */
import {
  type AsyncBuffer,
  type FileMetaData,
  asyncBufferFromFile,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { Database } from "./database.ts";
import type { Part } from "./parts.ts";
import { type Field, MOST_DECIMAL_DIGITS } from "./schema.ts";
import type { LongDecimalType } from "./stored-column.ts";

export interface LongField extends Field {
  type: LongDecimalType;
}

/**
 * Limits the temporary tables. More tables would need less memory while each is filled, but a view can join
 * only so many.
 */
const MOST_TABLES = 32;

/** Formats a decimal whose bytes hold its digits as one big-endian two's-complement integer. */
export function decimalText(bytes: Uint8Array, scale: number): string {
  const hex = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");
  const value = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${hex}`));
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, "0");
  const [whole, fraction] = [digits.slice(0, digits.length - scale), digits.slice(digits.length - scale)];
  return `${value < 0n ? "-" : ""}${whole}${/[1-9]/.test(fraction) ? `.${fraction}` : ""}`;
}

/**
 * Reads the metadata with these columns' types removed, since hyparquet would otherwise round them to
 * doubles.
 */
async function untypedMetadata(file: AsyncBuffer, fields: readonly LongField[]): Promise<FileMetaData> {
  const metadata = await parquetMetadataAsync(file);
  const { children } = parquetSchema(metadata);
  for (const { nameInFile } of fields) {
    const found = children.filter(({ element }) => element.name === nameInFile);
    if (found.length !== 1) throw new Error("A column of long decimals must have a name of its own.");
    delete found[0].element.converted_type;
    delete found[0].element.logical_type;
  }
  return metadata;
}

/** Adds the exact text of these columns in one part to the table, a row group at a time. */
async function appendPart(
  database: Database,
  table: string,
  { path }: Part,
  fields: readonly LongField[],
): Promise<void> {
  function* asTexts(rows: (Uint8Array | null)[][]): Generator<(string | null)[]> {
    for (const row of rows)
      yield fields.map(({ type }, at) => (row[at] ? decimalText(row[at], type.scale) : null));
  }
  const file = await asyncBufferFromFile(path);
  const metadata = await untypedMetadata(file, fields);
  const columns = fields.map(({ nameInFile }) => nameInFile);
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    let rows: (Uint8Array | null)[][] = [];
    const onComplete = (all: typeof rows): void => void (rows = all);
    await parquetRead({ file, metadata, compressors, columns, utf8: false, rowStart, rowEnd, onComplete });
    if (rows.length !== rowEnd - rowStart) throw new Error("A row group lacks some of its rows.");
    await database.appendTexts(table, asTexts(rows));
    rowStart = rowEnd;
  }
}

/** The widest DECIMAL that holds every value of the column exactly, if there is one. */
async function fittingType(
  database: Database,
  table: string,
  sql: string,
  scale: number,
): Promise<string | undefined> {
  const [[whole, fraction]] = (await database.rows(
    `SELECT coalesce(max(length(ltrim(split_part(${sql}, '.', 1), '-0'))), 0)::INTEGER,
      coalesce(max(length(rtrim(split_part(${sql}, '.', 2), '0'))), 0)::INTEGER FROM ${table}`,
  )) as number[][];
  const room = MOST_DECIMAL_DIGITS - whole;
  return fraction <= room ? `DECIMAL(${MOST_DECIMAL_DIGITS}, ${Math.min(scale, room)})` : undefined;
}

export interface LoadedField {
  /** The table that holds the column's text, with its rows in the same order as the parts' rows. */
  table: string;
  sql: string;
  type: LongDecimalType;
}

/** Puts the exact text of these columns into new tables, and says where each one is. */
export async function loadLongDecimals(
  database: Database,
  parts: readonly Part[],
  fields: readonly LongField[],
): Promise<Map<Field, LoadedField>> {
  const loaded = new Map<Field, LoadedField>();
  const perTable = Math.ceil(fields.length / MOST_TABLES);
  for (let start = 0; start < fields.length; start += perTable) {
    const [table, some] = [`long_decimals_${start}`, fields.slice(start, start + perTable)];
    await database.run(`CREATE TABLE ${table} (${some.map((_, at) => `d${at} VARCHAR`).join()})`);
    for (const part of parts) await appendPart(database, table, part, some);
    for (const [at, field] of some.entries()) {
      const sql = `${table}.d${at}`;
      const fitsIn = await fittingType(database, table, sql, field.type.scale);
      loaded.set(field, { table, sql, type: { ...field.type, fitsIn } });
    }
  }
  return loaded;
}
