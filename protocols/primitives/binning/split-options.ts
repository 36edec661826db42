/** The options that say where to cut a numeric column without a label. `bin` and `woe` share them. */
import { LIMITS, columnName, mapOf, risingNumbers } from "@fedprep/core";
import { z } from "zod";

export const SPLIT_METHODS = ["quantile", "uniform", "geometric", "kmeans", "custom"] as const;

const rising = (number: z.ZodNumber): z.ZodArray<z.ZodNumber> =>
  z
    .array(number)
    .max(LIMITS.bins - 1)
    .refine(risingNumbers, "they must rise");

export const splitOptions = {
  quantiles: rising(z.number().gt(0).lt(1))
    .min(1)
    .optional()
    .describe("For `quantile`: the shares at which to split, in place of `bins`."),
  error: z
    .number()
    .min(1e-6)
    .max(0.1)
    .optional()
    .describe(
      "For `quantile`: lets each split's rank be off by this share of the values, for fewer rounds and less memory.",
    ),
  split_points: z
    .union(
      [rising(z.number()), mapOf(columnName, rising(z.number()))],
      "expected rising numbers, or such a list for each column",
    )
    .optional()
    .describe(
      "For `custom`: one list for all columns, or a list by column, which then are the step's columns.",
    ),
};

export interface Splitting extends z.output<z.ZodObject<typeof splitOptions>> {
  method: (typeof SPLIT_METHODS)[number];
  bins: number;
}

/** For each of `splitOptions`, the methods that it applies to. */
export const SPLIT_USES = { quantiles: ["quantile"], error: ["quantile"], split_points: ["custom"] } as const;

/** Says what is wrong with this combination of options, if anything is. */
export function splitFault(
  { method, quantiles, error, split_points }: Omit<Splitting, "method"> & { method: string },
  dp: unknown,
): string | undefined {
  if (method === "custom" && split_points === undefined) return "method: custom needs split_points";
  return dp && (method !== "quantile" || (quantiles ?? error))
    ? "dp takes only plain quantile bins"
    : undefined;
}

/** The columns that `split_points` names, if it has a list for each column. */
export const customColumns = ({ split_points }: Pick<Splitting, "split_points">): string[] | undefined =>
  split_points && !Array.isArray(split_points) ? Object.keys(split_points) : undefined;
