/** Wald tests of a model's weights, and the inputs that both partitions prepare for them. */
import { FedprepError, type Model, dot, normalTails, sigmoid, studentTails } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { type Design, createDesign } from "../../primitives/models/design.ts";
import { chargeOutcomes, readOutcomes } from "../../primitives/models/model.ts";
import { columnsOf } from "../../primitives/models/scores.ts";
import type { PvaluesResult, Test } from "./result.ts";

/** The variance of a weight is `scale` times its entry of `diagonal`. */
export interface Variances {
  /** The residual degrees of freedom. */
  freedom: number;
  scale: number;
  /**
   * The diagonal of the inverse Hessian, for each of this party's columns that is not constant, and then for the
   * intercept if that is tested. It is `undefined` if the Hessian is singular.
   */
  diagonal: number[] | undefined;
}

/** A logistic loss's curvatures are multiplied by this, so that they are at most 1, as a linear loss's are. */
export const LOGISTIC_SCALE = 4;

export const RESIDUAL_SQUARES = "the sum of the squared residuals";

/** The design of this party's columns in the model. `context` must connect the parties that have those columns. */
export async function designOf(
  context: Context,
  model: Model,
  { intercept }: { intercept: boolean },
): Promise<Design> {
  const columns = await columnsOf(model, context.data.table.columns);
  return createDesign({ ...context, data: { ...context.data, columns } }, { intercept, l2: 0 });
}

/** Refuses a linear model that has no degrees of freedom left. */
export function degreesOfFreedom({ family }: Model, rows: number, weights: number): number {
  if (family === "linear" && rows - weights < 1)
    throw new FedprepError("no-rows", "the model has as many weights as rows", {
      hint: "Use fewer columns.",
    });
  return rows - weights;
}

/** The second derivative of each row's loss, scaled to at most 1. */
export const curvaturesAt = ({ family }: Model, scores: Float64Array): Float64Array =>
  scores.map((score) => (family === "linear" ? 1 : LOGISTIC_SCALE * sigmoid(score) * sigmoid(-score)));

/** Sums the squared residuals over all parties' rows. It first charges the policy, since every peer learns the sum. */
export async function residualSquares(context: Context, scores: Float64Array): Promise<number> {
  const outcomes = await readOutcomes(context, "linear");
  chargeOutcomes(context, "linear", outcomes, 1, context.parties.peers);
  const errors = outcomes.map((outcome, row) => outcome - scores[row]);
  const [squares] = await ownPart(context, "horizontal").devices.sumReals("residuals", [dot(errors, errors)]);
  return squares;
}

/** Tests each of this party's weights, by t for a linear model and by z for a logistic one. */
export function waldTests(
  model: Model,
  design: Design,
  { freedom, scale, diagonal }: Variances,
  { intercept = false } = {},
): PvaluesResult {
  const linear = model.family === "linear";
  const varying = [...design.constant.keys()].filter((column) => !design.constant[column]);
  const test = (weight: number, index: number): { weight: number } & Test => {
    const none = { weight, statistic: null, p_value: null };
    if (index < 0 || diagonal === undefined)
      return { ...none, std_err: null, reason: index < 0 ? "constant" : "singular" };
    const std_err = Math.sqrt(scale * diagonal[index]);
    if (std_err === 0) return { ...none, std_err, reason: "exact-fit" };
    const statistic = weight / std_err;
    return {
      weight,
      std_err,
      statistic,
      p_value: linear ? studentTails(statistic, freedom) : normalTails(statistic),
    };
  };
  return {
    ...(linear ? { test: "t", degrees_of_freedom: freedom } : { test: "z" }),
    variables: model.weights.map(({ column: name, weight }, column) => ({
      name,
      ...test(weight, varying.indexOf(column)),
    })),
    ...(intercept && { intercept: test(model.intercept!, varying.length) }),
  };
}
