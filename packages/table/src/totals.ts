/**
 * Reports often end with a row of totals. It is read as data, with a warning, and any refusal that it causes
 * mentions it.
 */
import { FedprepError, type TextColumn } from "@fedprep/core";
import type { Cells } from "./source.ts";
import type { Block } from "./text/block.ts";

const WORDS =
  "(grand |sub-?)?totals?|total g[eé]n[eé]ral|totale|totaal|sum|summe|gesamt(summe|ergebnis)?|insgesamt|итого|合计|总计|合計|総計";
const COUNTS = "total (records|rows|lines|count)|(record|row) count";
/** The word may be followed by a count, as in "Total (120 rows)", but not by a name, as in "Total Energy". */
const LABEL = new RegExp(String.raw`^((${WORDS}) ?([:：].*|\(.*\))?|(${COUNTS})[ :=]*[\d,.]*)$`, "iu");
/** What pandas calls its margins. */
const MARGIN = "All";
/** Labels of summary rows that may follow the totals. */
const SUMMARY = /^(average|avg|mean|median|count|min(imum)?|max(imum)?|mittelwert|moyenne|平均)[.:]?$/iu;
const MOST_SUMMARY_ROWS = 5;
/** With fewer terms than this, a last number can equal the sum of the others by chance. */
const FEWEST_TERMS = 3;
/** A warning about a row that has caused no error needs more terms as evidence. */
const FEWEST_TERMS_TO_WARN = 8;

export const REMOVE_TOTALS = "Remove that row from the file.";

export const totalsWarning = (row: string): string =>
  `${row} looks like a row of totals, and is read as data; remove it if it is one`;

export const isTotalsLabel = (cell: string | null): boolean => cell !== null && LABEL.test(cell.trim());

/**
 * Whether a row is labelled as totals. Beyond the first column, a label that earlier rows also have is only a
 * category.
 */
function isTotalsRow(block: Block, row: number, width: number): boolean {
  for (let column = 0; column < width; column++) {
    const cell = block.text(row, column);
    const isLabel = isTotalsLabel(cell);
    if (!isLabel && (column > 0 || cell !== MARGIN)) continue;
    const texts: (string | null)[] = [];
    block.texts(column, texts);
    if ((isLabel && column === 0) || texts.indexOf(cell) === row) return true;
  }
  return false;
}

/** Whether this row has totals, or is one of the averages and the like that follow them. */
function endsTotals(block: Block, last: number, width: number): boolean {
  for (let row = last; row >= 0 && row > last - MOST_SUMMARY_ROWS; row--) {
    if (isTotalsRow(block, row, width)) return true;
    if (!SUMMARY.test(block.text(row, 0)?.trim() ?? "")) break;
  }
  return false;
}

/**
 * Passes the blocks through. If the last row is labelled as totals, it calls `onTotals` before yielding that
 * row's block.
 */
export async function* watchingForTotals(
  blocks: AsyncGenerator<Block>,
  width: number,
  onTotals: (row: number) => void,
): AsyncGenerator<Block> {
  let last: { block: Block; row: number; firstRow: number } | undefined;
  let rows = 0;
  const waiting: Block[] = [];
  for await (const block of blocks) {
    let row = block.rows - 1;
    while (row >= 0 && block.isBlank(row)) row--;
    // Only a few blocks of blank rows are buffered.
    if (row >= 0 || waiting.length > 2) yield* waiting.splice(0);
    if (row >= 0) last = { block, row, firstRow: rows };
    waiting.push(block);
    rows += block.rows;
  }
  if (last && endsTotals(last.block, last.row, width)) onTotals(last.firstRow + last.row);
  yield* waiting;
}

/** Whether, in some column, this row's number is the sum of those above it. That finds totals with no label. */
export async function sumsRowsAbove(cells: Cells, width: number, row: number): Promise<boolean> {
  for (let column = 0; column < width; column++) {
    const [plain] = await cells.numbers([column]);
    if (plain === undefined) continue;
    const terms = plain.values.subarray(0, row).filter((value) => value !== 0 && !Number.isNaN(value));
    const sum = terms.reduce((all, term) => all + term, 0);
    if (terms.length >= FEWEST_TERMS && Math.abs(plain.values[row] - sum) < 1e-9 * Math.abs(sum)) return true;
  }
  return false;
}

/**
 * The row, among a column's last few numbers, that holds the sum of the numbers above. A sum is far larger than
 * its terms, so an ordinary column is ruled out by its first rows.
 */
export function rowOfSum(values: Float64Array): number | undefined {
  const last: number[] = [];
  for (let row = values.length - 1; row >= 0 && last.length < MOST_SUMMARY_ROWS; row--)
    if (!Number.isNaN(values[row])) last.unshift(row);
  const bound = Math.max(0, ...last.map((row) => Math.abs(values[row]))) / 2;
  let [sum, terms, largest] = [0, 0, 0];
  for (let row = 0; row < values.length && largest < bound; row++) {
    if (Number.isNaN(values[row])) continue;
    if (row >= last[0] && terms >= FEWEST_TERMS_TO_WARN && Math.abs(sum) > 2 * largest) {
      // A report rounds its total, and the terms too.
      const found = last.find((each) => each >= row && Math.abs(values[each] - sum) < 1e-6 * Math.abs(sum));
      if (found !== undefined) return found;
    }
    sum += values[row];
    if (values[row] !== 0) terms++;
    largest = Math.max(largest, Math.abs(values[row]));
  }
  return undefined;
}

/** The last row, if it alone in the column is labelled as totals. */
export function rowOfLabel({ codes, categories }: TextColumn): number | undefined {
  const last = codes.length - 1;
  return isTotalsLabel(categories[codes[last]] ?? null) && codes.indexOf(codes[last]) === last
    ? last
    : undefined;
}

/** Whether an error's message names this row, counted from 0. */
export const blamesRow = (error: FedprepError, row: number): boolean =>
  new RegExp(String.raw`data rows? (\d+ and )?${row + 1}\b`).test(error.message);

/** Whether an error says that data differs between parties, which a row of totals at one party can cause. */
export const blamesDifference = ({ code, message }: FedprepError): boolean =>
  code === "rows-differ" || (code === "bad-column" && / is (numeric|string) at /.test(message));

/**
 * Adds a note about the row of totals to an error that the row may have caused. Other errors are returned
 * unchanged.
 */
export function mentioningTotals(error: unknown, file: string, row: number | undefined): unknown {
  if (!(error instanceof FedprepError) || error.relayed || row === undefined) return error;
  const { code, message, hint = "", party, step } = error;
  if (!blamesRow(error, row) && !blamesDifference(error)) return error;
  const note = blamesRow(error, row) ? `data row ${row + 1} is the last, and` : `the last row of ${file}`;
  return new FedprepError(code, `${message}; ${note} looks like a row of totals`, {
    hint: `${REMOVE_TOTALS} If it is not one: ${hint}`,
    party,
    step,
  });
}
