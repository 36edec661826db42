/**
 * The `crossed` scorer. A cell is one combination of bins, with one bin from each column of a set. The scorer
 * predicts a held-out row's label by the label rate of the table's rows in the same cell.
 */
import { type Cells, type RowBins, assignBins, crossedScore } from "@fedprep/core";
import { mapPausing } from "../../engine/pausing.ts";
import { binColumns } from "../../primitives/binning/binning.ts";
import { readLabels } from "../../primitives/label-counts/label-counts.ts";
import { DEFAULT_BINS } from "./options.ts";
import { type Scorer, type Search, heldOutColumns } from "./search.ts";

/** A set of columns is scored only if it has at most this many cells. */
const MOST_CELLS = 4_096;
/** A set is scored only if its cells have at least this many of the table's rows on average. */
const ROWS_PER_CELL = 10;

/** This party's rows. In every list of rows, the table's come first and the held-out rows after them. */
interface Rows {
  rows: number;
  tableRows: number;
  labels: Uint8Array | undefined;
}

/** This party's columns, in bins. */
export interface OwnBins extends Rows {
  /** For each column, every row's bin. */
  rowBins: RowBins[];
  /** For each column, its number of bins, counting the else bin. */
  binCounts: number[];
  /** For each column, the number of rows in its else bin. */
  elseRows: number[];
}

export interface Crossing extends Rows {
  /** The number of bins of every column of all parties. */
  sizes: number[];
  /** Every row's bin in each of this party's columns, by the column's index in `sizes`. */
  bins: Map<number, RowBins>;
}

/** Fits bins on the table, and puts the held-out rows into the same bins. */
export async function binOwnColumns(search: Search): Promise<OwnBins> {
  const { context, sample, chosen } = search;
  const { table, columns } = context.data;
  const tableRows = table.sourceRows.length;
  const rows = tableRows + sample.data.table.sourceRows.length;
  const labels =
    table.label && Uint8Array.from([...(await readLabels(context)), ...(await readLabels(sample))]);
  const binned = await binColumns(context, columns, chosen.bins ?? DEFAULT_BINS);
  const heldOut = await heldOutColumns(search);
  const rowBins = await mapPausing(context, binned, ({ bins, binning }, at) => {
    const both = new Uint16Array(rows);
    both.set(bins.subarray());
    both.set(assignBins(heldOut[at], binning), tableRows);
    return both;
  });
  const binCounts = binned.map(({ totals }) => totals.length);
  const elseRows = rowBins.map((bins, at) => bins.filter((bin) => bin === binCounts[at] - 1).length);
  return { rows, tableRows, labels, rowBins, binCounts, elseRows };
}

/** Gives each column's number of bins. An empty else bin is left out, since it would only multiply the cells. */
export const sizesOf = ({ binCounts }: OwnBins, elseRows: readonly number[]): number[] =>
  binCounts.map((bins, at) => bins - Number(elseRows[at] === 0));

/** `first` is the index of this party's first column in `sizes`. */
export function crossingOf(
  { rows, tableRows, labels, rowBins }: OwnBins,
  sizes: number[],
  first = 0,
): Crossing {
  return { rows, tableRows, labels, sizes, bins: new Map(rowBins.map((bins, at) => [first + at, bins])) };
}

export const cellCount = ({ sizes }: Crossing, set: readonly number[]): number =>
  set.reduce((cells, column) => cells * sizes[column], 1);

/** Gives each row's cell. With `markHeldOut` it gives twice the cell's number, plus 1 for a held-out row. */
export function cellsOf(
  { sizes, bins, rows, tableRows }: Crossing,
  set: readonly number[],
  { markHeldOut = false } = {},
): Uint16Array {
  const cells = new Uint16Array(new SharedArrayBuffer(2 * rows));
  for (const column of set) {
    const size = sizes[column];
    const own = bins.get(column)!;
    for (let row = 0; row < rows; row++) cells[row] = cells[row] * size + own[row];
  }
  if (markHeldOut)
    for (let row = 0; row < rows; row++) cells[row] = 2 * cells[row] + Number(row >= tableRows);
  return cells;
}

/** Counts the labels in each cell, at a party that holds the labels and every column of the set. */
export function countOwnCells(crossing: Crossing, set: readonly number[]): number[] {
  const counts = new Array<number>(4 * cellCount(crossing, set)).fill(0);
  cellsOf(crossing, set, { markHeldOut: true }).forEach(
    (cell, row) => counts[2 * cell + crossing.labels![row]]++,
  );
  return counts;
}

/** `allTableRows` is the number of the table's rows at all parties together. */
export function crossedScorer(
  crossing: Crossing,
  allTableRows: number,
  countCells: (sets: readonly number[][]) => Promise<Cells[]>,
): Scorer {
  return {
    accepts: (set) => cellCount(crossing, set) <= Math.min(MOST_CELLS, allTableRows / ROWS_PER_CELL),
    score: async (sets) => (await countCells(sets)).map(crossedScore),
  };
}
