/**
 * Standard errors where each party has some of the model's columns, and one has the label.
 *
 * Who learns what: each party learns the standard errors of its own weights. The label holder learns the sum of
 * the others' partial scores. All learn the numbers of columns, how nearly singular the Hessian is, and for a
 * linear model the sum of the squared residuals. The intercept is not tested, since its error would show the
 * others' means.
 *
 * Weaknesses: with two parties, no sum hides the partial scores. Each standard error is one equation in the
 * others' values. After a fit with extreme values, the label holder gets the span of the others' columns again.
 *
 * Flow:
 * 1. A secure sum gives the label holder each row's score, from which it computes the row's curvature.
 * 2. For a linear model, it sends the others the sum of the squared residuals.
 * 3. The parties form and invert the Hessian on secret shares (shared-hessian.ts), or use the span (in-span.ts).
 */
import { message } from "@fedprep/channel";
import { type Disclosure, type Job, type Model, labelHolders, partyNames, total } from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { announceCounts, countDisclosure } from "../../primitives/models/column-counts.ts";
import { type Family, labelHolder } from "../../primitives/models/model.ts";
import { scoresDisclosure, sumScores } from "../../primitives/models/scores.ts";
import { spanDisclosure } from "../../primitives/models/span.ts";
import { diagonalByOfferingSpan, diagonalFromSpan } from "./in-span.ts";
import type { PvaluesResult } from "./result.ts";
import { diagonalOnShares } from "./shared-hessian.ts";
import {
  LOGISTIC_SCALE,
  RESIDUAL_SQUARES,
  curvaturesAt,
  degreesOfFreedom,
  designOf,
  residualSquares,
  waldTests,
} from "./wald.ts";

const SQUARES = message("pvalues/squares", z.number().min(0));

export function verticalDisclosures(job: Job, family: Family, mayOpenSpan: boolean): Disclosure[] {
  const everyone = partyNames(job);
  const [holder] = labelHolders(job);
  const all = { from: everyone, to: everyone };
  return [
    countDisclosure(job),
    scoresDisclosure(job, holder),
    ...(mayOpenSpan ? [spanDisclosure(job, holder, 0)] : []),
    {
      id: "conditioning",
      ...all,
      what: "how nearly singular the Hessian is, as a few sums over its eigenvalues",
    },
    {
      id: "std-errors",
      ...all,
      what: "the standard errors of the learner's own weights, each of which is one equation in the others' values",
    },
    ...(family === "linear"
      ? [{ id: "residuals", from: [holder], to: everyone, what: RESIDUAL_SQUARES }]
      : []),
  ];
}

/** `inSpan` says whether the model was fitted in the span of the others' columns, because of extreme values. */
export function testVertical(context: Context, model: Model, inSpan: boolean): Promise<PvaluesResult> {
  return (context.parties.me === labelHolder(context) ? atLabelHolder : atFeatureHolder)(
    context,
    model,
    inSpan,
  );
}

async function atLabelHolder(context: Context, model: Model, inSpan: boolean): Promise<PvaluesResult> {
  const { me, peers } = context.parties;
  const design = await designOf(ownPart(context, "horizontal"), model, { intercept: true });
  const counts = await announceCounts(context, design.basis.length);
  const freedom = degreesOfFreedom(model, design.rows, total(counts));
  const scores = (await sumScores(context, model, context.data.table.columns, me))!;

  let scale = LOGISTIC_SCALE;
  if (model.family === "linear") {
    const squares = await residualSquares(context, scores);
    await Promise.all(peers.map((peer) => context.channel.reveal("residuals", peer, SQUARES, squares)));
    scale = squares / freedom;
  }

  const curvatures = curvaturesAt(model, scores);
  const diagonal = await (inSpan
    ? diagonalFromSpan(context, design, counts, curvatures)
    : diagonalOnShares(context, model.family, design, counts, curvatures));
  return waldTests(model, design, { freedom, scale, diagonal });
}

async function atFeatureHolder(context: Context, model: Model, inSpan: boolean): Promise<PvaluesResult> {
  const holder = labelHolder(context);
  const design = await designOf(ownPart(context, "horizontal"), model, { intercept: false });
  const counts = await announceCounts(context, design.basis.length);
  const freedom = degreesOfFreedom(model, design.rows, total(counts));
  await sumScores(context, model, context.data.table.columns, holder);

  const scale =
    model.family === "linear" ? (await context.channel.receive(holder, SQUARES)) / freedom : LOGISTIC_SCALE;

  const diagonal = await (inSpan
    ? diagonalByOfferingSpan(context, design, counts)
    : diagonalOnShares(context, model.family, design, counts));
  return waldTests(model, design, { freedom, scale, diagonal });
}
