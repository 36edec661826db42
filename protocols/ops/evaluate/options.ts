import { LIMITS, STEP_KEYS, plainName, strictObject } from "@fedprep/core";
import { z } from "zod";
import { binCount } from "../../primitives/binning/binning.ts";

export const options = strictObject(
  {
    sample: plainName
      .optional()
      .describe(
        "A sample made by `split`, or one from the parties' own files, with ids and the label; by default the working table. A vertical job aligns it as it did the table.",
      ),
    bins: binCount
      .max(100)
      .default(10)
      .describe("The number of bands in each table, or of bins in the histogram."),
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
      .describe("Horizontal: the number of quantiles between which labels are counted."),
  },
  STEP_KEYS,
);

export type Options = z.output<typeof options>;
