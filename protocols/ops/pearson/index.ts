/** The correlation of every two numeric features. vertical.ts and horizontal.ts say who learns what. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { OPENED_CORRELATIONS, type PearsonResult } from "../../primitives/correlation/opened-matrix.ts";
import { horizontalDisclosures, runHorizontal } from "./horizontal.ts";
import { runVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";

const options = strictObject(
  {
    method: z
      .enum(["pearson", "spearman"])
      .default("pearson")
      .describe("`spearman` ranks each column first, and so takes infinite values."),
  },
  STEP_KEYS,
);

export const pearson: Op<typeof options, PearsonResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [{ columns: ["amount", "change"] }],

  plan: (job, { method }) => ({
    reads: { features: { types: ["numeric"] }, alignedRows: true },
    writes: { finding: method === "pearson" ? OPENED_CORRELATIONS.offer() : undefined },
    privacy: {
      disclosures: (job.partition === "vertical" ? verticalDisclosures : horizontalDisclosures)(job, method),
    },
  }),

  run: (context, { method }) =>
    (context.job.partition === "vertical" ? runVertical : runHorizontal)(context, method),
};
