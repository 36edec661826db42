import { type Column, type Origin, counted } from "@fedprep/core";
import { convertCsv } from "../convert.ts";
import { badFile } from "../faults.ts";
import type { Reading, Stream, Written } from "../source.ts";
import type { Block } from "./block.ts";
import { CsvWriter } from "./csv-writer.ts";
import { type Rows, openRows } from "./rows.ts";
import { BlockCells } from "./text-source.ts";

/** Streams a non-Parquet table. The first pass uses `opened`, and each later pass opens the table again. */
export function textStream(origin: Origin, opened: Rows, reading: Reading): Stream {
  const { signal, warn } = reading;
  const { names, declared, facts } = opened;
  let latest = opened;
  let unused: Rows | undefined = opened;

  async function* blocks(): AsyncGenerator<Block> {
    const rows = unused ?? (await openRows(origin, { signal, warn: () => undefined }));
    unused = undefined;
    try {
      if (rows === "parquet" || rows.names.join("\0") !== names.join("\0"))
        throw badFile(origin.name, "it changed while it was being read", "Try again once it is complete.");
      latest = rows;
      for await (const block of rows.blocks) if (block.rows > 0) yield block;
    } finally {
      if (rows !== "parquet") await rows.close();
    }
  }

  return {
    ...{ names, declared, facts },
    totalsRow: () => latest.totalsRow?.(),
    async *batches() {
      for await (const block of blocks()) yield new BlockCells().add(block);
    },
    async rewrite(file, kind, { read, make, empty, shape }) {
      const places = new Map(empty.map((column, at) => [column, at]));
      const written = (made: readonly Column[]): Written[] =>
        shape.map(({ name, from }) => ({
          name,
          from: typeof from === "number" ? from : made[places.get(from)!],
        }));
      // With no other column, a blank row may be a real one whose features are all missing.
      const dropsBlanks = read.length < names.length;
      let [rows, blanks] = [0, 0];

      await convertCsv(file, kind, shape, reading, (csv) =>
        CsvWriter.writing(csv, kind === "csv", shape, async (writer) => {
          for await (const block of blocks()) {
            const columns = written(await make(new BlockCells().add(block)));
            for (let row = 0; row < block.rows; row++) {
              if (dropsBlanks && block.isBlank(row)) blanks++;
              else writer.row(columns, row, block, row);
            }
            rows += block.rows;
            if (writer.full) await writer.flush();
          }
        }),
      );
      if (blanks > 0) warn(`${origin.name}: left out ${counted(blanks, "blank row")}`);
      return rows - blanks;
    },
    close: () => void unused?.close(),
  };
}
