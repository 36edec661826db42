/** Fills missing values. A horizontal job finds the mean, median or mode over all parties. */
import { type Disclosure, type Job, STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { frequentDisclosure } from "../../primitives/categories/frequent-texts.ts";
import { type ImputeResult, type Imputing, fitImputer } from "../../primitives/features/imputer.ts";
import { categoryText, onlyFor } from "../../primitives/options/schemas.ts";
import { orderDisclosure } from "../../primitives/quantiles/interpolated-quantiles.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject(
  {
    method: z
      .enum(["mean", "median", "mode", "constant"])
      .default("median")
      .describe(
        "`mean` and `median` take numeric columns, and `constant` takes the columns of the same type as `value`.",
      ),
    value: z
      .union([z.number(), categoryText], "expected a number, or text that does not spell a missing value")
      .optional()
      .describe("For `constant`: the value to fill in."),
    indicator: z
      .boolean()
      .default(false)
      .describe("Adds `COLUMN__missing`, which is 1 where the value was missing."),
  },
  STEP_KEYS,
)
  .superRefine(onlyFor({ value: ["constant"] }))
  .refine(
    ({ method, value }) => method !== "constant" || value !== undefined,
    "method: constant needs a value",
  );

function disclosures(job: Job, { method }: Imputing): Disclosure[] {
  if (job.partition === "vertical" || method === "constant") return [];
  if (method === "mean")
    return [pooledDisclosure(job, "moments", "each column's number of values, and their mean")];
  if (method === "median") return [orderDisclosure(job, "median")];
  return [
    pooledDisclosure(
      job,
      "probe-counts",
      "the numbers that occur in at least two rows and 1% of the rows, with their row counts; and for any range that holds that many rows, the row count of each eighth of it, which outlines the column, and in a small table shows where most values lie",
    ),
    frequentDisclosure(job, "the categories that occur in at least two rows and 1% of the rows"),
  ];
}

export const impute: Op<typeof options, ImputeResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [
    { method: "mean", indicator: true },
    { method: "median", indicator: true },
    { method: "mode", columns: ["visits", "home", "flag"] },
    { method: "constant", value: "none" },
  ],

  plan(job, chosen) {
    const type = typeof chosen.value === "string" ? "string" : "numeric";
    return {
      reads: { features: { types: chosen.method === "mode" ? ["numeric", "string"] : [type] } },
      writes: { columns: "reshaped" },
      privacy: { disclosures: disclosures(job, chosen) },
    };
  },

  run: (context, chosen) => fitImputer(context, context.data.columns, chosen),
};
