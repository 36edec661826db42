/**
 * Delimited text under a memory limit. Each chunk of rows goes to disk column by column, so that a column can
 * be read by itself.
 */
import { setImmediate } from "node:timers/promises";
import { type Spill, type Stored, total } from "@fedprep/core";
import { type Source, checkRows } from "../source.ts";
import { Block } from "./block.ts";
import type { Rows } from "./rows.ts";
import { BlockCells } from "./text-source.ts";

/** The share of the memory limit for rows that are waiting to be transposed into columns. */
const CHUNK_SHARE = 1 / 8;
const MOST_CHUNK_BYTES = 1 << 26;

interface Piece {
  bytes: Stored<Uint8Array>;
  /** Where each cell starts, and where one more would. */
  starts: Stored<Uint32Array>;
  typed: boolean;
}

/**
 * Transposes rows into one spilled piece per column. It works block by block, since a block fits in the
 * processor's cache.
 */
function piecesOf(blocks: readonly Block[], width: number, spill: Spill): Piece[] {
  const rows = total(blocks.map((block) => block.rows));
  const starts = Array.from({ length: width }, () => new Uint32Array(rows + 1));
  const eachPart = (work: (block: Block, column: number, firstRow: number) => void): void => {
    let firstRow = 0;
    for (const block of blocks) {
      for (let column = 0; column < width; column++) work(block, column, firstRow);
      firstRow += block.rows;
    }
  };
  eachPart((block, column, firstRow) => {
    const places = starts[column];
    for (let row = 0; row < block.rows; row++)
      places[firstRow + row + 1] =
        places[firstRow + row] + block.end(row, column) - block.start(row, column) + 1;
  });
  const bytes = starts.map((places) => new Uint8Array(places[rows]));
  eachPart((block, column, firstRow) => {
    const [from, into] = [block.bytes, bytes[column]];
    for (let row = 0, to = starts[column][firstRow]; row < block.rows; row++, to++)
      for (let at = block.start(row, column), end = block.end(row, column); at < end;)
        into[to++] = from[at++];
  });
  return starts.map((places, column) => ({
    bytes: spill.keep(bytes[column]),
    starts: spill.keep(places),
    typed: blocks[0].typed,
  }));
}

function blockOf({ bytes, starts, typed }: Piece): Block {
  const [bounds, pairs] = [starts.subarray(), new Uint32Array(2 * (starts.length - 1))];
  for (let at = 0; at < pairs.length; at++) pairs[at] = bounds[(at + 1) >> 1];
  return new Block(Buffer.from(bytes.subarray().buffer), pairs, 1, typed);
}

export async function spilledSource(
  file: string,
  { names, declared, rowIndex, totalsRow, facts, blocks }: Rows,
  spill: Spill,
  signal: AbortSignal | undefined,
): Promise<Omit<Source, "writeCsv">> {
  const columns = names.map((): Piece[] => []);
  let [rows, held, first]: [number, number, BlockCells | undefined] = [0, 0, undefined];
  const waiting: Block[] = [];
  const transpose = async (): Promise<void> => {
    if (waiting.length > 0)
      piecesOf(waiting, names.length, spill).forEach((piece, column) => columns[column].push(piece));
    held = waiting.length = 0;
    await setImmediate();
  };
  for await (const block of blocks) {
    checkRows(file, (rows += block.rows));
    if (block.rows > 0) first ??= new BlockCells().add(block);
    waiting.push(block);
    if ((held += block.heldBytes) > Math.min(CHUNK_SHARE * spill.limit, MOST_CHUNK_BYTES)) await transpose();
  }
  await transpose();

  const cellsOf = (column: number): BlockCells =>
    columns[column].reduce((cells, piece) => cells.add(blockOf(piece)), new BlockCells(signal));
  return {
    names,
    declared,
    rowIndex,
    totalsRow,
    facts,
    rows,
    first,
    onDisk: false,
    texts: (column) => cellsOf(column).texts(0),
    numerals: (column) => cellsOf(column).numerals(0),
    async numbers(wanted) {
      const all = [];
      for (const column of wanted) all.push(...(await cellsOf(column).numbers([0])));
      return all;
    },
    emptyAmong: (column, some) => cellsOf(column).emptyAmong(0, some),
    close: () => undefined,
  };
}
