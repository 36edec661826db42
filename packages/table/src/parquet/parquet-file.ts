import { FedprepError, quoted } from "@fedprep/core";
import { badFile } from "../faults.ts";
import { columnNames } from "../header.ts";
import type { Heading, Reading } from "../source.ts";
import { Database, hasNoSqlPath } from "./database.ts";
import { indexFields, periodFields } from "./pandas-metadata.ts";
import { type Part, checkParts, damaged, listParts } from "./parts.ts";
import { readFields } from "./schema.ts";
import { type StoredColumn, declaredAs } from "./stored-column.ts";
import { createView, partitionColumns, readParts } from "./view.ts";

/** A Parquet file, or a folder of parts, that a database can read. It stays on disk. */
export interface ParquetFile {
  heading: Heading;
  rows: number;
  parts: readonly Part[];
  database: Database;
  /** Makes the table the view `file` of the database. Call it once, before reading any rows. */
  createView: () => Promise<StoredColumn[]>;
  /**
   * Runs work that reads the file, and fails if the file has changed, since columns from two versions must
   * not be mixed.
   */
  reading: <Result>(work: () => Promise<Result>) => Promise<Result>;
}

const versionOf = (parts: readonly Part[]): string =>
  parts.map(({ path, version }) => `${path} ${version}`).join("\0");

export async function openParquet(file: string, bounds: Partial<Reading> = {}): Promise<ParquetFile> {
  const { signal, warn } = bounds;
  const { isFolder, parts } = await listParts(file, signal);
  if (isFolder) await checkParts(file, parts, signal);
  if (parts.some(({ path }) => hasNoSqlPath(path)))
    throw badFile(
      file,
      "Parquet cannot be read from a path with both a backslash and one of *, ? and [",
      "Rename the file or its folder.",
    );
  const database = await Database.open(bounds);
  const reading: ParquetFile["reading"] = async (work) => {
    const [outcome] = await Promise.allSettled([work()]);
    const now = await listParts(file, signal).catch(() => undefined);
    signal?.throwIfAborted();
    if (now === undefined || versionOf(now.parts) !== versionOf(parts))
      throw badFile(file, "it changed while it was being read", "Try again once it is complete.");
    if (outcome.status === "fulfilled") return outcome.value;
    const reason: unknown = outcome.reason;
    if (reason instanceof FedprepError || Object.hasOwn(reason as object, "syscall")) throw reason;
    throw isFolder ? badFile(file, "one of its Parquet parts is damaged", "Export it again.") : damaged(file);
  };

  return reading(async (): Promise<ParquetFile> => {
    const fields = await readFields(file, database, parts);
    const partitions = partitionColumns(parts, fields);
    const columns = [...fields, ...partitions];
    const names = columnNames(
      file,
      columns.map(({ name }) => name),
    );
    const isIndex = await indexFields(database, parts[0], fields);
    const isPeriod = await periodFields(database, parts[0], fields);
    for (const name of names.filter((_, at) => isPeriod[at]))
      warn?.(
        `${file}: column ${quoted(name)} holds pandas periods, which are read as their count since 1970; ` +
          "to have dates, convert it with dt.to_timestamp() and write the file again",
      );
    return {
      heading: {
        names,
        declared: columns.map(({ type }) => declaredAs(type)),
        rowIndex: names.filter((_, at) => isIndex[at]),
        facts: { format: "Parquet", ...(isFolder && { parts: String(parts.length) }) },
      },
      rows: Number((await database.rows(`SELECT count(*) FROM ${readParts(parts)}`))[0][0]),
      parts,
      database,
      createView: () => reading(() => createView(database, parts, fields, partitions)),
      reading,
    };
  }).catch((error: unknown) => {
    database.close();
    throw error;
  });
}
