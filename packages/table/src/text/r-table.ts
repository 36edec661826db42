/**
 * Recognises what R's write.table does differently: it separates cells with spaces, leaves the row names out
 * of the header, and writes a quote inside a cell as \".
 */
import { CR, LF, QUOTE } from "./block.ts";
import type { Pieces } from "./bytes.ts";
import { isValue, judgeFirstRow } from "./first-row.ts";
import { HEAD_BYTES, type Line } from "./lines.ts";

const BACKSLASH = 0x5c;
const BESIDE_QUOTES = new Set([LF, CR, ...Buffer.from(" ,;\t|")]);

const MOMENT = String.raw`\d{4}-\d\d-\d\d \d\d:\d\d[\d:.]*`;
const DATE_AND_TIME = new RegExp(`^${MOMENT}$`);
const BARE_MOMENTS = new RegExp(`(?<=^| )${MOMENT}(?= |$)`, "g");

const startsQuoted = (head: Buffer, { start }: Line): boolean => head[start] === QUOTE;
const isWhole = (cell: string): boolean => /^\d+$/.test(cell);
const firstCells = (rows: readonly Line[]): string[] => rows.map(({ cells }) => cells[0].trim());
const areDistinct = (cells: readonly string[]): boolean =>
  !cells.includes("") && new Set(cells).size === cells.length;

/** R quotes every name and every row name, unless it is told not to. */
export const isQuotedAsByR = (head: Buffer, lines: readonly Line[]): boolean =>
  lines.every((line) => startsQuoted(head, line));

/** Whether each row starts with a row name that the header has no field for. `lines` starts with the header. */
export function lacksRowNameField(head: Buffer, delimiter: string, lines: readonly Line[]): boolean {
  const [header, ...all] = lines;
  const rows = all.filter(({ cells }) => cells.length === header.cells.length + 1);
  if (rows.length === 0 || rows[0] !== all[0] || header.spaced) return false;
  // A delimiter at the end of each row also makes the rows longer than the header.
  if (rows.every(({ cells }) => cells.at(-1)!.trim() === "") || !areDistinct(firstCells(rows))) return false;
  const areNumbered = firstCells(rows).every(isWhole);
  const [second, ...others] = rows.map(({ cells }) => cells);
  const mayBeTitle =
    !areNumbered && (header.cells.length === 1 || judgeFirstRow(second, others) === "header");
  if (isQuotedAsByR(head, [header, ...rows])) return delimiter === " " || !mayBeTitle;
  // Without quotes, an extra comma is more likely a decimal comma, or part of a name.
  return delimiter !== "," && !mayBeTitle && rows.length === all.length;
}

/** A line's text with its quoted cells emptied. */
const outlineOf = (head: Buffer, { start, end }: Line): string =>
  head
    .toString("latin1", start, end)
    .trim()
    .replace(/"[^"]*"/g, '""');

/** How many columns hold only numbers and dates. */
const valueColumns = (rows: readonly Line[]): number =>
  rows[0].cells.filter((_, at) => rows.every(({ cells }) => cells[at] === "NA" || isValue(cells[at] ?? "")))
    .length;

/**
 * Whether spaces are the delimiter. A single column of names, addresses or phone numbers has spaces too, so
 * this needs good evidence.
 */
export function isSpaceDelimited(head: Buffer, lines: readonly Line[]): boolean {
  const [header, ...rows] = lines;
  const outline = outlineOf(head, header);
  if (/[,;\t|]/.test(outline)) return false;
  // In a single column of dates, a space only comes before the time.
  const isOneValue = ({ cells }: Line): boolean => cells.length === 1 || DATE_AND_TIME.test(cells.join(" "));
  if (header.cells.length === 1 && rows.every(isOneValue)) return false;
  if (lacksRowNameField(head, " ", lines)) {
    const names = firstCells(rows);
    return (
      startsQuoted(head, header) ||
      names.every((name, at) => name === String(at + 1)) ||
      (header.cells.length > 1 && names.every(isWhole) && valueColumns(rows) > 1)
    );
  }
  const fits = ({ cells }: Line): boolean => cells.length === header.cells.length;
  const hasOtherDelimiters = rows.some((row) => /[,;\t|]/.test(outlineOf(head, row)));
  if (/" | "/.test(outline))
    return rows.slice(0, 2).every(fits) && (startsQuoted(head, header) || !hasOtherDelimiters);
  if (rows.length === 0 || hasOtherDelimiters || !rows.every(fits) || valueColumns(rows) < 2) return false;
  const joined = rows.map(({ cells }) => cells.join(" "));
  return !joined.every(isValue) && (header.cells.length > 3 || joined.some((text) => /\d\.\d/.test(text)));
}

/**
 * Whether splitting at spaces would cut date-times in two. R does not quote them, so each takes two fields
 * while the header has one.
 */
export function splitsDateTimes(head: Buffer, lines: readonly Line[]): boolean {
  const [header, ...rows] = lines;
  if (rows.length === 0 || /[,;\t|]/.test(outlineOf(head, header))) return false;
  const width = header.cells.length;
  // A date and a time may have a column each.
  if (/da(te|y|tum)\S* \S*(time|hour|zeit)/i.test(header.cells.join(" "))) return false;
  const moments = rows.map((row) => outlineOf(head, row).match(BARE_MOMENTS)?.length ?? 0);
  // Without quotes, a short header may be the name of one column of free text.
  const leastWidth = startsQuoted(head, header) ? 1 : 2;
  return (
    width >= leastWidth &&
    rows.some(({ cells }, at) => moments[at] > 0 && cells.length > Math.max(width, 2)) &&
    [0, 1].some((rowNames) => rows.every(({ cells }, at) => cells.length - moments[at] === width + rowNames))
  );
}

/**
 * Whether the first column holds row names under the name "", as R's write.csv writes them. Unlike other row
 * indexes, they need not be integers.
 */
export function hasBlankRowNameField(head: Buffer, lines: readonly Line[]): boolean {
  const [header, ...rows] = lines;
  const names = firstCells(rows);
  if (header.cells[0] !== "" || !isQuotedAsByR(head, lines) || !areDistinct(names)) return false;
  // R quotes no other numbers. A program that quotes everything may have written a feature with no name.
  return !names.every(isValue) || rows.some((row) => /\d/.test(outlineOf(head, row)));
}

/** Whether every quote opens a cell, closes one, or is doubled inside one. */
function hasSoundQuotes(head: Buffer): boolean {
  for (let open = head.indexOf(QUOTE); open >= 0;) {
    if (open > 0 && !BESIDE_QUOTES.has(head[open - 1])) return false;
    let close = head.indexOf(QUOTE, open + 1);
    while (close >= 0 && head[close + 1] === QUOTE) close = head.indexOf(QUOTE, close + 2);
    if (close < 0) return head.length >= HEAD_BYTES;
    if (close + 1 < head.length && !BESIDE_QUOTES.has(head[close + 1])) return false;
    open = head.indexOf(QUOTE, close + 1);
  }
  return true;
}

/** Returns a copy with each \" replaced by "", as other programs write it. Byte offsets do not change. */
export function withDoubledQuotes(bytes: Buffer): Buffer {
  const copy = Buffer.from(bytes);
  for (let at = bytes.indexOf('\\"'); at >= 0; at = bytes.indexOf('\\"', at + 2)) copy[at] = QUOTE;
  return copy;
}

/**
 * Whether \" is an escaped quote. It could also be a backslash at the end of a cell, so that reading is tried
 * first. Returns `undefined` if the text's start contains no \".
 */
export function escapesQuotes(head: Buffer): boolean | undefined {
  if (!head.includes('\\"')) return undefined;
  return head[0] === QUOTE && !hasSoundQuotes(head) && hasSoundQuotes(withDoubledQuotes(head));
}

/** `withDoubledQuotes` for a whole text. */
export async function* doublingQuotes(pieces: Pieces): Pieces {
  let held: Buffer = Buffer.of();
  for await (const piece of pieces) {
    const bytes = Buffer.concat([held, piece]);
    const end = bytes.length - Number(bytes.at(-1) === BACKSLASH);
    held = bytes.subarray(end);
    yield withDoubledQuotes(bytes.subarray(0, end));
  }
  yield held;
}
