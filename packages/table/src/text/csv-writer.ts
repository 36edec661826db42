import { type FileHandle, open } from "node:fs/promises";
import { inertText } from "../formulas.ts";
import type { Written } from "../source.ts";
import { type Block, LF } from "./block.ts";

export const COMMA = 0x2c;
const FLUSH_BYTES = 1 << 20;

/** A cell of these bytes alone needs no quotes, and no spreadsheet runs it. */
const HARMLESS = new Uint8Array(256).map((_, byte) => Number(!/[\s",=@+'-]/.test(String.fromCharCode(byte))));

export const numberText = (value: number): string =>
  Number.isFinite(value) ? String(value) : Number.isNaN(value) ? "" : value > 0 ? "inf" : "-inf";

export const quotedCell = (text: string): string =>
  /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

/** Writes UTF-8 CSV. After each row, await `flush` if it is `full`. */
export class CsvWriter {
  readonly #file: FileHandle;
  readonly #protect: (text: string) => string;
  #bytes = Buffer.allocUnsafe(2 * FLUSH_BYTES);
  #length = 0;
  #rowStart = 0;

  private constructor(file: FileHandle, forPeople: boolean) {
    this.#file = file;
    this.#protect = forPeople ? inertText : (text) => text;
  }

  /**
   * Creates a CSV file and lets `work` write its rows. With `forPeople`, text that a spreadsheet would run is
   * escaped.
   */
  static async writing(
    path: string,
    forPeople: boolean,
    header: readonly { name: string }[],
    work: (writer: CsvWriter) => Promise<void>,
  ): Promise<void> {
    const file = await open(path, "w", 0o600);
    try {
      const writer = new CsvWriter(file, forPeople);
      for (const { name } of header) writer.#text(name);
      writer.#endRow();
      await work(writer);
      await writer.flush();
    } finally {
      await file.close();
    }
  }

  get full(): boolean {
    return this.#length > FLUSH_BYTES;
  }

  /** New cells are taken at `row`, and copied cells from `rowInBlock` of `block`. */
  row(columns: readonly Written[], row: number, block?: Block, rowInBlock = row): void {
    for (const { from } of columns) {
      if (typeof from === "number") this.#copy(block!, rowInBlock, from);
      else if (from.type === "numeric") this.#number(from.values[row]);
      else this.#text(from.categories[from.codes[row]] ?? null);
    }
    this.#endRow();
  }

  async flush(): Promise<void> {
    await this.#file.writeFile(this.#bytes.subarray(0, this.#length));
    this.#length = this.#rowStart = 0;
  }

  #text(text: string | null): void {
    const cell = quotedCell(this.#protect(text ?? ""));
    const bytes = this.#room(3 * cell.length);
    this.#length += bytes.write(cell, this.#length);
    bytes[this.#length++] = COMMA;
  }

  #number(value: number): void {
    const text = numberText(value);
    const bytes = this.#room(text.length);
    let to = this.#length;
    for (let at = 0; at < text.length; at++) bytes[to++] = text.charCodeAt(at);
    bytes[to] = COMMA;
    this.#length = to + 1;
  }

  #copy(block: Block, row: number, column: number): void {
    const [from, start, end] = [block.bytes, block.start(row, column), block.end(row, column)];
    const bytes = this.#room(end - start);
    let to = this.#length;
    for (let at = start; at < end; at++) {
      if (HARMLESS[from[at]] === 0) return this.#text(block.text(row, column));
      bytes[to++] = from[at];
    }
    bytes[to] = COMMA;
    this.#length = to + 1;
  }

  #endRow(): void {
    // Many readers would skip an empty line.
    if (this.#length === this.#rowStart + 1) this.#length += this.#room(3).write('"",', this.#rowStart) - 1;
    this.#bytes[this.#length - 1] = LF;
    this.#rowStart = this.#length;
  }

  /** Returns the buffer, grown if needed to fit a cell of this many bytes and its comma. */
  #room(more: number): Buffer {
    if (this.#length + more >= this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes], 2 * (this.#length + more));
    return this.#bytes;
  }
}
