import {
  type Descent,
  FedprepError,
  type Minimum,
  counted,
  dot,
  logit,
  quoted,
  sigmoid,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { spreadOf } from "../../primitives/correlation/matrix.ts";
import type { Design } from "../../primitives/models/design.ts";
import { type Family, readOutcomes } from "../../primitives/models/model.ts";

/** A gradient over fewer rows than this for each of its entries says too much about single labels. */
const ROWS_PER_COLUMN = 10;
const USUAL_CONDITION = 32;
/** For a standardised label, a mean squared residual below this is only rounding. */
export const EXACT_FIT = 1e-25;

/**
 * The label as the solvers take it. A linear model's is standardised, so that one tolerance serves every
 * scale.
 */
export interface Target {
  outcomes: Float64Array;
  /** The score of a model with no columns, which every fit starts from. */
  start: number;
  /** The outcome is `centre` plus `scale` times the standardised one. */
  centre: number;
  scale: number;
}

export interface Problem {
  family: Family;
  design: Design;
  /** Only where the label is. */
  target: Target | undefined;
}

/** The weights on this party's columns, for the standardised label, and what they add to every row. */
export interface Coefficients {
  weights: number[];
  offset: number;
}

export interface Fit extends Coefficients {
  epochs: number;
  /** With `extreme-values`, those keep the solver from reaching the maximum, or from knowing that it has. */
  outcome: Minimum["outcome"] | "extreme-values";
}

export type DescentFit = Fit & Pick<Minimum, "left">;

/** `context` is among the parties that have the label. */
export async function readTarget(context: Context, family: Family, rows: number): Promise<Target> {
  const outcomes = await readOutcomes(context, family);
  if (family === "logistic") {
    const [positives] = await context.devices.sumCounts("class-sizes", [dot(outcomes, outcomes)]);
    return { outcomes, start: logit(positives / rows), centre: 0, scale: 1 };
  }
  const { name } = context.data.table.label!;
  const { means, lengths, standardised } = await spreadOf(context, [outcomes], [name]);
  if (lengths[0] === 0)
    throw new FedprepError("bad-label", `the label ${quoted(name)} has one value`, { hint: "Check label:." });
  const root = Math.sqrt(rows);
  return {
    outcomes: standardised[0].map((value) => value * root),
    start: 0,
    centre: means[0],
    scale: lengths[0] / root,
  };
}

/** The most that the loss of one row bends. */
export const steepest = (family: Family): number => (family === "logistic" ? 1 / 4 : 1);

/**
 * Nearly collinear columns make some directions flat, with no separation, and a fit can stop before it
 * has found them. It may end up to `slack` times its tolerance from the minimum in those.
 */
export function byCondition(
  family: Family,
  rows: number,
  condition: number,
  { flat, slack }: { flat: number; slack: number },
): Pick<Descent, "flat" | "hidden" | "squares"> {
  const hidden = condition / slack;
  return family === "linear"
    ? { hidden, flat: 0, squares: rows }
    : { hidden, flat: flat * Math.min(1, USUAL_CONDITION / condition) };
}

export function residuals(family: Family, { outcomes, start }: Target, scores: Float64Array): Float64Array {
  if (family === "linear") return scores.map((score, row) => score - outcomes[row]);
  // A tiny residual counts when its row has an extreme value, so it must not be a difference from 1.
  return scores.map((score, row) =>
    outcomes[row] === 1 ? -sigmoid(-start - score) : sigmoid(start + score),
  );
}

export function checkBatch(rows: number, columns: number, hint: string): void {
  if (rows >= ROWS_PER_COLUMN * columns) return;
  const fault = `a gradient of ${counted(columns, "column")} over ${counted(rows, "row")} would give away labels`;
  throw new FedprepError("small-batch", `${fault}; it needs ${counted(ROWS_PER_COLUMN * columns, "row")}`, {
    hint,
  });
}

export const diverged = (hint: string): FedprepError =>
  new FedprepError("diverged", "the fit diverged", { hint });
