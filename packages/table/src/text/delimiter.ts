/** Tries each delimiter on a text's first lines, and chooses the one that gives the most regular table. */
import type { ReadOptions } from "@fedprep/core";
import { badFile, setOption } from "../faults.ts";
import { isValue } from "./first-row.ts";
import { type Line, lineEnds, linesOf } from "./lines.ts";
import { isSpaceDelimited, lacksRowNameField, splitsDateTimes } from "./r-table.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const LINES_JUDGED = 40;

/**
 * Counts the title lines above the header. A title has far fewer cells than a row, or a blank line after it,
 * and what follows must look like names.
 */
function titleLines(lines: readonly Line[]): number {
  const widths = lines.map(({ cells }) => cells.length);
  const often = (width: number): number => widths.filter((each) => each === width).length;
  const width = widths.reduce((best, next) => (often(next) >= often(best) ? next : best));
  const most = Math.max(...lines.map(({ filled }) => filled));
  const at = lines.findIndex(({ cells, filled, spaced }) => {
    const sparse = 2 * filled <= most;
    return cells.length === width ? !sparse || cells[0].trim() === "" : !sparse && !spaced;
  });
  if (at <= 0 || widths[at] !== width) return 0;
  const values = lines[at].cells.filter(isValue).length;
  return values === 0 || (lines[at - 1].spaced && 2 * values < width) ? at : 0;
}

export interface Candidate {
  delimiter: string;
  lines: Line[];
  titles: number;
  /** Whether the header lacks a field for R's row names. */
  short: boolean;
  /** The number of fields in a row. */
  width: number;
  /** Penalty scores, compared in order. Lower is better. */
  faults: number[];
}

function candidate(
  head: Buffer,
  delimiter: string,
  lines: Line[],
  options: ReadOptions,
  isText: boolean,
): Candidate {
  const hasHeader = options.header_line !== undefined || options.names === undefined;
  const short = isText && hasHeader && lacksRowNameField(head, delimiter, lines);
  const titles = short || options.header_line !== undefined || !hasHeader ? 0 : titleLines(lines);
  const [fields, ...widths] = lines.slice(titles).map(({ cells }) => cells.length);
  const width = fields + Number(short);
  const ragged = widths.filter((each) => each !== width).length;
  const unfit = ragged > widths.length / 3 || (widths[0] ?? width) !== width;
  // In a single column, a comma is more likely a decimal one than the sign of a ragged row.
  const splitsNumbers =
    width === 1 &&
    ragged > 0 &&
    lines.slice(1).every(({ cells }) => cells.length === 1 || isValue(cells.join()));
  const faults =
    width === 1 ? [2, Number(splitsNumbers), 0, 0] : [Number(unfit), titles, unfit ? 0 : ragged, -width];
  // Without a header, decimal commas can look like delimiters, so any other delimiter that fits every row is
  // preferred.
  const isFavoured = !hasHeader && delimiter !== "," && width > 1 && ragged === 0;
  return { delimiter, lines, titles, short, width, faults: [Number(!isFavoured), ...faults] };
}

/**
 * Finds the likeliest delimiter, and the lines as split by it. `from` is the first byte at which the table
 * may start.
 */
export function bestCandidate(
  file: string,
  head: Buffer,
  options: ReadOptions,
  isText: boolean,
): Candidate & { from: number } {
  const [sepLine = "", declared] =
    /^"?sep=([\t!#-~])"?[,;\t]*(?:\r\n?|\n)/i.exec(head.toString("latin1", 0, 6_000)) ?? [];
  let from = sepLine.length;
  if (options.header_line !== undefined && options.header_line > 1) {
    const before = lineEnds(head, head.length)[options.header_line - 2] as RegExpExecArray | undefined;
    from = before ? before.index + before[0].length : head.length;
  }
  const given = options.delimiter ?? declared;
  if (isText && (given ?? " ") === " " && splitsDateTimes(head, linesOf(head, from, " ", LINES_JUDGED)))
    throw badFile(
      file,
      "spaces part its cells, and also the dates from their times, which have no quotes",
      'In R, write it with write.csv, or give write.table sep = "\\t".',
    );
  const present = DELIMITERS.filter((each, at) => at < 2 || head.includes(each));
  const candidates = (given ? [given] : [...present, " "]).flatMap((delimiter) => {
    const lines = linesOf(head, from, delimiter, LINES_JUDGED);
    if (lines.length === 0 || (!given && delimiter === " " && !isSpaceDelimited(head, lines))) return [];
    return candidate(head, delimiter, lines, options, isText);
  });
  if (candidates.length === 0) {
    if (/^[\s,;|]*$/.test(head.toString("latin1", from)))
      throw badFile(
        file,
        from === 0 ? "the file is empty" : "there is no header",
        "Check the file, and the read option header_line.",
      );
    throw badFile(
      file,
      "the header is over 2 MB long, or has a quote that never closes",
      setOption("header_line", "its line"),
    );
  }
  const chosen = candidates.reduce((best, next) => {
    const differing = best.faults.findIndex((fault, at) => fault !== next.faults[at]);
    return next.faults[differing] < best.faults[differing] ? next : best;
  });
  return { ...chosen, from };
}
