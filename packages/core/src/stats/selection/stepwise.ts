/** Stepwise selection over any way to score sets of columns, and the two scores on held-out rows. */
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

/** What can be done with the columns `held`, of `size` in all. The smaller moves come first. */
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

/** Each column costs `min_gain`. Nothing, if no move pays and no more than `max_columns` are held. */
export function bestMove(
  moves: readonly Move[],
  held: number,
  score: number,
  { direction, min_gain, max_columns = Infinity }: Walk,
): Move | undefined {
  const net = (move: Move): number =>
    move.score + min_gain * move.columns.length * (direction === "forward" ? -1 : 1);
  // The allowance lets the first of two equal columns win, whatever the rounding.
  const best = moves.reduce<Move | undefined>(
    (most, move) => (most && net(move) <= net(most) + 1e-7 ? most : move),
    undefined,
  );
  return best && (net(best) > score || held > max_columns) ? best : undefined;
}

/** Means of products, row by row, with the label last. All are centred and scaled as the fitting rows are. */
export interface Products {
  fitting: Float64Array;
  heldOut: Float64Array;
}

/** The share of the held-out rows' squared error that least squares on these columns saves over the mean. */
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

/** For each cell of some crossed bins: its negative and positive fitting rows, then those held out. */
export type Cells = ArrayLike<number>;

/** A cell's rate is drawn towards the overall one by this many rows. */
const PRIOR_ROWS = 2;

/** Likewise, for the label rate of each row's cell. */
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
