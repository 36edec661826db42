import { LIMITS, STEP_KEYS, columnName, mapOf, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { EncodeVariable } from "../../primitives/features/category-codes.ts";
import { categoryText, listedCategory, onlyFor, someOf } from "../../primitives/options/schemas.ts";

const LISTING_METHODS = ["onehot", "ordinal", "binary"] as const;
const COUNTING_METHODS = [...LISTING_METHODS, "count", "rare"] as const;
const SUPERVISED_METHODS = ["target", "leave-one-out", "catboost"] as const;

export const isSupervised = (method: string): boolean => SUPERVISED_METHODS.some((each) => each === method);

export const options = strictObject(
  {
    method: z
      .enum([...COUNTING_METHODS, ...SUPERVISED_METHODS])
      .default("onehot")
      .describe("See the op's page."),
    min_count: z
      .number()
      .positive()
      .optional()
      .describe(
        "Without a label: rarer categories count as unseen. Below 1, it is a share of the values. By default 1, and 2 for `rare`.",
      ),
    categories: mapOf(columnName, someOf(listedCategory, LIMITS.categories))
      .optional()
      .describe(
        "For `onehot`, `ordinal` and `binary`: each column's categories in order, in place of a fit. Those are then the step's columns.",
      ),
    rare_as: categoryText
      .optional()
      .describe("For `rare`: the category that the rare ones become; `RARE` by default."),
    smoothing: z
      .number()
      .min(0)
      .max(1e12)
      .optional()
      .describe(
        "With a label: adds this many rows at the overall mean to each category. By default 0, and 1 for `catboost`.",
      ),
    min_class_rows: z
      .int()
      .min(0)
      .optional()
      .describe(
        "With a label: a category with fewer rows of either class is pooled, as in `woe`; 3 by default.",
      ),
  },
  STEP_KEYS,
)
  .superRefine(
    onlyFor({
      min_count: COUNTING_METHODS,
      categories: LISTING_METHODS,
      rare_as: ["rare"],
      smoothing: SUPERVISED_METHODS,
      min_class_rows: SUPERVISED_METHODS,
    }),
  )
  .refine(
    ({ categories, min_count }) => !categories || min_count === undefined,
    "give categories or min_count, and not both",
  )
  // min_class_rows applies only to the methods that read labels, so only they get its default.
  .transform((chosen) =>
    isSupervised(chosen.method) ? { ...chosen, min_class_rows: chosen.min_class_rows ?? 3 } : chosen,
  );

export type EncodeOptions = z.output<typeof options>;

export interface EncodeResult {
  variables: EncodeVariable[];
}
