/**
 * Writes a table's rows in any order under a memory limit: each column's cells go to disk as text, and are
 * then put together a chunk of rows at a time.
 */
import { open } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";
import { type Feature, type Spill, type Stored, readFeature, total } from "@fedprep/core";
import { inertText } from "../formulas.ts";
import { type Cells, type Heading, type Output, writtenColumns } from "../source.ts";
import { LF } from "./block.ts";
import { COMMA, numberText, quotedCell } from "./csv-writer.ts";

/** Marks the end of a cell. No UTF-8 text contains this byte. */
const END = 0xff;
/** The bytes reserved for each coded value, which is more than any number's text needs. */
const SLOT = 32;
/** A chunk takes about an eighth of the memory limit, assuming cells of `CELL_BYTES` bytes. */
const [CHUNK_SHARE, CELL_BYTES, MOST_CHUNK_ROWS] = [1 / 16, 16, 1 << 16];

const textCell = (text: string | null | undefined): string => quotedCell(inertText(text ?? ""));

/**
 * A chunk of one column. Each cell in `bytes` ends with END. With `codes`, a row's cell starts at SLOT times
 * its code.
 */
interface Piece {
  bytes: Stored<Uint8Array>;
  codes?: Stored<Uint8Array>;
  /** The length of the piece's cells as written, including their commas. */
  length: number;
}

type Cutter = (start: number, end: number) => Piece;

function textCutter(spill: Spill, cellAt: (row: number) => string): Cutter {
  return (start, end) => {
    const cells: string[] = [];
    for (let row = start; row < end; row++) cells.push(cellAt(row));
    const text = cells.join(",");
    const bytes = Buffer.from(`${text},`);
    const isAscii = bytes.length === text.length + 1;
    let at = -1;
    for (const cell of cells) bytes[(at += 1 + (isAscii ? cell.length : Buffer.byteLength(cell)))] = END;
    return { bytes: spill.keep(bytes), length: bytes.length };
  };
}

/**
 * Dictionary-encodes a column of few values, such as WOEs, at one byte per row. Returns `undefined` for over
 * 256 values.
 */
function dictionaryCutter(spill: Spill, values: Float64Array, blank: string): Cutter | undefined {
  const [known, codes] = [new Map<number, number>(), new Uint8Array(values.length)];
  for (let row = 0; row < values.length; row++) {
    let code = known.get(values[row]);
    if (code === undefined) {
      if ((code = known.size) > 0xff) return undefined;
      known.set(values[row], code);
    }
    codes[row] = code;
  }
  const bytes = Buffer.alloc(SLOT * known.size, END);
  const lengths = [...known].map(([value, code]) => 1 + bytes.write(numberText(value) || blank, SLOT * code));
  return (start, end) => {
    let length = 0;
    for (let row = start; row < end; row++) length += lengths[codes[row]];
    return { bytes, codes: spill.keep(codes.subarray(start, end)), length };
  };
}

async function cutterFor(
  source: Cells,
  from: number | Feature,
  sourceRows: Uint32Array,
  spill: Spill,
  blank: string,
): Promise<Cutter> {
  if (typeof from === "number") {
    const texts = await source.texts(from);
    return textCutter(spill, (row) => textCell(texts[sourceRows[row]]) || blank);
  }
  const column = await readFeature(from);
  if (column.type === "string")
    return textCutter(spill, (row) => textCell(column.categories[column.codes[row]]) || blank);
  return (
    dictionaryCutter(spill, column.values, blank) ??
    textCutter(spill, (row) => numberText(column.values[row]) || blank)
  );
}

function interleaved(stored: readonly Piece[]): Buffer {
  const pieces = stored.map(({ bytes, codes }) => ({ bytes: bytes.subarray(), codes: codes?.subarray() }));
  const [next, last] = [new Uint32Array(pieces.length), pieces.length - 1];
  const lines = Buffer.allocUnsafe(total(stored.map(({ length }) => length)));
  for (let to = 0, row = 0; to < lines.length; row++) {
    for (let column = 0; column <= last; column++) {
      const { bytes, codes } = pieces[column];
      let at = codes ? SLOT * codes[row] : next[column];
      for (let byte; (byte = bytes[at++]) !== END;) lines[to++] = byte;
      next[column] = at;
      lines[to++] = column === last ? LF : COMMA;
    }
  }
  return lines;
}

export async function writeSpilled(
  path: string,
  source: Cells & Heading,
  output: Output<Feature>,
  spill: Spill,
  signal: AbortSignal | undefined,
): Promise<void> {
  const [columns, { sourceRows }] = [writtenColumns(source.names, output), output];
  const chunkRows = Math.min(
    MOST_CHUNK_ROWS,
    Math.ceil((CHUNK_SHARE * spill.limit) / (CELL_BYTES * columns.length)),
  );
  const chunks = Array.from({ length: Math.ceil(sourceRows.length / chunkRows) }, (): Piece[] => []);
  // Many readers would skip an empty line.
  const blank = columns.length === 1 ? '""' : "";
  for (const { from } of columns) {
    const cut = await cutterFor(source, from, sourceRows, spill, blank);
    for (const [chunk, pieces] of chunks.entries()) {
      pieces.push(cut(chunk * chunkRows, Math.min(sourceRows.length, (chunk + 1) * chunkRows)));
      await setImmediate();
      signal?.throwIfAborted();
    }
  }
  const file = await open(path, "w", 0o600);
  try {
    await file.writeFile(`${columns.map(({ name }) => textCell(name)).join()}\n`);
    for (const pieces of chunks) {
      await file.writeFile(interleaved(pieces));
      signal?.throwIfAborted();
    }
  } finally {
    await file.close();
  }
}
