/** Distinguishes separation of the classes from a finite maximum that only looks like it. */
import type { Context } from "../../engine/context.ts";
import { shrinkingFactors } from "../../primitives/models/extreme-values.ts";
import { whitenWeighted } from "../../primitives/models/whitening.ts";
import { type Problem, residuals } from "./problem.ts";

/** A row whose residual is below this counts as predicted with certainty. */
const CERTAIN = 1e-6;

/**
 * Tests a fit whose loss has almost stopped falling. The classes are separated if some change of the weights
 * affects only rows that are predicted with certainty. That is so when the columns are collinear in the other
 * rows. Large weights or scores prove nothing, since extreme values cause those too.
 */
export async function isSeparated(
  context: Context,
  { family, design, target }: Problem,
  scores: Float64Array,
): Promise<boolean> {
  if (family === "linear" || design.l2 > 0) return false;
  const errors = residuals(family, target!, scores);
  const factors = (await shrinkingFactors(context, design.values)).map((factor, row) =>
    Math.abs(errors[row]) < CERTAIN ? 0 : factor,
  );
  return (await whitenWeighted(context, "gradients", design, factors)).collinear.includes(true);
}
