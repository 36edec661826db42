/**
 * Some table formats keep replaced and deleted rows in their Parquet files, and only a log says which files
 * are current. Reading all the files would count those rows.
 */
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { badFile } from "../faults.ts";

const FORMAT_BY_LOG = {
  _delta_log: "a Delta Lake table",
  ".hoodie": "a Hudi table",
  _spark_metadata: "the output of a Spark stream",
};

async function formatOf(folder: string): Promise<string | undefined> {
  for (const [log, format] of Object.entries(FORMAT_BY_LOG))
    if (await stat(join(folder, log)).catch(() => false)) return format;
  const metadata = await readdir(join(folder, "metadata")).catch((): string[] => []);
  return metadata.some((name) => name.includes(".metadata.json")) ? "an Iceberg table" : undefined;
}

/** Refuses the folder of a table that keeps such a log, one of its partitions, or Iceberg's folder `data`. */
export async function refuseLoggedTable(folder: string): Promise<void> {
  for (let path = await realpath(folder); ; path = dirname(path)) {
    const format = await formatOf(path);
    if (format !== undefined)
      throw badFile(
        folder,
        `this folder belongs to ${format}, whose files can hold rows that are no longer in the table`,
        "Read the table with the program that keeps it, and write it to a new folder as plain Parquet.",
      );
    if (!basename(path).includes("=") && basename(path) !== "data") return;
  }
}
