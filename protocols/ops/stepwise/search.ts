/** The greedy search, with its start and its end. These are the same in both partitions. */
import {
  type Column,
  FedprepError,
  LIMITS,
  type Move,
  afterMove,
  bestMove,
  counted,
  movesFrom,
  readFeatures,
  total,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { onSample } from "../../engine/on-sample.ts";
import type { Outcome } from "../../engine/op.ts";
import { checkMatrixSize } from "../../primitives/correlation/matrix.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import { Elimination, type Named } from "../../primitives/selection/elimination.ts";
import { MOST_HELD, type StepwiseOptions } from "./options.ts";
import type { StepwiseResult } from "./result.ts";

/** Scores sets of columns. A column is known by its index among the columns of all parties. */
export interface Scorer {
  /** Whether the set is small enough to be scored. */
  accepts(set: readonly number[]): boolean;
  /** The scores mean something only at a party that holds labels. */
  score(sets: readonly number[][]): Promise<number[]>;
}

/** A step that is ready to search. */
export interface Search {
  context: Context;
  /** The same step, with the held-out rows as its table. */
  sample: Context;
  elimination: Elimination;
  chosen: StepwiseOptions;
}

export interface SearchOutcome {
  /** The columns that are kept. */
  held: number[];
  path: Move[];
  score: number;
}

/** Gives the round's move, or `undefined` to stop. `held` is the current number of columns, and `score` their score. */
type ChooseMove = (
  moves: Move[],
  held: number,
  score: number,
) => Move | undefined | Promise<Move | undefined>;

/** Puts the held-out rows in order, and makes every column of the step a candidate. */
export async function startSearch(context: Context, chosen: StepwiseOptions): Promise<Search> {
  const sample = await onSample(context, chosen.sample);
  const elimination = await Elimination.open(context, context.data.columns);
  checkMatrixSize(
    total(elimination.counts),
    chosen.direction === "backward" ? MOST_HELD : LIMITS.correlatedColumns - 1,
    ", or put a select step first",
  );
  return { context, sample, elimination, chosen };
}

/** Reads the step's columns from the held-out rows. */
export function heldOutColumns({ context, sample }: Search): Promise<Column[]> {
  const { columns } = sample.data.table;
  return readFeatures(context.data.columns.map(({ name }) => columns.find((each) => each.name === name)!));
}

/** Makes one move in each round, until `chooseMove` gives none. By default it chooses the best move. */
export async function runRounds(
  { context, elimination, chosen }: Search,
  scorer: Scorer,
  chooseMove: ChooseMove = (moves, held, score) => bestMove(moves, held, score, chosen),
): Promise<SearchOutcome> {
  const size = total(elimination.counts);
  let held = chosen.direction === "forward" ? [] : [...Array(size).keys()];
  if (!scorer.accepts(held))
    throw new FedprepError(
      "over-limit",
      `the crossed bins of all ${counted(size, "column")} are too many for the rows`,
      { hint: "Go forward, or lower bins, or put a select step first." },
    );
  let [score = 0] = held.length > 0 ? await scorer.score([held]) : [];
  const path: Move[] = [];
  for (;;) {
    context.node.progress(`round ${path.length + 1}`);
    const possible = movesFrom(held, size, chosen).filter((move) => scorer.accepts(afterMove(held, move)));
    const scores = await scorer.score(possible.map((move) => afterMove(held, move)));
    const moves = possible.map((columns, at) => ({ columns, score: scores[at] }));
    const move = await chooseMove(moves, held.length, score);
    if (move === undefined) return { held, path, score };
    path.push(move);
    held = afterMove(held, move.columns);
    score = move.score;
  }
}

/** Drops the columns that the search did not keep. Only a party that holds labels passes `found`. */
export async function finishSearch(
  { elimination }: Search,
  found?: SearchOutcome,
): Promise<Outcome<StepwiseResult>> {
  await elimination.drop((candidates) =>
    candidates.map((_, column) => (found!.held.includes(column) ? undefined : { reason: "no-gain" })),
  );
  const variables = elimination.ownVerdicts;
  const rules = dropRules(variables.filter(({ kept }) => !kept));
  if (found === undefined) return { result: { variables, path: [] }, rules };

  const named = (column: number): Named => {
    const { party, name } = elimination.verdicts[column];
    return { ...(party && { party }), name };
  };
  const path = found.path.map(({ columns, score }) => ({ columns: columns.map(named), score }));
  return { result: { variables, path, score: found.score }, rules };
}
