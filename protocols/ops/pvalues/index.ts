/** Standard errors and p-values for the last `regress`. README.md has who learns what. */
import { message } from "@fedprep/channel";
import {
  type Disclosure,
  FedprepError,
  type Job,
  STEP_KEYS,
  dot,
  labelHolders,
  normalTails,
  partyNames,
  sigmoid,
  strictObject,
  studentTails,
  total,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import { ownPart } from "../../engine/parts.ts";
import { type StepInfo, refuseStep } from "../../engine/step-plan.ts";
import { covarianceDisclosure } from "../../primitives/correlation/matrix.ts";
import { directionsOf, invertHessian } from "../../primitives/models/basis.ts";
import { bulkDisclosure, createDesign } from "../../primitives/models/design.ts";
import {
  MODEL,
  type ModelTerms,
  announceCounts,
  chargeOutcomes,
  columnsOf,
  countDisclosure,
  fittedModel,
  labelHolder,
  readOutcomes,
  requireModel,
  scoreRows,
  scoresDisclosure,
} from "../../primitives/models/model.ts";
import { spanDisclosure } from "../../primitives/models/span.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { formsInSpan } from "./in-span.ts";
import type { PvaluesResult, Test } from "./result.ts";
import { verticalForms } from "./shared-hessian.ts";
import { present } from "./view.ts";

const SQUARES = message("pvalues/squares", z.number().min(0));

const options = strictObject({}, STEP_KEYS);

/** The sum of the squared residuals, at every party. */
async function residualSquares(context: Context, scores: Float64Array | undefined): Promise<number> {
  if (scores === undefined) return context.channel.receive(labelHolder(context), SQUARES);
  const outcomes = await readOutcomes(context, "linear");
  chargeOutcomes(context, "linear", outcomes, 1, context.parties.peers);
  const errors = outcomes.map((outcome, row) => outcome - scores[row]);
  const [squares] = await ownPart(context, "horizontal").devices.sumReals("residuals", [dot(errors, errors)]);
  await Promise.all(
    ownPart(context, "vertical").parties.peers.map((peer) =>
      context.channel.reveal("residuals", peer, SQUARES, squares),
    ),
  );
  return squares;
}

/** The model's terms, in every form that a step which repeats its fit may try. */
function everyFit(step: StepInfo): ModelTerms[] {
  const model = requireModel(step);
  const variants = MODEL.allIn(step.earlier.flatMap(({ repetition }) => repetition?.variants ?? []));
  return [model, ...variants.filter((variant) => variant.step.name === model.step.name)].map(
    ({ terms }) => terms,
  );
}

function disclosures(job: Job, step: StepInfo): Disclosure[] {
  const [linear, squares] = [
    requireModel(step).terms.family === "linear",
    "the sum of the squared residuals",
  ];
  if (job.partition === "horizontal")
    return [
      covarianceDisclosure(job),
      bulkDisclosure(job),
      pooledDisclosure(job, "hessian", "the Hessian at the fitted weights"),
      ...(linear ? [pooledDisclosure(job, "residuals", squares)] : []),
    ];
  const [everyone, [holder]] = [partyNames(job), labelHolders(job)];
  const all = { from: everyone, to: everyone };
  const mayOpenSpan = everyFit(step).some((fit) => fit.mayOpenSpan);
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
    ...(linear ? [{ id: "residuals", from: [holder], to: everyone, what: squares }] : []),
  ];
}

export const pvalues: Op<typeof options, PvaluesResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [{ after: [{ op: "regress", columns: ["amount", "change"] }] }],

  plan(job, _, step) {
    if (!everyFit(step).every(({ isMaximumLikelihood }) => isMaximumLikelihood))
      refuseStep(
        "needs a model at the maximum likelihood",
        "Fit it, in every trial, without l2 or dp, and with the default sigmoid.",
      );
    return { reads: { alignedRows: true }, writes: {}, privacy: { disclosures: disclosures(job, step) } };
  },

  async run(context) {
    const { job, step } = context;
    const { table } = context.data;
    const { spec } = context.parties;
    const model = fittedModel(context);
    const linear = model.family === "linear";
    const counterparts = {
      ...ownPart(context, "horizontal"),
      data: { ...context.data, columns: await columnsOf(model, table.columns) },
    };
    const design = await createDesign(counterparts, { intercept: spec.label !== undefined, l2: 0 });
    const varying = [...design.constant.keys()].filter((column) => !design.constant[column]);
    const across = job.partition === "vertical" && context.parties.peers.length > 0;
    const counts = across ? await announceCounts(context, design.basis.length) : [design.basis.length];
    const freedom = design.rows - total(counts);
    if (linear && freedom < 1)
      throw new FedprepError("no-rows", "the model has as many weights as rows", {
        hint: "Use fewer columns.",
      });

    const scores = await scoreRows(context, model, table.columns, labelHolder(context));
    // Times four, the curvature of a logistic loss is at most 1, as a linear one's is.
    const bends = scores?.map((score) => (linear ? 1 : 4 * sigmoid(score) * sigmoid(-score)));
    const variance = linear ? (await residualSquares(context, scores)) / freedom : 4;
    const { warning, solver } = MODEL.read(context, MODEL.lastIn(step.earlier)!);
    let forms: number[] | undefined;
    if (!across) {
      const inverse = await invertHessian(counterparts, "hessian", design, bends!);
      forms =
        inverse &&
        [...directionsOf(inverse.basis), inverse.basis.offsets].map((direction) =>
          total(inverse.factors.map((factor) => dot(factor, direction) ** 2)),
        );
    } else if (solver === "newton") forms = await formsInSpan(context, counterparts, design, counts, bends);
    else forms = await verticalForms(context, design, counts, directionsOf(design), linear ? "even" : bends);

    if (warning)
      context.node.warn(`the fit ended with the warning ${warning}, so its p-values are not reliable`);
    const test = (weight: number, index: number): { weight: number } & Test => {
      const none = { weight, statistic: null, p_value: null };
      if (index < 0 || forms === undefined)
        return { ...none, std_err: null, reason: index < 0 ? "constant" : "singular" };
      const std_err = Math.sqrt(variance * forms[index]);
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
      result: {
        ...(linear ? { test: "t", degrees_of_freedom: freedom } : { test: "z" }),
        variables: model.weights.map(({ column: name, weight }, column) => ({
          name,
          ...test(weight, varying.indexOf(column)),
        })),
        ...(!across && { intercept: test(model.intercept!, varying.length) }),
      },
    };
  },
};
