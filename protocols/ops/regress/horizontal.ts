/**
 * Regression where the parties have the same columns, and each has its own rows' labels (`protocol: aggregate`).
 *
 * Who learns what: all parties learn the model, and sums over all rows: the columns' means and covariances, and
 * the loss, gradient and Hessian at each step. With `dp` they learn only noisy sums.
 *
 * Weaknesses: with two parties, each sum shows one party the other's own figures. A row with an extreme value, or
 * one that the columns separate, stands out in the sums.
 *
 * Flow:
 * 1. From the pooled covariances, all parties replace the columns by the same uncorrelated combinations.
 * 2. They take Newton steps (newton.ts) or mini-batch steps (sgd.ts) on secure sums.
 * 3. Each converts the result back to weights on the original columns.
 *
 * With `dp`, dp-sgd.ts does all of this instead.
 */
import { type Disclosure, type Job, labelHolders } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { covarianceDisclosure } from "../../primitives/correlation/matrix.ts";
import { noisyDisclosure } from "../../primitives/dp/option.ts";
import { classSizeDisclosure } from "../../primitives/label-counts/label-counts.ts";
import { bulkDisclosure, createDesign } from "../../primitives/models/design.ts";
import { chargeOutcomes } from "../../primitives/models/model.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { fitWithNoise } from "./dp-sgd.ts";
import { fitByNewton } from "./newton.ts";
import { MOST_EPOCHS, type Options } from "./options.ts";
import { type FittedPart, checkBatch, readTarget, unscaledIntercept, unscaledWeights } from "./problem.ts";
import { fitBySgd } from "./sgd.ts";
import { likelyOutcome, warnOfExtremeColumns } from "./warnings.ts";

/** What the secure sums of Newton's method disclose. */
export const NEWTON_SUMS =
  "the loss, its gradient and its Hessian at each step, which reveal each column's product with the label; the loss's slope along a step that went too far; " +
  "and at the end how many rows' scores still change, at how many parties rounding has made the scores inaccurate, and, if separation is suspected, unevenly weighted means and covariances of the rows that the model does not yet predict with near certainty; " +
  "a row with an extreme value, or one that the columns separate, stands out in these sums, which can show its other values and its label";

/** What parties with the same columns disclose while they decorrelate the columns and prepare the label. */
export function preparationDisclosures(job: Job, { family }: Options): Disclosure[] {
  const bulk = bulkDisclosure(job);
  if (labelHolders(job).length === 0) return [covarianceDisclosure(job), bulk];
  if (family === "logistic") return [covarianceDisclosure(job), bulk, classSizeDisclosure(job)];
  return [covarianceDisclosure(job, "columns and the label"), bulk];
}

export function horizontalDisclosures(job: Job, options: Options): Disclosure[] {
  const { solver, compression, dp } = options;
  if (dp)
    return [
      noisyDisclosure(
        job,
        dp,
        "the number of rows, each column's mean and variance, and the clipped gradients of secret samples of the rows",
      ),
    ];
  const voting = compression !== undefined && compression.method !== "random";
  return [
    ...preparationDisclosures(job, options),
    pooledDisclosure(
      job,
      "gradients",
      solver === "sgd" ? `${NEWTON_SUMS}; and each batch's size and gradient in every epoch` : NEWTON_SUMS,
    ),
    ...(voting
      ? [pooledDisclosure(job, "votes", "how many parties would send each entry of each update")]
      : []),
  ];
}

/** Every party has the same role. */
export async function fitHorizontal(context: Context, chosen: Options): Promise<FittedPart> {
  if (chosen.dp) return fitWithNoise(context, chosen.dp, chosen);
  const { family, l2 } = chosen;
  const design = await createDesign(context, { intercept: true, l2 });
  const target = await readTarget(context, family, design.rows);
  const farthest = await warnOfExtremeColumns(context, design);

  const { peers } = context.parties;
  if (peers.length > 0) checkBatch(design.rows, design.basis.length);
  chargeOutcomes(context, family, target.outcomes, design.basis.length, peers);

  const problem = { family, design, target };
  const fit = await (chosen.solver === "sgd"
    ? fitBySgd(context, problem, chosen)
    : fitByNewton(context, problem, chosen.epochs ?? MOST_EPOCHS));
  return {
    weights: unscaledWeights(fit, target.scale),
    intercept: unscaledIntercept(target, fit.offset),
    epochs: fit.epochs,
    outcome: likelyOutcome(fit, farthest),
    isConstant: design.constant,
  };
}
