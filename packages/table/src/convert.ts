/** Converts CSV output to the other formats, Parquet and xlsx. */
import { rm, writeFile } from "node:fs/promises";
import { parseNumber } from "@fedprep/core";
import { Database, sqlName, sqlText } from "./parquet/database.ts";
import { parquetFormat, readWritten } from "./parquet/write.ts";
import { SPREADSHEET_DIGITS } from "./records/sheet-cells.ts";
import type { ResourceLimits, OutputKind, Written } from "./source.ts";
import { readPieces } from "./text/bytes.ts";
import { Scanner, scanned } from "./text/scanner.ts";

/** Gives `work` a private file beside `file`, and removes it afterwards. */
export async function withStaged<Result>(
  file: string,
  work: (staged: string) => Promise<Result>,
): Promise<Result> {
  const staged = `${file}.csv`;
  try {
    await writeFile(staged, "", { mode: 0o600 });
    return await work(staged);
  } finally {
    await rm(staged, { force: true });
  }
}

const isNewNumbers = (from: Written["from"]): boolean => typeof from !== "number" && from.type === "numeric";

/** Converts CSV to Parquet. Columns copied from the source stay text. */
async function toParquet(
  csv: string,
  file: string,
  columns: readonly Written[],
  bounds: ResourceLimits,
): Promise<void> {
  const database = await Database.open(bounds);
  try {
    const list = columns.map(({ name }, at) => `c${at} AS ${sqlName(name)}`);
    const types = columns.map(({ from }) => (isNewNumbers(from) ? "DOUBLE" : "VARCHAR"));
    await database.run(
      `COPY (SELECT ${list.join()} FROM ${readWritten(csv, types)}) TO ${sqlText(file)} (${parquetFormat(columns.length, bounds)}, USE_TMP_FILE false)`,
    );
  } finally {
    database.close();
  }
}

/** A copied cell becomes a number only if it would read back as the same text, which 007 would not. */
function workbookCell(text: string | null, fitted: boolean): string | number | null {
  const number = text === null ? NaN : (parseNumber(text) ?? NaN);
  if (!Number.isFinite(number)) return text;
  return fitted ||
    (String(number) === text &&
      /^-?[\d.]+$/.test(text) &&
      text.replace(/\D/g, "").length <= SPREADSHEET_DIGITS)
    ? number
    : text;
}

async function toWorkbook(
  csv: string,
  file: string,
  columns: readonly Written[],
  { signal }: ResourceLimits,
): Promise<void> {
  async function* batches(): AsyncGenerator<(string | number | null)[][]> {
    const scanner = new Scanner(file, { delimiter: ",", width: columns.length, typed: true }, 1);
    let headers = 1;
    for await (const block of scanned(scanner, readPieces(csv, false), signal)) {
      const rows = Array.from({ length: block.rows }, (_, row) =>
        columns.map(({ from }, column) => workbookCell(block.text(row, column), isNewNumbers(from))),
      );
      headers -= rows.splice(0, headers).length;
      yield rows;
    }
  }
  const { writeWorkbook } = await import("./records/write-workbook.ts");
  await writeWorkbook(
    file,
    columns.map(({ name }) => name),
    batches(),
  );
}

/** Writes `file` in the format `kind`, by calling `writeCsv` and converting its output if necessary. */
export async function convertCsv(
  file: string,
  kind: OutputKind,
  columns: readonly Written[],
  bounds: ResourceLimits,
  writeCsv: (csv: string) => Promise<void>,
): Promise<void> {
  if (kind === "csv") return writeCsv(file);
  await withStaged(file, async (csv) => {
    await writeCsv(csv);
    await (kind === "parquet" ? toParquet : toWorkbook)(csv, file, columns, bounds);
  });
}
