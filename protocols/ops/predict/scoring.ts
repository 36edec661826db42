/** What each party does alone: it applies its stored rules, and turns scores into the columns of `scores.csv`. */
import {
  type Feature,
  FedprepError,
  type Model,
  type NumericColumn,
  Transform,
  findName,
  listed,
  readFeatures,
  sigmoid,
  type storedModel,
  strayWarning,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import type { PredictResult } from "./result.ts";

/** The last model of an earlier job, with the rules that came before it and any scorecard after it. */
export type StoredModel = ReturnType<typeof storedModel>;

export function refusePipeline(fault: string): never {
  throw new FedprepError("bad-pipeline", fault, {
    hint: "Give every party of the model its own pipeline from the one job.",
  });
}

/** Refuses a model that was fitted across other parties than this job's. */
export function refuseParties({ parties }: Model): never {
  refusePipeline(`the model takes a vertical job of ${listed(parties)}`);
}

/** Applies the stored rules to the working table. Columns that no rule touches are passed on as they are. */
export async function applyStoredRules({ data, node }: Context, { flow }: StoredModel): Promise<Feature[]> {
  const { table } = data;
  const names = table.columns.map(({ name }) => name);
  const inputs = await readFeatures(
    flow.inputs.map(({ column }) => table.columns[names.indexOf(findName(column, names)!)]),
  );
  const transform = new Transform(flow);
  const made = await transform.runPausing(inputs, () => node.pause());
  for (const each of transform.strays)
    node.warn(strayWarning({ ...each, first: table.sourceRows[each.first] }));
  const madeNames = made.map(({ name }) => name);
  return [...made, ...table.columns.filter(({ name }) => findName(name, madeNames) === undefined)];
}

/** The step's outcome at a party that gets the scores. */
export function outcomeWithScores(
  { model, scorecard }: StoredModel,
  scores: Float64Array,
): Outcome<PredictResult> {
  const output = (name: string, values: Float64Array): NumericColumn => ({ type: "numeric", name, values });
  const written = [output("prediction", model.family === "logistic" ? scores.map(sigmoid) : scores)];
  if (scorecard) {
    const { factor, offset, min_score, max_score, positive_is } = scorecard;
    const slope = positive_is === "bad" ? -factor : factor;
    const points = scores.map((score) => Math.min(max_score, Math.max(min_score, offset + slope * score)));
    written.push(output("score", points));
  }
  return { result: { rows: scores.length, file: "scores.csv" }, scores: written };
}
