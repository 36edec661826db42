/** Fills missing values. README.md has who learns what. */
import { type Disclosure, type Job, STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { frequentDisclosure } from "../../primitives/categories/frequent-texts.ts";
import { type ImputeResult, type Imputing, fitImputer } from "../../primitives/features/imputer.ts";
import { categoryText, onlyFor } from "../../primitives/features/new-columns.ts";
import { orderDisclosure } from "../../primitives/moments/moments.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject(
  {
    method: z
      .enum(["mean", "median", "mode", "constant"])
      .default("median")
      .describe("`mean` and `median` take numeric columns, and `constant` those of its value's type."),
    value: z
      .union([z.number(), categoryText], "expected a number, or text that does not spell a missing value")
      .optional()
      .describe("For `constant`."),
    indicator: z.boolean().default(false).describe("Adds `COLUMN__missing`, which is 1 where the value was."),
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
      "the numbers that are in two rows and 1% of them, with their row counts; and the row counts of ranges an eighth as wide as any that holds that many, which outline the column, and in a small table place most values",
    ),
    frequentDisclosure(job, "the categories that are in two rows and 1% of them"),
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
