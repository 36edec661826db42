import { convertCsv, withStaged } from "../convert.ts";
import { type Cells, type StreamedColumn, type Reading, type Stream, plainNumbers } from "../source.ts";
import { CsvWriter } from "../text/csv-writer.ts";
import { openParquet } from "./parquet-file.ts";
import { damaged } from "./parts.ts";
import { asNumber, asText, textFinisher } from "./stored-column.ts";
import { type Selected, copyTo, readWritten } from "./write.ts";

export async function parquetStream(file: string, options: Reading): Promise<Stream> {
  const { heading, rows, createView, database, reading } = await openParquet(file, options);
  const columns = await createView().catch((error: unknown) => {
    database.close();
    throw error;
  });
  const finishers = columns.map((column, at) => textFinisher(file, heading.names[at], column, options.warn));

  async function* batches(streamed: readonly StreamedColumn[]): AsyncGenerator<Cells> {
    if (streamed.length === 0) return;
    const numeric = streamed.map(({ column, asText }) => !asText && heading.declared[column] === "number");
    const placeOf = new Map(streamed.map(({ column }, at) => [column, at]));
    const chunks = database.stream(
      "file",
      streamed.map(({ column }, at) => (numeric[at] ? asNumber : asText)(columns[column])),
    );
    // Checking for changes is slow in a folder of many parts, so it is done only after an error and at the
    // end.
    const nextChunk = (): ReturnType<typeof chunks.next> => {
      const next = chunks.next();
      return next.catch(() => reading(() => next));
    };
    let seen = 0;
    for (let next; !(next = await nextChunk()).done; seen += next.value.rowCount) {
      const chunk = next.value;
      const doubles = (at: number): Float64Array =>
        new Float64Array(new Uint8Array(database.doubles(chunk, at)).buffer);
      yield {
        rows: chunk.rowCount,
        texts: (column) =>
          Promise.resolve(
            finishers[column](chunk.getColumnValues(placeOf.get(column)!) as (string | null)[]),
          ),
        numbers: (wanted) =>
          Promise.resolve(
            wanted
              .map((column) => placeOf.get(column)!)
              .map((at) => (numeric[at] ? plainNumbers(doubles(at)) : undefined)),
          ),
      };
    }
    await reading(() => (seen === rows ? Promise.resolve() : Promise.reject(damaged(file))));
  }

  return {
    ...heading,
    batches,
    /**
     * Stages the new columns separately and joins them to the file's rows by position, so the other columns
     * keep their types.
     */
    rewrite: (path, kind, { read, make, empty, shape }) =>
      withStaged(`${path}.fitted`, async (staged) => {
        const header = empty.map(() => ({ name: "fitted" }));
        await CsvWriter.writing(staged, false, header, async (writer) => {
          for await (const batch of batches(read)) {
            const fitted = (await make(batch)).map((from) => ({ name: "fitted", from }));
            for (let row = 0; row < batch.rows; row++) writer.row(fitted, row);
            if (writer.full) await writer.flush();
          }
        });
        const selected = shape.map(({ name, from }): Selected =>
          typeof from === "number"
            ? { name, from: columns[from] }
            : { name, from: `fitted.c${empty.indexOf(from)}`, isText: from.type === "string" },
        );
        const types = empty.map(({ type }) =>
          kind === "parquet" && type === "numeric" ? "DOUBLE" : "VARCHAR",
        );
        const rest = `file AS source ${types.length > 0 ? `POSITIONAL JOIN ${readWritten(staged, types)} AS fitted` : ""}`;
        const copy = async (to: string): Promise<void> =>
          void (await database.run(copyTo(to, kind, selected, rest, options)));
        await (kind === "parquet" ? copy(path) : convertCsv(path, kind, shape, options, copy));
        return reading(() => Promise.resolve(rows));
      }),
    close: () => database.close(),
  };
}
