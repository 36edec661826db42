/** The loss and its gradient at given weights, summed over the parties that have the same columns. */
import { dot, preciseSum, softplus } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { valuesOf } from "../../primitives/models/basis.ts";
import { type Coefficients, type Problem, residuals } from "./problem.ts";

/** Sums are capped at this, to fit into a secure sum. Only a trial point far past the minimum reaches it. */
const LARGEST_SUM = 1e70;

/** Weights, with the scores that they give this party's rows. It describes either a point or a step from a point. */
export interface Position extends Coefficients {
  scores: Float64Array;
}

export interface Slope extends Position {
  loss: number;
  /** The gradient, in terms of the basis. */
  gradient: number[];
}

export async function positionOf(
  context: Context,
  { design }: Problem,
  given: Coefficients,
): Promise<Position> {
  const { weights, offset } = given;
  const [scores] = await valuesOf(context, design, {
    weights: [Float64Array.from(weights)],
    offsets: [offset],
  });
  return { weights, offset, scores };
}

export const moved = (from: Position, share: number, step: Position): Position => ({
  weights: from.weights.map((weight, at) => weight + share * step.weights[at]),
  offset: from.offset + share * step.offset,
  scores: from.scores.map((score, row) => score + share * step.scores[row]),
});

export const pooledSums = ({ devices }: Context, own: number[]): Promise<number[]> =>
  devices.sumReals(
    "gradients",
    own.map((sum) => (Math.abs(sum) < LARGEST_SUM ? sum : (Math.sign(sum) || 1) * LARGEST_SUM)),
  );

export async function slopeAt(
  context: Context,
  { family, design, target }: Problem,
  at: Position,
): Promise<Slope> {
  const { outcomes, start } = target!;
  const errors = residuals(family, target!, at.scores);
  const losses = at.scores.map((score, row) =>
    family === "logistic" ? softplus((1 - 2 * outcomes[row]) * (start + score)) : errors[row] ** 2 / 2,
  );
  const [loss, ...gradient] = await pooledSums(context, [
    preciseSum(losses, (each) => each),
    ...design.basis.map((column) => dot(column, errors)),
  ]);
  const penalty = design.penalise(at.weights);
  return {
    ...at,
    loss: loss + dot(penalty, at.weights) / 2,
    gradient: gradient.map((entry, index) => entry + dot(design.weights[index], penalty)),
  };
}

export async function pooledLoss(context: Context, problem: Problem, at: Coefficients): Promise<number> {
  return (await slopeAt(context, problem, await positionOf(context, problem, at))).loss;
}
