import { withStaged } from "../convert.ts";
import {
  type PlainNumbers,
  type Reading,
  type Source,
  type Written,
  checkRows,
  plainNumbers,
  writtenColumns,
} from "../source.ts";
import { CsvWriter } from "../text/csv-writer.ts";
import { openParquet } from "./parquet-file.ts";
import { type StoredColumn, asNumber, asText, isFloat, textFinisher } from "./stored-column.ts";
import { wideColumns } from "./wide-columns.ts";
import { type Selected, copyTo, readWritten } from "./write.ts";

/** Limits a query's size, since DuckDB holds the whole result in memory while it is being copied. */
const CELLS_PER_QUERY = 8_000_000;

export const columnsPerQuery = (rows: number, limit = Infinity): number =>
  Math.ceil(Math.min(CELLS_PER_QUERY, limit / 256) / (rows + 1));

/** Opens a Parquet table as a source. Each column is read from disk when it is needed. */
export async function parquetSource(file: string, options: Reading): Promise<Source> {
  const parquet = await openParquet(file, options);
  const { heading, rows, database, reading } = parquet;
  let columns: StoredColumn[];
  let wide: boolean[];
  try {
    checkRows(file, rows);
    columns = await parquet.createView();
    wide = await reading(() => wideColumns(database, parquet.parts, columns));
  } catch (error) {
    database.close();
    throw error;
  }
  const finishers = columns.map((column, at) => textFinisher(file, heading.names[at], column, options.warn));
  const doubles = (expressions: string[]): Promise<Float64Array[]> =>
    reading(() => database.numbers("file", expressions));
  return {
    ...heading,
    wide,
    floats: columns.map(({ type }) => isFloat(type)),
    rows,
    onDisk: true,
    first: undefined,
    texts: (column) => reading(() => database.texts("file", asText(columns[column]))).then(finishers[column]),
    async numbers(wanted) {
      const numeric = wanted.filter((column) => heading.declared[column] === "number");
      const read = new Map<number, PlainNumbers>();
      while (numeric.length > 0) {
        const batch = numeric.splice(0, columnsPerQuery(rows));
        const all = await doubles(batch.map((column) => asNumber(columns[column])));
        all.forEach((values, index) => read.set(batch[index], plainNumbers(values)));
      }
      return wanted.map((column) => read.get(column));
    },
    async emptyAmong(column, some) {
      const [empty] = await doubles([`(${columns[column].sql} IS NULL)::DOUBLE`]);
      return some.filter((row) => empty[row] === 1);
    },
    writeCsv: (path, output) =>
      withStaged(`${path}.texts`, async (staged) => {
        await reading(() => database.run("CREATE TABLE IF NOT EXISTS source AS FROM file"));
        const fitted: Float64Array[] = [Float64Array.from(output.sourceRows)];
        const texts: Written[] = [];
        const selected = writtenColumns(heading.names, output).map(({ name, from }): Selected => {
          if (typeof from === "number") return { name, from: columns[from] };
          if (from.type === "string")
            return { name, from: `texts.c${texts.push({ name: "text", from }) - 1}`, isText: true };
          const whole = from.values.every((value) => Number.isSafeInteger(value) || Number.isNaN(value));
          return {
            name,
            from: `nullif(fitted.c${fitted.push(from.values) - 1}, 'nan'::DOUBLE)${whole ? "::BIGINT" : ""}`,
          };
        });
        await database.createNumbers("fitted", fitted);
        let tables = "fitted JOIN source ON source.rowid = fitted.c0::BIGINT";
        if (texts.length > 0) {
          await CsvWriter.writing(staged, false, texts, async (writer) => {
            for (let row = 0; row < output.sourceRows.length; row++) {
              writer.row(texts, row);
              if (writer.full) await writer.flush();
            }
          });
          await database.run(
            `CREATE OR REPLACE TABLE texts AS FROM ${readWritten(
              staged,
              texts.map(() => "VARCHAR"),
            )}`,
          );
          tables += " JOIN texts ON texts.rowid = fitted.rowid";
        }
        await database.run(copyTo(path, "csv", selected, `${tables} ORDER BY fitted.rowid`));
      }),
    close: () => database.close(),
  };
}
