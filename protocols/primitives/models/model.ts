/** What the ops that fit a model, and those that use one, have in common. */
import { message } from "@fedprep/channel";
import {
  type Column,
  type Disclosure,
  type Feature,
  FedprepError,
  type Job,
  LIMITS,
  type Model,
  findName,
  labelHolders,
  numericLabel,
  partyNames,
  readFeatures,
} from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import { FindingKind, type Found } from "../../engine/findings.ts";
import { type StepInfo, changesTable, refuseStep } from "../../engine/step-plan.ts";
import { completeValues } from "../correlation/matrix.ts";
import { readLabels } from "../label-counts/label-counts.ts";

const COUNT = message(
  "model/columns",
  z
    .int()
    .min(0)
    .max(LIMITS.columns + 1),
);

export type Family = Model["family"];

/** What later steps know of a model while the job is planned. */
export interface ModelTerms {
  family: Family;
  /** Whether it has no penalty, no noise and no approximate sigmoid. */
  isMaximumLikelihood: boolean;
  /** Whether a vertical fit may have shown the label holder the span of the others' columns. */
  mayOpenSpan: boolean;
  /** The most epochs that an exact fit may take. */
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

export const fittedModel = ({ history: { fitted } }: Context): Model =>
  fitted.findLast(({ model }) => model)!.model!;

export function columnsOf({ weights }: Model, columns: readonly Feature[]): Promise<Column[]> {
  const names = columns.map(({ name }) => name);
  return readFeatures(weights.map(({ column }) => columns[names.indexOf(findName(column, names)!)]));
}

/** This party's part of each row's score: its own columns' terms, and the intercept if it has that. */
export async function partialScores(
  context: Context,
  model: Model,
  columns: readonly Feature[],
): Promise<Float64Array> {
  const values = await completeValues(context, await columnsOf(model, columns));
  const [sum = new Float64Array(context.data.table.sourceRows.length)] =
    values.length === 0
      ? []
      : await context.devices.combine(values, [Float64Array.from(model.weights, ({ weight }) => weight)]);
  return sum.map((score) => score + (model.intercept ?? 0));
}

/** A sum hides nothing if the other parts of it are constant. */
export function guardScores(
  { safeguards, parties: { me } }: Context,
  contributors: readonly string[],
  learner: string,
): void {
  if (contributors.filter((party) => party !== learner).join() === me) safeguards?.checkAloneInSum();
}

/** Each row's score. In a vertical job only `learner` gets them. */
export async function scoreRows(
  context: Context,
  model: Model,
  columns: readonly Feature[],
  learner: string,
): Promise<Float64Array | undefined> {
  guardScores(context, model.contributors ?? [], learner);
  const partial = await partialScores(context, model, columns);
  return context.job.partition === "vertical" ? context.devices.sumTo("scores", learner, partial) : partial;
}

export function scoresDisclosure(job: Job, learner: string, when = ""): Disclosure {
  const from = partyNames(job).filter((party) => party !== learner);
  const what =
    from.length === 1
      ? `its part of each row's score${when}; with only two parties no sum hides that, and for a few binned columns it can show each row's bins`
      : `the sum of their parts of each row's score${when}; for a few binned columns that can show each row's bins`;
  return { id: "scores", from, to: [learner], what, ...(from.length === 1 && { two_party_sum: true }) };
}

/** In a horizontal job, this party. */
export const labelHolder = ({ job, parties: { me } }: Context): string =>
  job.partition === "horizontal" ? me : labelHolders(job)[0];

/** As 0 and 1 for a logistic model. */
export async function readOutcomes(context: Context, family: Family): Promise<Float64Array> {
  if (family === "logistic") return Float64Array.from(await readLabels(context));
  const { label, sourceRows } = context.data.table;
  context.safeguards?.chargeLabels({ figures: 1, rows: sourceRows.length });
  return numericLabel(label!, sourceRows);
}

/** Call before figures about the outcomes leave. `learners` are those that get them. */
export function chargeOutcomes(
  context: Context,
  family: Family,
  outcomes: Float64Array,
  figures: number,
  learners: readonly string[],
): void {
  if (learners.length === 0) return;
  const [rows, positives] = [outcomes.length, outcomes.reduce((sum, outcome) => sum + outcome, 0)];
  const rowsAreKnown = family === "logistic" && context.job.partition === "vertical";
  context.safeguards?.chargeLabels({
    figures,
    rows,
    rareRows: rowsAreKnown ? Math.min(positives, rows - positives) : undefined,
  });
  for (const learner of learners) context.channel.countLabelFigures(learner, figures);
}

export function countDisclosure(job: Job): Disclosure {
  return {
    id: "column-count",
    from: partyNames(job),
    to: partyNames(job),
    what: "how many of its columns in the model are not constant",
  };
}

export const announceCounts = (context: Context, own: number): Promise<number[]> =>
  announce(context, "column-count", COUNT, own);

export const collinear = (which: string): FedprepError =>
  new FedprepError("collinear", `${which} are collinear, so their weights have no one value`, {
    hint: "Leave one of them out, or set or raise l2. A vif step shows which they are.",
  });
