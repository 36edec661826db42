/** How well the last `regress` predicts. README.md has who learns what. */
import {
  type Disclosure,
  type Job,
  LIMITS,
  STEP_KEYS,
  labelHolders,
  plainName,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import { onSample, sampleOrderDisclosures } from "../../engine/on-sample.ts";
import type { Op } from "../../engine/op.ts";
import { ownPart } from "../../engine/parts.ts";
import type { StepInfo } from "../../engine/step-plan.ts";
import { binCount } from "../../primitives/binning/binning.ts";
import { classSizeDisclosure } from "../../primitives/label-counts/label-counts.ts";
import {
  fittedModel,
  labelHolder,
  readOutcomes,
  requireModel,
  scoreRows,
  scoresDisclosure,
} from "../../primitives/models/model.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { classificationReport } from "./classification.ts";
import { regressionReport } from "./regression.ts";
import type { EvaluateResult } from "./result.ts";
import { present } from "./view.ts";

const options = strictObject(
  {
    sample: plainName
      .optional()
      .describe(
        "One made by `split`, or one of the parties' own, with ids and the label; by default the working table. A vertical job aligns it as it did the table.",
      ),
    bins: binCount.max(100).default(10).describe("The rows of each table or histogram."),
    threshold: z
      .number()
      .gt(0)
      .lt(1)
      .default(0.5)
      .describe("The probability above which a row is called positive."),
    buckets: z
      .int()
      .min(2)
      .max(LIMITS.bins)
      .default(500)
      .describe("Horizontal: the quantiles between which labels are counted."),
  },
  STEP_KEYS,
);

type Options = z.output<typeof options>;

function disclosures(job: Job, { sample, buckets }: Options, step: StepInfo): Disclosure[] {
  const { family } = requireModel(step).terms;
  if (job.partition === "vertical")
    return [...sampleOrderDisclosures(job, sample, step), scoresDisclosure(job, labelHolders(job)[0])];
  if (family === "linear")
    return [
      pooledDisclosure(
        job,
        "residuals",
        "the label's mean and variance, sums of the errors, their histogram, and the two most extreme with the row counts probed around them",
      ),
    ];
  return [
    classSizeDisclosure(job),
    pooledDisclosure(
      job,
      "score-ranks",
      `the exact scores at ${buckets} quantiles and at both ends, and the row counts probed around them, which in a small table place most scores`,
    ),
    pooledDisclosure(
      job,
      "score-counts",
      "the positive and negative rows at each of those scores and between them, and the sum of their probabilities, which are often a single row's label and score",
    ),
  ];
}

export const evaluate: Op<typeof options, EvaluateResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "vertical",
  options,
  present,
  examples: [{ after: [{ op: "regress", columns: ["amount", "change"] }] }],

  plan: (job, chosen, step) => ({
    reads: { samples: chosen.sample === undefined ? [] : [chosen.sample], alignedRows: true },
    writes: {},
    privacy: { disclosures: disclosures(job, chosen, step) },
  }),

  async run(whole, { sample, ...chosen }) {
    const context = sample === undefined ? whole : await onSample(whole, sample);
    const model = fittedModel(context);
    const scores = await scoreRows(context, model, context.data.table.columns, labelHolder(context));
    if (scores === undefined) return { result: { sample: sample ?? null } };
    const together = ownPart(context, "horizontal");
    const outcomes = await readOutcomes(together, model.family);
    const report = await (model.family === "logistic"
      ? classificationReport(together, scores, outcomes, chosen)
      : regressionReport(together, scores, outcomes, chosen.bins));
    return { result: { sample: sample ?? null, ...(report as object) } };
  },
};
