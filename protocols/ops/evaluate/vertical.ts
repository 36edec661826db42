/**
 * Evaluation where each party has some of the model's columns, and one has the label. Each group of a mixed job
 * runs this separately.
 *
 * Who learns what: the label holder learns the sum of the others' partial scores for each row. The others get no
 * figures. A sample from the parties' own files is first aligned, which discloses what aligning the table did.
 *
 * Weaknesses: with two parties no sum hides the partial scores. For a few binned columns, the scores can show each
 * row's bins.
 *
 * Flow: a secure sum gives the label holder each row's score, and it computes the figures alone.
 */
import { type Disclosure, type Job, type Model, labelHolders } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { sampleOrderDisclosures } from "../../engine/on-sample.ts";
import { ownPart } from "../../engine/parts.ts";
import type { StepInfo } from "../../engine/step-plan.ts";
import { labelHolder, readOutcomes } from "../../primitives/models/model.ts";
import { scoresDisclosure, sumScores } from "../../primitives/models/scores.ts";
import { exactClassification } from "./classification.ts";
import type { Options } from "./options.ts";
import { regressionReport } from "./regression.ts";
import type { Report } from "./result.ts";

export function verticalDisclosures(job: Job, { sample }: Options, step: StepInfo): Disclosure[] {
  return [...sampleOrderDisclosures(job, sample, step), scoresDisclosure(job, labelHolders(job)[0])];
}

export function evaluateVertical(
  context: Context,
  model: Model,
  chosen: Options,
): Promise<Report | undefined> {
  return context.parties.me === labelHolder(context)
    ? atLabelHolder(context, model, chosen)
    : atFeatureHolder(context, model);
}

async function atLabelHolder(context: Context, model: Model, chosen: Options): Promise<Report> {
  const scores = (await sumScores(context, model, context.data.table.columns, context.parties.me))!;
  const alone = ownPart(context, "horizontal");
  const outcomes = await readOutcomes(alone, model.family);
  return model.family === "logistic"
    ? exactClassification(alone, scores, outcomes, chosen)
    : regressionReport(alone, scores, outcomes, chosen.bins);
}

async function atFeatureHolder(context: Context, model: Model): Promise<undefined> {
  await sumScores(context, model, context.data.table.columns, labelHolder(context));
  return undefined;
}
