/** Stepwise selection with any score for a set of columns, and two such scores, computed on held-out rows. */
import { total } from "../../binning/bins.ts";
import { decompose } from "../collinearity.ts";
import { FedprepError } from "../../errors.ts";
import { dot } from "../matrices.ts";
import { counted } from "../../text.ts";
import { submatrix } from "./filters.ts";

const MOST_MOVES = 20_000;

export interface Walk {
  direction: "forward" | "backward";
  at_once: number;
  min_gain: number;
  max_columns?: number;
}

/** The columns to add, or to remove. */
export interface Move {
  columns: number[];
  score: number;
}

export function combinations<Item>(items: readonly Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, at) =>
    combinations(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]),
  );
}

/**
 * Lists the sets of columns that one round may add to or remove from `held`, smaller sets first. `size` is
 * the number of all columns.
 */
export function movesFrom(
  held: readonly number[],
  size: number,
  { direction, at_once, max_columns = size }: Walk,
): number[][] {
  const forward = direction === "forward";
  const free = [...Array(size).keys()].filter((column) => held.includes(column) !== forward);
  const moves: number[][] = [];
  for (
    let count = 1, ways = 1;
    count <= Math.min(at_once, forward ? max_columns - held.length : size);
    count++
  ) {
    ways *= (free.length - count + 1) / count;
    if (moves.length + ways > MOST_MOVES)
      throw new FedprepError(
        "over-limit",
        `a round would try more than ${counted(MOST_MOVES, "set")} of columns`,
        {
          hint: "Lower at_once, or put a select step first.",
        },
      );
    moves.push(...combinations(free, count));
  }
  return moves;
}

export const afterMove = (held: readonly number[], move: readonly number[]): number[] =>
  [
    ...held.filter((column) => !move.includes(column)),
    ...move.filter((column) => !held.includes(column)),
  ].sort((one, other) => one - other);

/**
 * Returns the best move, with a penalty of `min_gain` per column held. Returns `undefined` if no move
 * improves the penalised score and at most `max_columns` are held.
 */
export function bestMove(
  moves: readonly Move[],
  held: number,
  score: number,
  { direction, min_gain, max_columns = Infinity }: Walk,
): Move | undefined {
  const net = (move: Move): number =>
    move.score + min_gain * move.columns.length * (direction === "forward" ? -1 : 1);
  // The tolerance lets the first of two equally good columns win, whatever the rounding.
  const best = moves.reduce<Move | undefined>(
    (most, move) => (most && net(move) <= net(most) + 1e-7 ? most : move),
    undefined,
  );
  return best && (net(best) > score || held > max_columns) ? best : undefined;
}

/**
 * Matrices of the columns' mean cross-products, in row-major order, with the label last. Both use the centres
 * and scales of the fitting rows.
 */
export interface Products {
  fitting: Float64Array;
  heldOut: Float64Array;
}

/**
 * Scores a least-squares fit on these columns: the share by which it reduces the held-out squared error,
 * compared with predicting the mean.
 */
export function linearScore({ fitting, heldOut }: Products, columns: readonly number[]): number {
  const size = Math.sqrt(fitting.length);
  const withLabel = (matrix: Float64Array): number[] =>
    columns.map((column) => matrix[column * size + size - 1]);
  const [weights, correlations] = [new Float64Array(columns.length), withLabel(fitting)];
  for (const direction of decompose(submatrix(fitting, columns)).whitening) {
    const slope = dot(direction, correlations);
    direction.forEach((weight, at) => (weights[at] += slope * weight));
  }
  const spread = total(
    columns.map(
      (one, at) =>
        weights[at] * total(columns.map((other, next) => weights[next] * heldOut[one * size + other])),
    ),
  );
  return (2 * dot(weights, withLabel(heldOut)) - spread) / heldOut[size * size - 1];
}

/**
 * Four counts per cell of crossed bins: the negative and positive fitting rows, then the same for held-out
 * rows.
 */
export type Cells = ArrayLike<number>;

/** A cell's label rate is shrunk towards the overall rate, with a prior worth this many rows. */
const PRIOR_ROWS = 2;

/**
 * Scores predicting each row by its cell's label rate: the share by which that reduces the held-out squared
 * error, compared with predicting the overall rate.
 */
export function crossedScore(cells: Cells): number {
  const all = [0, 0, 0, 0];
  for (let at = 0; at < cells.length; at++) all[at % 4] += cells[at];
  const overall = all[1] / (all[0] + all[1]);
  const error = (rate: number, negatives: number, positives: number): number =>
    negatives * rate ** 2 + positives * (1 - rate) ** 2;
  let sum = 0;
  for (let at = 0; at < cells.length; at += 4)
    sum += error(
      (cells[at + 1] + PRIOR_ROWS * overall) / (cells[at] + cells[at + 1] + PRIOR_ROWS),
      cells[at + 2],
      cells[at + 3],
    );
  return 1 - sum / error(overall, all[2], all[3]);
}
