/** Tells separation from a maximum that only looks like it. */
import type { Context } from "../../engine/context.ts";
import { whitenWeighted } from "../../primitives/models/basis.ts";
import { shrinkingFactors } from "../../primitives/models/extreme-values.ts";
import { type Problem, residuals } from "./problem.ts";

/** The model is sure of a row whose residual is below this. */
const SURE = 1e-6;

/**
 * For a fit that has next to nothing left to gain. The classes are separated if some change of the weights
 * touches only rows that the model is sure of, which is when the columns are collinear in the other rows.
 * The size of a weight or a score says nothing, since extreme values make those large too.
 */
export async function isSeparated(
  context: Context,
  { family, design, target }: Problem,
  scores: Float64Array,
): Promise<boolean> {
  if (family === "linear" || design.l2 > 0) return false;
  const errors = residuals(family, target!, scores);
  const factors = (await shrinkingFactors(context, design.values)).map((factor, row) =>
    Math.abs(errors[row]) < SURE ? 0 : factor,
  );
  return (await whitenWeighted(context, "gradients", design, factors)).collinear.includes(true);
}
