/**
 * Quantiles from noisy counts on a public grid.
 *
 * Flow: the range is cut into 16 cells. Each of three more rounds cuts the cells that hold a wanted
 * rank into eight. A row is in at most one cell of a round, so a round costs as much as one count per column.
 */
import { type NumericColumn, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Range, rangeOf } from "./bounds.ts";
import type { Noise } from "./noise.ts";

/** The number of parts into which each round cuts a cell. */
const FANS = [16, 8, 8, 8];
const GRID = FANS.reduce((product, fan) => product * fan);

/** A cell of the grid: the values above `low`, up to and including `high`. Its counts are noisy. */
export interface Cell {
  low: number;
  high: number;
  rows: number;
  /** The number of rows in lower cells. */
  below: number;
  /** The number of rows that have a value in the column. */
  allRows: number;
}

/** Gives cumulative counts: entry n is the number of values in the grid's first n cells. */
function ranksOnGrid(values: Float64Array, [low, high]: Range): Uint32Array {
  const ranks = new Uint32Array(GRID + 1);
  for (const value of values)
    if (!Number.isNaN(value))
      ranks[Math.max(1, Math.min(GRID, Math.ceil(((value - low) / (high - low)) * GRID)))]++;
  for (let cell = 1; cell <= GRID; cell++) ranks[cell] += ranks[cell - 1];
  return ranks;
}

/** The nearest counts that are not negative and add up to `sum`. */
function consistentCounts(counts: readonly number[], sum: number): number[] {
  let [running, excess] = [0, Infinity];
  for (const [index, count] of counts.toSorted((left, right) => right - left).entries()) {
    running += count;
    if (index === 0 || count > (running - sum) / (index + 1)) excess = (running - sum) / (index + 1);
  }
  return counts.map((count) => Math.max(0, count - excess));
}

/** For each column, finds the cell that holds the quantile at each of `fractions`, which must be ascending. */
export async function noisyQuantiles(
  context: Context,
  noise: Noise,
  share: number,
  columns: readonly NumericColumn[],
  fractions: readonly number[],
): Promise<Cell[][]> {
  if (columns.length === 0) return [];
  const ranges = columns.map((column) => rangeOf(context, column));
  const ranks = await mapPausing(context, columns, ({ values }, index) => ranksOnGrid(values, ranges[index]));
  const root = { first: 0, rows: 0, below: 0 };
  let found = columns.map(() => fractions.map(() => root));
  let allRows = columns.map(() => 0);
  let width = GRID;
  for (const fan of FANS) {
    const parents = found.map((cells) => [...new Set(cells)]);
    const narrow = width / fan;
    const own = parents.map((cells, column) =>
      cells.flatMap(({ first }) =>
        Array.from(
          { length: fan },
          (_, part) => ranks[column][first + (part + 1) * narrow] - ranks[column][first + part * narrow],
        ),
      ),
    );
    const noisy = await noise.release(own, share / FANS.length, columns.length);
    if (width === GRID) allRows = noisy.map((counts) => Math.max(1, total(counts)));
    found = found.map((cells, column) => {
      const children = parents[column].map((parent, index) => {
        let { below } = parent;
        const counts = consistentCounts(
          noisy[column].slice(index * fan, (index + 1) * fan),
          parent === root ? allRows[column] : parent.rows,
        );
        return counts.map((rows, part) => ({
          first: parent.first + part * narrow,
          rows,
          below: (below += rows) - rows,
        }));
      });
      return cells.map((parent, at) => {
        const parts = children[parents[column].indexOf(parent)];
        return (
          parts.findLast(({ rows, below }) => rows > 0 && below < fractions[at] * allRows[column]) ?? parts[0]
        );
      });
    });
    width = narrow;
  }
  return found.map((cells, column) => {
    const [low, high] = ranges[column];
    const edge = (cell: number): number => low + ((high - low) * cell) / GRID;
    return cells.map(({ first, rows, below }) => ({
      low: edge(first),
      high: edge(first + 1),
      rows,
      below,
      allRows: allRows[column],
    }));
  });
}

/**
 * Turns the quantiles' cells into split points. As for exact quantiles, a split at the largest values moves below
 * them, and a split that would leave a bin nearly empty is dropped.
 */
export function splitsAt(cells: readonly Cell[]): number[] {
  const splits: number[] = [];
  let passed = 0;
  for (const { low, high, rows, below, allRows } of cells) {
    const few = allRows / (4 * (cells.length + 1));
    const [split, rank] = allRows - below - rows < few ? [low, below] : [high, below + rows];
    if (rank - passed < few || split <= (splits.at(-1) ?? -Infinity)) continue;
    splits.push(split);
    passed = rank;
  }
  return splits;
}
