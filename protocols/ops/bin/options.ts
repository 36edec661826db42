import { LIMITS, STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import { binCount } from "../../primitives/binning/binning.ts";
import {
  SPLIT_METHODS,
  SPLIT_USES,
  splitFault,
  splitOptions,
} from "../../primitives/binning/split-options.ts";
import { dpOption } from "../../primitives/dp/option.ts";
import { onlyFor, someOf } from "../../primitives/options/schemas.ts";

export const options = strictObject(
  {
    method: z
      .enum([...SPLIT_METHODS, "tree"])
      .default("quantile")
      .describe("Where the splits go. `tree` needs a numeric label."),
    bins: binCount.default(10).describe("The greatest number of bins."),
    ...splitOptions,
    init_bins: binCount.optional().describe("For `tree`: the quantile bins to start from; 100 by default."),
    min_share: z
      .number()
      .min(0)
      .max(0.5)
      .optional()
      .describe("For `tree`: each bin's least share of the rows that are not missing; 0.05 by default."),
    special: someOf(z.number().min(-1e300).max(1e300), 20)
      .optional()
      .describe("Values, such as 9999, that take no part in the fit and get a bin each, after the others."),
    labels: z
      .enum(["index", "interval"])
      .optional()
      .describe("`interval` gives text like `(20, 30]` in place of the bin's index."),
    dp: dpOption,
  },
  STEP_KEYS,
)
  .superRefine(onlyFor({ ...SPLIT_USES, init_bins: ["tree"], min_share: ["tree"] }))
  .superRefine((chosen, context) => {
    const { bins, quantiles = [], split_points = [], special = [], dp } = chosen;
    const lists = Array.isArray(split_points) ? [split_points] : Object.values(split_points);
    const most = Math.max(bins - 1, quantiles.length, ...lists.map(({ length }) => length));
    const fault =
      splitFault(chosen, dp) ??
      (dp && special.length > 0
        ? "dp takes no special values"
        : most + 2 * special.length > LIMITS.bins && "there are too many bins for the special values too");
    if (fault) context.addIssue(fault);
  });

export type BinOptions = z.output<typeof options>;
