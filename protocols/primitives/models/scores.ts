/** A fitted model's score for each row: the log-odds of a logistic model, or the prediction of a linear one. */
import {
  type Column,
  type Disclosure,
  type Feature,
  type Job,
  type Model,
  findName,
  partyNames,
  readFeatures,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { completeValues } from "../correlation/matrix.ts";

/** Reads the columns that the model has weights for, in the order of those weights. */
export function columnsOf({ weights }: Model, columns: readonly Feature[]): Promise<Column[]> {
  const names = columns.map(({ name }) => name);
  return readFeatures(weights.map(({ column }) => columns[names.indexOf(findName(column, names)!)]));
}

/**
 * This party's part of each row's score: its own columns' terms, and the intercept if it holds that. In a
 * horizontal job this is the whole score.
 */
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

/**
 * Call this before partial scores are summed for `learner`. If the other senders' parts are constant, the sum does
 * not hide this party's part, so its policy must allow that. `contributors` are the parties whose parts vary.
 */
export function guardScores(context: Context, contributors: readonly string[], learner: string): void {
  const senders = contributors.filter((party) => party !== learner);
  if (senders.join() === context.parties.me) context.safeguards?.checkAloneInSum();
}

/** In a vertical job, adds up all parties' partial scores. Only `learner` gets the result. */
export async function sumScores(
  context: Context,
  model: Model,
  columns: readonly Feature[],
  learner: string,
): Promise<Float64Array | undefined> {
  guardScores(context, model.contributors ?? [], learner);
  return context.devices.sumTo("scores", learner, await partialScores(context, model, columns));
}

/** Declares the sum that `sumScores` opens. `when` is added to the text, for a sum that is opened repeatedly. */
export function scoresDisclosure(job: Job, learner: string, when = ""): Disclosure {
  const from = partyNames(job).filter((party) => party !== learner);
  const what =
    from.length === 1
      ? `its part of each row's score${when}; with only two parties no sum hides that, and for a few binned columns it can show each row's bins`
      : `the sum of their parts of each row's score${when}; for a few binned columns that can show each row's bins`;
  return { id: "scores", from, to: [learner], what, ...(from.length === 1 && { two_party_sum: true }) };
}
