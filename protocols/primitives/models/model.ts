/** What the ops that fit a model share with those that use one: how to find the model, and how to read its label. */
import { FedprepError, type Model, labelHolders, numericLabel } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { FindingKind, type Found } from "../../engine/findings.ts";
import { type StepInfo, changesTable, refuseStep } from "../../engine/step-plan.ts";
import { readLabels } from "../label-counts/label-counts.ts";

export type Family = Model["family"];

/** What later steps know about a model while the job is planned. */
export interface ModelTerms {
  family: Family;
  /** Whether it has no penalty, no noise and no approximate sigmoid. */
  isMaximumLikelihood: boolean;
  /** Whether a vertical fit may have shown the label holder the span of the others' columns. */
  mayOpenSpan: boolean;
  /** The greatest number of epochs that a fit without `dp` may take. */
  epochs: number;
}

/** A fitted model. Its weights are in the pipeline, and the step's result says how the fit ended. */
export const MODEL = new FindingKind<{ warning?: string; solver?: "newton" }, ModelTerms>("model");

/** Gives the last model. It refuses the step if there is none, or if the table has changed since the fit. */
export function requireModel({ earlier }: StepInfo): Found<ModelTerms> {
  const model = MODEL.lastIn(earlier);
  if (model === undefined) refuseStep("needs a model", "Put a regress step before it.");
  const change = earlier.slice(earlier.indexOf(model.step) + 1).find(changesTable);
  if (change)
    refuseStep(
      `comes after ${change.name}, which changes the table that the model was fitted to`,
      `Move it before ${change.name}.`,
    );
  return model;
}

/** This party's part of the last model that the job has fitted. */
export const fittedModel = ({ history }: Context): Model =>
  history.fitted.findLast(({ model }) => model)!.model!;

/** The party that has the label, in a vertical job or in one group of a mixed job. */
export const labelHolder = ({ job }: Context): string => labelHolders(job)[0];

/** Reads the label of each row. For a logistic model the values are 0 and 1. */
export async function readOutcomes(context: Context, family: Family): Promise<Float64Array> {
  if (family === "logistic") return Float64Array.from(await readLabels(context));
  const { label, sourceRows } = context.data.table;
  context.safeguards?.chargeLabels({ figures: 1, rows: sourceRows.length });
  return numericLabel(label!, sourceRows);
}

/** Counts figures about the labels against this party's policy. Call it before they are sent to `learners`. */
export function chargeOutcomes(
  context: Context,
  family: Family,
  outcomes: Float64Array,
  figures: number,
  learners: readonly string[],
): void {
  if (learners.length === 0) return;
  const rows = outcomes.length;
  const positives = outcomes.reduce((sum, outcome) => sum + outcome, 0);
  const rowsAreKnown = family === "logistic" && context.job.partition === "vertical";
  context.safeguards?.chargeLabels({
    figures,
    rows,
    rareRows: rowsAreKnown ? Math.min(positives, rows - positives) : undefined,
  });
  for (const learner of learners) context.channel.countLabelFigures(learner, figures);
}

/** The error for collinear columns. `which` names them, and starts the message. */
export const collinear = (which: string): FedprepError =>
  new FedprepError("collinear", `${which} are collinear, so their weights are not unique`, {
    hint: "Leave one of them out, or set or raise l2. A vif step shows which they are.",
  });
