import { totalmem } from "node:os";
import { setImmediate } from "node:timers/promises";
import { FedprepError, countBelow } from "@fedprep/core";
import {
  type Cells,
  type Heading,
  type Output,
  type PlainNumbers,
  type Source,
  checkRows,
  plainNumbers,
  writtenColumns,
} from "../source.ts";
import type { Block } from "./block.ts";
import { CsvWriter } from "./csv-writer.ts";
import type { Rows } from "./rows.ts";

/** The text may take half the memory, since the columns that are parsed from it need room too. */
const MOST_BYTES = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2;

/** The cells of consecutive blocks. */
export class BlockCells implements Cells {
  rows = 0;
  protected blocks: Block[] = [];
  protected readonly firstRows: number[] = [];
  protected readonly signal: AbortSignal | undefined;

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  add(block: Block): this {
    this.blocks.push(block);
    this.firstRows.push(this.rows);
    this.rows += block.rows;
    return this;
  }

  async texts(column: number): Promise<(string | null)[]> {
    const texts: (string | null)[] = [];
    await this.eachBlock((block) => block.texts(column, texts));
    return texts;
  }

  async numerals(column: number): Promise<(string | null)[]> {
    const texts: (string | null)[] = [];
    await this.eachBlock((block) => block.numerals(column, texts));
    return texts;
  }

  async numbers(columns: readonly number[]): Promise<(PlainNumbers | undefined)[]> {
    const all: (PlainNumbers | undefined)[] = columns.map(() => plainNumbers(new Float64Array(this.rows)));
    await this.eachBlock((block, firstRow) => {
      for (const [index, into] of all.entries())
        if (into && !block.numbers(columns[index], into, firstRow)) all[index] = undefined;
    });
    return all;
  }

  async emptyAmong(column: number, rows: Uint32Array): Promise<Uint32Array> {
    const empty: number[] = [];
    let next = 0;
    await this.eachBlock((block, firstRow) => {
      for (; rows[next] < firstRow + block.rows; next++)
        if (block.isEmpty(rows[next] - firstRow, column)) empty.push(rows[next]);
    });
    return Uint32Array.from(empty);
  }

  protected async eachBlock(work: (block: Block, firstRow: number) => void): Promise<void> {
    for (const [index, block] of this.blocks.entries()) {
      work(block, this.firstRows[index]);
      if (index % 16 === 15) await setImmediate();
      this.signal?.throwIfAborted();
    }
  }
}

/** Delimited text, held in memory as it came. */
export class TextSource extends BlockCells {
  static async load(file: string, rows: Rows, signal?: AbortSignal): Promise<Source> {
    const { names, declared, rowIndex, totalsRow, facts } = rows;
    const source = new TextSource({ names, declared, rowIndex, totalsRow, facts }, signal);
    let bytes = 0;
    for await (const block of rows.blocks) {
      checkRows(file, source.add(block).rows);
      if (block.rows > 0) source.first ??= new BlockCells().add(block);
      if ((bytes += block.heldBytes) > MOST_BYTES)
        throw new FedprepError("over-limit", `${file} would take over half of this machine's memory`, {
          hint: "Set a memory limit, so that it goes to disk.",
        });
    }
    return Object.assign(source, source.#heading);
  }

  readonly onDisk = false;
  first: Cells | undefined;
  readonly #heading: Heading;

  private constructor(heading: Heading, signal: AbortSignal | undefined) {
    super(signal);
    this.#heading = heading;
  }

  writeCsv(file: string, output: Output): Promise<void> {
    const columns = writtenColumns(this.#heading.names, output);
    const { sourceRows } = output;
    return CsvWriter.writing(file, true, columns, async (writer) => {
      for (let row = 0; row < sourceRows.length; row++) {
        const index = countBelow(this.firstRows, sourceRows[row] + 1) - 1;
        writer.row(columns, row, this.blocks[index], sourceRows[row] - this.firstRows[index]);
        if (!writer.full) continue;
        await writer.flush();
        this.signal?.throwIfAborted();
      }
    });
  }

  close(): void {
    this.blocks = [];
  }
}
