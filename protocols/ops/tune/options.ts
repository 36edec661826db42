import { STEP_KEYS, plainName, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { StepInfo } from "../../engine/step-plan.ts";
import { requireModel } from "../../primitives/models/model.ts";
import type { METRICS } from "./result.ts";
import { spaceOption } from "./space.ts";

/** The numbers of epochs after which hyperband may stop a trial. */
const RUNGS = [1, 3, 9];

export const options = strictObject(
  {
    space: spaceOption.describe(
      "By step and option, the values to try: a list, or `{min, max}` with optional `count` and `log`.",
    ),
    sample: plainName
      .default("test")
      .describe("The rows that judge a trial: a sample made by `split`, or one of the parties' own."),
    metric: z
      .enum(["auc", "ks", "r2", "rmse", "mae"])
      .optional()
      .describe("By default `auc`, or for a linear model `r2`."),
    trials: z.int().min(1).max(500).default(20).describe("At most this many; no setting is tried twice."),
    search: z.enum(["random", "tpe", "rl"]).default("tpe").describe("How the next setting is chosen."),
    scheduler: z
      .enum(["fifo", "hyperband"])
      .default("fifo")
      .describe("`hyperband` stops weak trials after 1, 3 or 9 epochs."),
    seed: z.int32().default(0).describe("A different seed gives different trials."),
    buckets: z
      .int()
      .min(2)
      .max(1_000)
      .default(50)
      .describe("Horizontal: the number of quantiles between which each trial's labels are counted."),
  },
  STEP_KEYS,
);

export type Options = z.output<typeof options>;

export const metricOf = ({ metric }: Options, step: StepInfo): keyof typeof METRICS =>
  metric ?? (requireModel(step).terms.family === "logistic" ? "auc" : "r2");

/** The numbers of epochs for which each trial is fitted before it is fitted in full. */
export function rungsOf({ scheduler }: Options, step: StepInfo): number[] {
  const { epochs } = requireModel(step).terms;
  return scheduler === "hyperband" ? RUNGS.filter((rung) => rung < epochs) : [];
}
