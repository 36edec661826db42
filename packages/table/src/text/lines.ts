/** Splits a text's first lines into cells, tolerantly, so that its layout can be judged. */
import { type Info, parse } from "csv-parse/sync";

/** How much of a text its layout is judged on. */
export const HEAD_BYTES = 1 << 21;

export interface Line {
  cells: string[];
  /** How many of the cells are not blank. */
  filled: number;
  start: number;
  end: number;
  /** Whether a blank line follows. */
  spaced: boolean;
}

/** The parser keeps a cell's quotes if padding follows them. */
const withoutKeptQuotes = (cell: string): string => /^"([^"]*)" +$/.exec(cell)?.[1] ?? cell;

/** Parses the first non-blank lines, from the byte `from` on. */
export function linesOf(head: Buffer, from: number, delimiter: string, most: number): Line[] {
  const lines: Line[] = [];
  let start = from;
  const keep = (parsed: string[], { bytes }: Info): string[] => {
    const cells = parsed.map(withoutKeptQuotes);
    const filled = cells.filter((cell) => cell.trim() !== "").length;
    if (filled > 0) lines.push({ cells, filled, start, end: from + bytes, spaced: false });
    else if (lines.length > 0) lines.at(-1)!.spaced = true;
    start = from + bytes;
    return filled > 0 ? cells : (null as never);
  };
  try {
    const tolerant = { relax_column_count: true, relax_quotes: true, ltrim: delimiter.trim() !== "" };
    parse(head.subarray(from), {
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      to: most,
      on_record: keep,
      ...tolerant,
    });
  } catch {
    // The lines before the error are enough. If the error is real, the scanner reports it later.
  }
  return head.length >= HEAD_BYTES ? lines.filter(({ end }) => end < head.length) : lines;
}

/** The line ends before the byte `end`. */
export const lineEnds = (head: Buffer, end: number): RegExpExecArray[] => [
  ...head.toString("latin1", 0, end).matchAll(/\r\n?|\n/g),
];
