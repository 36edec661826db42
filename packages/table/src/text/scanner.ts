/**
 * Finds the cells of delimited text without making a string of any. That is about ten times quicker
 * than DuckDB's reader, which has to keep them as text so that ids and untouched cells stay as they came.
 */
import { isUtf8 } from "node:buffer";
import type { FedprepError } from "@fedprep/core";
import { badFile } from "../faults.ts";
import { REMOVE_TOTALS, isTotalsLabel } from "../totals.ts";
import { Block, CR, LF, QUOTE, SPACE } from "./block.ts";
import type { Pieces } from "./bytes.ts";
import { SET_ENCODING } from "./decode.ts";
import { NUL, blankPadding } from "./padding.ts";

const MOST_ROW_BYTES = 2_000_000;

interface Shape {
  delimiter: string;
  width: number;
  /** See `Block`. */
  typed?: boolean;
}

/** Takes a text's bytes piece by piece, and gives its whole rows. Lines may end in LF, CRLF or CR. */
export class Scanner {
  readonly #file: string;
  readonly #delimiter: number;
  readonly #width: number;
  readonly #typed: boolean;
  /** The line on which `#rest` starts. */
  #line: number;
  #rest: Buffer = Buffer.alloc(0);
  #starts = new Uint32Array();

  constructor(file: string, { delimiter, width, typed = false }: Shape, firstLine: number) {
    this.#file = file;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#width = width;
    this.#typed = typed;
    this.#line = firstLine;
  }

  push(piece: Uint8Array): Block {
    const bytes = Buffer.concat([this.#rest, piece]);
    // A CR at the very end may be the first half of a CRLF.
    const lastEnd = Math.max(bytes.lastIndexOf(LF), bytes.subarray(0, -1).lastIndexOf(CR));
    const block = this.#scan(bytes, lastEnd + 1);
    if (this.#rest.length > MOST_ROW_BYTES)
      throw this.#fault("is over 2 MB long", "Look for a quote that never closes.");
    return block;
  }

  finish(): Block {
    const bytes = this.#rest.length === 0 ? this.#rest : Buffer.concat([this.#rest, Uint8Array.of(LF)]);
    const block = this.#scan(bytes, bytes.length);
    if (this.#rest.length > 0) throw this.#misplacedQuote();
    return block;
  }

  /** The byte before `length` ends a line, so only a quoted cell can run past it. */
  #scan(bytes: Buffer, length: number): Block {
    const [delimiter, width] = [this.#delimiter, this.#width];
    if (!isUtf8(bytes.subarray(0, length))) throw this.#notText(bytes);
    if (this.#starts.length < 2 * length + width + 1) this.#starts = new Uint32Array(2 * length + width + 1);
    const starts = this.#starts;
    // When spaces are the delimiter, they do not count as padding.
    const space = delimiter === SPACE ? NUL : SPACE;
    let [rowStart, filled] = [0, 0];
    rows: while (rowStart < length) {
      let at = rowStart;
      let cells = 0;
      let lines = 1;
      let byte: number;
      do {
        if (cells < width) starts[filled + cells] = at;
        cells++;
        byte = bytes[at++];
        while (byte === space || byte === NUL) byte = bytes[at++];
        if (byte === QUOTE) {
          for (; at < length && (bytes[at] !== QUOTE || bytes[++at] === QUOTE); at++)
            if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines++;
          if (at >= length) break rows;
          do byte = bytes[at++];
          while (byte === space || byte === NUL);
          if (byte !== delimiter && byte !== LF && byte !== CR) throw this.#misplacedQuote();
        } else while (byte !== delimiter && byte !== LF && byte !== CR) byte = bytes[at++];
      } while (byte === delimiter);

      starts[filled + width] = at;
      if (cells === width) filled += width + 1;
      else if (!/^[\s\0,;|]*$/.test(bytes.toString("latin1", rowStart, at)))
        throw this.#ragged(cells < width ? "fewer" : "more", bytes.toString("utf8", rowStart, at));
      rowStart = byte === CR && bytes[at] === LF ? at + 1 : at;
      this.#line += lines;
    }
    this.#rest = bytes.subarray(rowStart);
    const block = new Block(bytes, starts.slice(0, filled), width, this.#typed);
    if (bytes.includes(NUL))
      for (let row = 0; row < block.rows; row++)
        for (let column = 0; column < width; column++)
          blankPadding(bytes, block.start(row, column), block.end(row, column));
    return block;
  }

  #fault(fault: string, hint: string): FedprepError {
    return badFile(this.#file, `line ${this.#line} ${fault}`, hint);
  }

  #misplacedQuote(): FedprepError {
    return this.#fault(
      "has a misplaced quote",
      'Write a quote inside a quoted cell as "". In R, write.csv does that.',
    );
  }

  #ragged(how: string, line: string): FedprepError {
    const fault = `has ${how} fields than the ${this.#width} of the header`;
    const cells = line.replaceAll('"', "").split(String.fromCharCode(this.#delimiter));
    if (isTotalsLabel(cells.find((cell) => cell.trim() !== "") ?? null))
      return this.#fault(`${fault}, and looks like a row of totals`, REMOVE_TOTALS);
    return this.#fault(
      fault,
      "Quote cells that hold the delimiter, and remove any footer. If the header was misjudged, set the read option header_line or delimiter.",
    );
  }

  #notText(bytes: Buffer): FedprepError {
    const lines = bytes.toString("latin1").split(/\r\n?|\n/);
    this.#line += lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
    return this.#fault("is not in the encoding of the lines before it", `Correct that line. ${SET_ENCODING}`);
  }
}

export async function* scanned(
  scanner: Scanner,
  pieces: Pieces,
  signal?: AbortSignal,
): AsyncGenerator<Block> {
  for await (const piece of pieces) {
    signal?.throwIfAborted();
    yield scanner.push(piece);
  }
  yield scanner.finish();
}
