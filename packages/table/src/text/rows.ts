/** Opens every format except Parquet. Each is converted to delimited UTF-8 and then scanned. */
import { isUtf8 } from "node:buffer";
import type { Origin } from "@fedprep/core";
import { badFile } from "../faults.ts";
import { SIGNATURE_BYTES, formatOf } from "../formats.ts";
import { columnNames } from "../header.ts";
import type { Cell, Records } from "../records/records.ts";
import { INDEX_ROWS_JUDGED, findRowIndex, indexCandidates } from "../row-index.ts";
import type { Declared, Heading, Reading } from "../source.ts";
import { totalsWarning, watchingForTotals } from "../totals.ts";
import type { Block } from "./block.ts";
import { type Pieces, detectFormat, readPieces, rejoined, take } from "./bytes.ts";
import { SET_ENCODING, decoded } from "./decode.ts";
import { type Layout, findLayout } from "./layout.ts";
import { HEAD_BYTES } from "./lines.ts";
import { hasInnerNul, withoutEndMark } from "./padding.ts";
import { doublingQuotes } from "./r-table.ts";
import { Scanner, scanned } from "./scanner.ts";

/** A table whose rows can be iterated once. */
export interface Rows extends Heading {
  blocks: AsyncGenerator<Block>;
  close(): Promise<void>;
}

const DELIMITER_NAMES: Record<string, string> = {
  ",": "comma",
  ";": "semicolon",
  "\t": "tab",
  "|": "pipe",
  " ": "space",
};

/** The most bytes that are buffered to look for a row index, which matters for wide rows. */
const MOST_PEEKED_BYTES = 1 << 25;

/**
 * Detects JSON, even after a comment or a code fence, so that the error is specific and no record is taken
 * for a header.
 */
const JSON_START = /^\s*((#|\/\/|```)[^\t\n]*\n\s*)?(\[\s*)?(\{\s*"|[[{]\s*[\r\n])/;

/** Formats a cell for a typed `Block`: text is quoted, and stored numbers are not. */
const csvCell = (cell: Cell): string =>
  !cell ? "" : typeof cell === "string" ? `"${cell.replaceAll('"', '""')}"` : cell.number;

/**
 * Converts records to CSV. Without a header, rows are padded to the widest of the first thousand or so, and
 * to at least `leastWidth`.
 */
async function* asCsv({ header, batches }: Records, leastWidth = 1): Pieces {
  const waiting: Cell[][] = [];
  let width = header?.length;
  const flush = (): Buffer => {
    width ??= waiting.reduce((most, cells) => Math.max(most, cells.length), leastWidth);
    const lines = waiting
      .splice(0)
      .map((cells) => cells.map(csvCell).join() + ",".repeat(Math.max(0, width! - (cells.length || 1))));
    return Buffer.from(lines.map((line) => `${line}\n`).join(""));
  };
  for await (const batch of batches) {
    for (const cells of batch) waiting.push(cells);
    if (width !== undefined || waiting.length > 1_000) yield flush();
  }
  yield flush();
}

/** Reads ahead as far as it takes to tell whether the table has a row index. */
async function withRowIndex(rows: Rows): Promise<Rows> {
  if (indexCandidates(rows).length === 0) return rows;
  const peeked: Block[] = [];
  for (let [count, bytes] = [0, 0]; count < INDEX_ROWS_JUDGED && bytes < MOST_PEEKED_BYTES;) {
    const next = await rows.blocks.next();
    if (next.done) break;
    peeked.push(next.value);
    count += next.value.rows;
    bytes += next.value.heldBytes;
  }
  const rowIndex = await findRowIndex(rows, (column) => {
    const cells: (string | null)[] = [];
    let position = 0;
    for (const block of peeked)
      for (let row = 0; row < block.rows; row++, position++)
        if (!block.isBlank(row) && position !== rows.totalsRow?.()) cells.push(block.text(row, column));
    return Promise.resolve(cells);
  });
  async function* blocks(): AsyncGenerator<Block> {
    yield* peeked.splice(0);
    yield* rows.blocks;
  }
  return { ...rows, rowIndex, blocks: blocks() };
}

async function rowsOf(
  { name }: Origin,
  { signal, warn }: Reading,
  layout: Pick<Layout, "delimiter" | "header"> & Partial<Layout>,
  [head, rest]: [Buffer, Pieces],
  { facts, declared, typed }: Pick<Heading, "facts"> & { typed: boolean; declared?: Declared[] },
): Promise<Rows> {
  const { delimiter, header, headerLine, bodyAt = 0, bodyLine = 1, warnings = [] } = layout;
  if (!isUtf8(head.subarray(0, bodyAt)) || hasInnerNul(head.toString("utf8", 0, bodyAt), delimiter))
    throw badFile(name, `line ${headerLine} is not text in one encoding`, SET_ENCODING);
  if (layout.bodyAt !== undefined) facts.header = headerLine === undefined ? "none" : `line ${headerLine}`;
  for (const warning of warnings) warn(`${name}: ${warning}`);
  const names = columnNames(name, header, headerLine);
  const scanner = new Scanner(name, { delimiter, width: names.length, typed }, bodyLine);
  const body = rejoined(head.subarray(bodyAt), rest);
  let totalsRow: number | undefined;
  const onTotals = (row: number): void => {
    totalsRow = row;
    warn(`${name}: ${totalsWarning("the last row")}`);
  };
  return withRowIndex({
    names,
    declared: declared ?? names.map(() => "nothing"),
    rowIndex: layout.rowNames ? [names[0]] : [],
    totalsRow: () => totalsRow,
    facts,
    blocks: watchingForTotals(
      scanned(scanner, layout.backslashes ? doublingQuotes(body) : body, signal),
      names.length,
      onTotals,
    ),
    close: async () => void (await rest.return()),
  });
}

function refuseGivenNames({ name, read }: Origin): void {
  if (read?.names !== undefined)
    throw badFile(name, "this kind of table has names of its own", "Remove the read option names.");
}

async function fromRecords(origin: Origin, reading: Reading, records: Records): Promise<Rows> {
  const { header, facts } = records;
  const pieces = asCsv(records, origin.read?.names?.length);
  return closingOnFault(pieces, async () => {
    if (header) {
      refuseGivenNames(origin);
      const layout = { delimiter: ",", header: header.map(({ name }) => name) };
      return rowsOf(origin, reading, layout, [Buffer.of(), pieces], {
        facts,
        typed: true,
        declared: header.map(({ declared }) => declared),
      });
    }
    const head = await take(pieces, HEAD_BYTES);
    const layout = findLayout(origin.name, head, { ...origin.read, delimiter: "," }, false);
    return rowsOf(origin, reading, layout, [head, pieces], { facts, typed: true });
  });
}

function closingOnFault(pieces: Pieces, open: () => Promise<Rows>): Promise<Rows> {
  return open().catch(async (error: unknown) => {
    await pieces.return();
    throw error;
  });
}

/**
 * A file's compression, and a function that reads its unpacked bytes from the start each time it is called.
 */
interface Packing {
  compression?: "gzip" | "zip";
  unpack: () => Pieces;
}

function fromText(origin: Origin, reading: Reading, { compression, unpack }: Packing): Promise<Rows> {
  const { name: file, read = {} } = origin;
  const facts: Heading["facts"] = {
    format: "delimited text",
    ...(compression && { compression }),
    encoding: "ASCII",
  };
  const onEncoding = (encoding: string, guessed: boolean): void => {
    facts.encoding = encoding;
    if (guessed)
      reading.warn(`${file} is not UTF-8, and is read as ${encoding}; the read option encoding settles that`);
  };
  const open = (listener: typeof onEncoding): Pieces =>
    withoutEndMark(decoded(unpack(), { file, encoding: read.encoding, onEncoding: listener }));
  const pieces = open(onEncoding);
  return closingOnFault(pieces, async () => {
    const head = await take(pieces, HEAD_BYTES);
    if (JSON_START.test(head.toString("latin1", 0, 1_000))) {
      await pieces.return();
      const { readJsonLines } = await import("../records/json-lines.ts");
      const records = await readJsonLines(file, () => open(() => undefined), reading.signal);
      return fromRecords(origin, reading, { ...records, facts: { ...facts, ...records.facts } });
    }
    const layout = findLayout(file, head, read, true);
    facts.delimiter = DELIMITER_NAMES[layout.delimiter] ?? layout.delimiter;
    return rowsOf(origin, reading, layout, [head, pieces], { facts, typed: false });
  });
}

async function requireTextInside(file: string, { compression, unpack }: Packing): Promise<void> {
  if (compression === undefined) return;
  const pieces = unpack();
  const inside = formatOf(file, await take(pieces, SIGNATURE_BYTES).finally(() => pieces.return()));
  if (inside === "text") return;
  const what = inside === "zip" ? "a workbook or zip archive" : inside;
  throw badFile(file, `this is ${what} inside ${compression}`, "Unpack it first.");
}

/** Opens a table and reads its header. For Parquet, which has its own reader, it returns "parquet". */
export async function openRows(origin: Origin, reading: Reading): Promise<Rows | "parquet"> {
  const { name, postgres, read = {} } = origin;
  if (postgres) {
    const { readPostgres } = await import("../records/postgres.ts");
    return fromRecords(origin, reading, await readPostgres(name, postgres, reading.signal, reading.warn));
  }
  const format = await detectFormat(name);
  const zip = format === "zip" ? await import("./zipped.ts") : undefined;
  if (await zip?.isWorkbook(name)) {
    const { readWorkbook } = await import("../records/workbook.ts");
    return fromRecords(origin, reading, await readWorkbook(name, read.sheet, reading));
  }
  if (read.sheet !== undefined)
    throw badFile(name, "this is no workbook, and so has no sheets", "Remove the read option sheet.");
  if (format === "parquet") {
    refuseGivenNames(origin);
    return format;
  }
  const packing: Packing = {
    compression: format === "text" ? undefined : format,
    unpack: () => zip?.unzipped(name) ?? readPieces(name, format === "gzip"),
  };
  await requireTextInside(name, packing);
  return fromText(origin, reading, packing);
}
