/**
 * Standard errors where every party has the whole model and its own rows.
 *
 * Who learns what: all parties learn the columns' pooled covariances, the Hessian at the fitted weights, and for a
 * linear model the sum of the squared residuals.
 *
 * Weaknesses: with two parties, each sum shows one party the other's own figures. A row with an extreme value
 * stands out in the sums.
 *
 * Flow: each party scores its own rows. Secure sums give the squared residuals and the Hessian, which every party
 * inverts.
 */
import { type Disclosure, type Job, type Model, dot, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { covarianceDisclosure } from "../../primitives/correlation/matrix.ts";
import { directionsOf } from "../../primitives/models/basis.ts";
import { bulkDisclosure } from "../../primitives/models/design.ts";
import { invertHessian } from "../../primitives/models/hessian.ts";
import type { Family } from "../../primitives/models/model.ts";
import { partialScores } from "../../primitives/models/scores.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import type { PvaluesResult } from "./result.ts";
import {
  LOGISTIC_SCALE,
  RESIDUAL_SQUARES,
  curvaturesAt,
  degreesOfFreedom,
  designOf,
  residualSquares,
  waldTests,
} from "./wald.ts";

export function horizontalDisclosures(job: Job, family: Family): Disclosure[] {
  return [
    covarianceDisclosure(job),
    bulkDisclosure(job),
    pooledDisclosure(job, "hessian", "the Hessian at the fitted weights"),
    ...(family === "linear" ? [pooledDisclosure(job, "residuals", RESIDUAL_SQUARES)] : []),
  ];
}

/** Every party has the same role. */
export async function testHorizontal(context: Context, model: Model): Promise<PvaluesResult> {
  const design = await designOf(context, model, { intercept: true });
  const freedom = degreesOfFreedom(model, design.rows, design.basis.length);
  const scores = await partialScores(context, model, context.data.table.columns);
  const scale =
    model.family === "linear" ? (await residualSquares(context, scores)) / freedom : LOGISTIC_SCALE;

  const inverse = await invertHessian(context, "hessian", design, curvaturesAt(model, scores));
  const diagonal =
    inverse &&
    [...directionsOf(inverse.basis), inverse.basis.offsets].map((direction) =>
      total(inverse.factors.map((factor) => dot(factor, direction) ** 2)),
    );
  return waldTests(model, design, { freedom, scale, diagonal }, { intercept: true });
}
