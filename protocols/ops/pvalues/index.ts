/** Standard errors and p-values for the last `regress`. horizontal.ts and vertical.ts say who learns what. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { ownPart } from "../../engine/parts.ts";
import { type StepInfo, refuseStep } from "../../engine/step-plan.ts";
import { MODEL, type ModelTerms, fittedModel, requireModel } from "../../primitives/models/model.ts";
import { horizontalDisclosures, testHorizontal } from "./horizontal.ts";
import type { PvaluesResult } from "./result.ts";
import { testVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";

const options = strictObject({}, STEP_KEYS);

/** The model's terms, in every form that a step which repeats its fit may try. */
function everyFit(step: StepInfo): ModelTerms[] {
  const model = requireModel(step);
  const variants = MODEL.allIn(step.earlier.flatMap(({ repetition }) => repetition?.variants ?? []));
  return [model, ...variants.filter((variant) => variant.step.name === model.step.name)].map(
    ({ terms }) => terms,
  );
}

export const pvalues: Op<typeof options, PvaluesResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [{ after: [{ op: "regress", columns: ["amount", "change"] }] }],

  plan(job, _, step) {
    const fits = everyFit(step);
    if (!fits.every(({ isMaximumLikelihood }) => isMaximumLikelihood))
      refuseStep(
        "needs a model at the maximum likelihood",
        "Fit it, in every trial, without l2 or dp, and with the default sigmoid.",
      );
    const { family } = requireModel(step).terms;
    const mayOpenSpan = fits.some((fit) => fit.mayOpenSpan);
    const disclosures =
      job.partition === "horizontal"
        ? horizontalDisclosures(job, family)
        : verticalDisclosures(job, family, mayOpenSpan);
    return { reads: { alignedRows: true }, writes: {}, privacy: { disclosures } };
  },

  async run(context) {
    const model = fittedModel(context);
    const { warning, solver } = MODEL.read(context, MODEL.lastIn(context.step.earlier)!);
    // The only party of a vertical job has every column, just as the parties of a horizontal job do.
    const result = await (context.job.partition === "vertical" && context.parties.peers.length > 0
      ? testVertical(context, model, solver === "newton")
      : testHorizontal(ownPart(context, "horizontal"), model));
    if (warning)
      context.node.warn(`the fit ended with the warning ${warning}, so its p-values are not reliable`);
    return { result };
  },
};
