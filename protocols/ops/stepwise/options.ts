import { STEP_KEYS, plainName, strictObject } from "@fedprep/core";
import { z } from "zod";

/** A step keeps at most this many columns, and a backward search starts from at most this many. */
export const MOST_HELD = 100;
export const DEFAULT_BINS = 3;

export const options = strictObject(
  {
    sample: plainName
      .default("test")
      .describe("The held-out rows: a sample made by `split`, or one of the parties' own."),
    direction: z
      .enum(["forward", "backward"])
      .default("forward")
      .describe("Whether it starts from no column, or from all."),
    at_once: z.int().min(1).max(4).default(1).describe("Adds or removes up to this many columns in a round."),
    scorer: z
      .enum(["linear", "crossed"])
      .default("linear")
      .describe("Least squares on numeric columns, or the label rate in crossed bins."),
    family: z
      .enum(["logistic", "linear"])
      .default("logistic")
      .describe("Whether the label is two classes or, for the `linear` scorer only, a number."),
    bins: z
      .int()
      .min(2)
      .max(20)
      .optional()
      .describe("For `crossed`: each numeric column's quantile bins; 3 by default."),
    min_gain: z.number().min(0).max(1).default(0.001).describe("What each column must add to the score."),
    max_columns: z.int().min(1).max(MOST_HELD).default(MOST_HELD).describe("Keeps at most this many."),
  },
  STEP_KEYS,
)
  .refine(({ scorer, bins }) => scorer === "crossed" || bins === undefined, "bins needs scorer: crossed")
  .refine(
    ({ scorer, family }) => scorer === "linear" || family === "logistic",
    "scorer: crossed needs a label of two classes",
  );

export type StepwiseOptions = z.output<typeof options>;
