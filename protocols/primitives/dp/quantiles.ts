/**
 * Quantiles from noisy counts on a public grid.
 *
 * Flow: the range is cut into 16 cells. Each of three more rounds cuts the cells that hold a wanted
 * rank into eight. A row is in at most one cell of a round, so a round costs what one count per column does.
 */
import { type NumericColumn, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type Range, rangeOf } from "./bounds.ts";
import type { Noise } from "./noise.ts";

const FANS = [16, 8, 8, 8];
const GRID = FANS.reduce((product, fan) => product * fan);

/** The values above `low`, up to `high`, with noisy counts. */
export interface Cell {
  low: number;
  high: number;
  rows: number;
  below: number;
  /** In the column. */
  allRows: number;
}

/** How many values lie in the grid's first cells, for each number of cells. */
function ranksOnGrid(values: Float64Array, [low, high]: Range): Uint32Array {
  const ranks = new Uint32Array(GRID + 1);
  for (const value of values)
    if (!Number.isNaN(value))
      ranks[Math.max(1, Math.min(GRID, Math.ceil(((value - low) / (high - low)) * GRID)))]++;
  for (let cell = 1; cell <= GRID; cell++) ranks[cell] += ranks[cell - 1];
  return ranks;
}

/** The nearest counts that are not negative and add up to `sum`. */
function fitted(counts: readonly number[], sum: number): number[] {
  let [running, excess] = [0, Infinity];
  for (const [index, count] of counts.toSorted((left, right) => right - left).entries()) {
    running += count;
    if (index === 0 || count > (running - sum) / (index + 1)) excess = (running - sum) / (index + 1);
  }
  return counts.map((count) => Math.max(0, count - excess));
}

/** For each column, the cell at each of the rising `fractions` of its values. */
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
  let [found, allRows, width] = [columns.map(() => fractions.map(() => root)), columns.map(() => 0), GRID];
  for (const fan of FANS) {
    const [parents, narrow] = [found.map((cells) => [...new Set(cells)]), width / fan];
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
        const counts = fitted(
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
 * As for exact quantiles, a split at the top moves below it, and none is kept that would leave a bin next
 * to empty.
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
