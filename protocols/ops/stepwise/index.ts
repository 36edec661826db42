/** Adds or removes features while that improves a score on held-out rows. */
import type { Op } from "../../engine/op.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { horizontalDisclosures, runHorizontal } from "./horizontal.ts";
import { options } from "./options.ts";
import type { StepwiseResult } from "./result.ts";
import { runVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";

export const stepwise: Op<typeof options, StepwiseResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [
    {
      scorer: "linear",
      at_once: 2,
      columns: ["amount", "twin", "change", "share"],
      after: [{ op: "split" }],
    },
    {
      scorer: "crossed",
      at_once: 2,
      columns: ["amount", "twin", "change", "share"],
      after: [{ op: "split" }],
    },
  ],

  plan(job, chosen, step) {
    const { scorer, family, sample } = chosen;
    requireLabel(job);
    return {
      reads: {
        features: { types: scorer === "linear" ? ["numeric"] : ["numeric", "string"] },
        label: family === "logistic" ? "two-classes" : undefined,
        samples: [sample],
        alignedRows: true,
      },
      writes: { columns: "reshaped" },
      privacy: {
        disclosures:
          job.partition === "vertical"
            ? verticalDisclosures(job, chosen, step)
            : horizontalDisclosures(job, chosen),
      },
    };
  },

  run: (context, chosen) =>
    (context.job.partition === "vertical" ? runVertical : runHorizontal)(context, chosen),
};
