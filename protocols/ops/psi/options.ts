import { LIMITS, STEP_KEYS, plainName, strictObject } from "@fedprep/core";
import { z } from "zod";
import { binCount } from "../../primitives/binning/binning.ts";
import { dpOption } from "../../primitives/dp/option.ts";

const MOST_SAMPLES = 50;

const sampleNames = z
  .array(plainName)
  .min(1)
  .max(MOST_SAMPLES)
  .refine((names) => new Set(names).size === names.length, "a sample is named twice");

export const options = strictObject(
  {
    sample: z
      .union(
        [plainName.transform((name) => [name]), sampleNames],
        "expected a sample's name, or a list of different names",
      )
      .describe("The name of one of the parties' samples, or a list of up to 50."),
    bins: binCount
      .default(10)
      .describe("At most this many quantile bins, for a column that no earlier step has binned."),
    dp: dpOption,
    split_points: z
      .array(z.number())
      .max(LIMITS.bins - 1)
      .refine((splits) => splits.slice(1).every((split, index) => split > splits[index]), "they must rise")
      .optional()
      .describe("Fixed bands for every numeric column, in place of any other bins: for a score, say."),
  },
  STEP_KEYS,
);

export type Options = z.output<typeof options>;
