/** Turns the last logistic model into points. Nothing leaves any party. */
import {
  type Binning,
  type PlainRule,
  STEP_KEYS,
  type Scorecard,
  foldChain,
  ruleChains,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { fittedModel, requireModel } from "../../primitives/models/model.ts";
import type { Points, ScorecardResult } from "./result.ts";
import { present } from "./view.ts";

const options = strictObject(
  {
    score: z
      .number()
      .min(-1e9)
      .max(1e9)
      .default(600)
      .describe("The score of a row whose odds of being good are `odds` to 1."),
    odds: z
      .number()
      .gt(0)
      .default(20)
      .describe("The odds of being good, to 1, at which a row gets `score` points."),
    pdo: z.number().gt(0).max(1e9).default(20).describe("The points that double those odds."),
    min_score: z.number().default(0).describe("The least total that `predict` gives."),
    max_score: z.number().default(1000).describe("The greatest total that `predict` gives."),
    positive_is: z
      .enum(["bad", "good"])
      .default("bad")
      .describe("`good` if the label's `positive` is the good outcome."),
  },
  STEP_KEYS,
).refine(
  ({ score, min_score, max_score }) => min_score <= score && score <= max_score,
  "score must lie between min_score and max_score",
);

/**
 * A column's points, in terms of its values before the `chain` of rules was applied. `slope` is the points per
 * unit of the column in the working table.
 */
function pointsOf(chain: readonly PlainRule[], slope: number): Points {
  const { scalings, lookup } = foldChain(chain);
  let [centre, scale] = [0, 1];
  for (const rule of scalings) [centre, scale] = [centre + scale * rule.centre, scale * rule.scale];
  if (lookup === undefined) return { points_per_unit: slope / scale + 0, centre };
  const bins: Binning =
    lookup.type === "string"
      ? { type: "string", categories: lookup.categories }
      : { type: "numeric", split_points: lookup.split_points.map((split) => centre + scale * split) };
  const { values, else_value } = lookup;
  return {
    ...bins,
    points: values.map((value) => slope * value + 0),
    else_points: else_value === null ? null : slope * else_value + 0,
  };
}

export const scorecard: Op<typeof options, ScorecardResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  options,
  present,
  examples: [
    {
      after: [
        { op: "scale", method: "log", columns: ["amount"] },
        { op: "woe", bins: 3, columns: ["amount", "change"] },
        { op: "regress", columns: ["amount", "change"] },
      ],
    },
  ],

  plan(_, __, step) {
    if (requireModel(step).terms.family === "linear")
      refuseStep("needs a logistic model", "Remove it, or change the family.");
    return { reads: {}, writes: {}, privacy: { disclosures: [], usesNoData: true } };
  },

  run(context, { score, odds, pdo, ...rest }) {
    const { weights, intercept } = fittedModel(context);
    const factor = pdo / Math.LN2;
    const card: Scorecard = { factor, offset: score - factor * Math.log(odds), ...rest };
    const slope = card.positive_is === "bad" ? -factor : factor;
    const chains = ruleChains(context.history.fitted);
    const variables = weights.map(({ column: name, weight }) => ({
      name,
      ...(chains.get(name)?.after !== undefined && { after: chains.get(name)!.after }),
      ...pointsOf(chains.get(name)?.rules ?? [], slope * weight),
    }));
    const result = {
      ...card,
      ...(intercept !== null && { base_points: card.offset + slope * intercept }),
      variables,
    };
    return Promise.resolve({ result, keep: { scorecard: card } });
  },
};
