/** What every solver is given and gives back, and the pieces of the loss that they share. */
import {
  type Descent,
  FedprepError,
  type Minimum,
  type Model,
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

/** A gradient over fewer rows than this for each of its entries reveals too much about single labels. */
const ROWS_PER_COLUMN = 10;
/** Above this condition number, the curvature that counts as flat is lowered in proportion. */
const USUAL_CONDITION = 32;
/** For a standardised label, a mean squared residual below this is only rounding. */
export const EXACT_FIT = 1e-25;

/**
 * The label as the solvers use it. A linear model's label is standardised, so that one tolerance suits every
 * scale.
 */
export interface Target {
  outcomes: Float64Array;
  /** The score of a model with no columns, which every fit starts from. */
  start: number;
  /** The original label is `centre` plus `scale` times the standardised one. */
  centre: number;
  scale: number;
}

export interface Problem {
  family: Family;
  design: Design;
  /** Only a party with the label has this. */
  target: Target | undefined;
}

/**
 * The weights on this party's columns, and a constant that is added to every row. Both are for the standardised
 * label.
 */
export interface Coefficients {
  weights: number[];
  offset: number;
}

export interface Fit extends Coefficients {
  epochs: number;
  /**
   * `extreme-values` means that such values kept the solver from reaching the maximum, or from confirming that it
   * had.
   */
  outcome: Minimum["outcome"] | "extreme-values";
}

export type DescentFit = Fit & Pick<Minimum, "left">;

/** This party's part of the fitted model, on the scale of the working table. */
export interface FittedPart
  extends Omit<Fit, "offset">, Pick<Model, "intercept" | "contributors" | "exposure"> {
  /** Whether each of this party's columns is constant. */
  isConstant: boolean[];
  /** Whether the label holder took Newton steps, because of extreme values. */
  inSpan?: boolean;
}

/** Reads the label, and standardises a numeric one. `context` must connect the parties that have the label. */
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

/** The weights for the original label, whose deviation is `scale`. Adding 0 turns -0 into 0. */
export const unscaledWeights = ({ weights }: Coefficients, scale: number): number[] =>
  weights.map((weight) => weight * scale + 0);

/** The intercept for the original label. `offset` is the sum of the offsets of all parts of the model. */
export const unscaledIntercept = ({ centre, scale, start }: Target, offset: number): number =>
  centre + scale * (start + offset);

/** The largest second derivative that one row's loss can have. */
export const largestCurvature = (family: Family): number => (family === "logistic" ? 1 / 4 : 1);

/**
 * The settings of a descent that depend on the columns' condition number. Nearly collinear columns make the loss
 * flat in some directions without any separation, and a descent can stop before it has explored them. In those
 * directions it may end up to `slack` times its tolerance from the minimum.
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
  // A tiny residual matters if its row has an extreme value, so it is not computed by subtracting from 1.
  return scores.map((score, row) =>
    outcomes[row] === 1 ? -sigmoid(-start - score) : sigmoid(start + score),
  );
}

/** Refuses a gradient over so few rows that it would give away labels. */
export function checkBatch(rows: number, columns: number, hint = "Use more rows, or fewer columns."): void {
  if (rows >= ROWS_PER_COLUMN * columns) return;
  const fault = `a gradient of ${counted(columns, "column")} over ${counted(rows, "row")} would give away labels`;
  throw new FedprepError("small-batch", `${fault}; it needs ${counted(ROWS_PER_COLUMN * columns, "row")}`, {
    hint,
  });
}

export const diverged = (hint: string): FedprepError =>
  new FedprepError("diverged", "the fit diverged", { hint });
