/** Variance inflation factors. vertical.ts and horizontal.ts say who learns what. */
import { type Disclosure, type Job, STEP_KEYS, strictObject } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import type { StepInfo } from "../../engine/step-plan.ts";
import { earlierCorrelations, vifsFromEarlierStep } from "./from-matrix.ts";
import { horizontalDisclosures, horizontalVifs } from "./horizontal.ts";
import type { Inflation, VifResult } from "./result.ts";
import { verticalDisclosures, verticalVifs } from "./vertical.ts";
import { present } from "./view.ts";

const options = strictObject({}, STEP_KEYS);

function disclosures(job: Job, step: StepInfo): Disclosure[] {
  if (earlierCorrelations(step) !== undefined) return [];
  return job.partition === "vertical" ? verticalDisclosures(job) : horizontalDisclosures(job);
}

function findVifs(context: Context): Promise<Inflation[]> {
  const opened = earlierCorrelations(context.step);
  if (opened !== undefined) return vifsFromEarlierStep(context, opened);
  return context.job.partition === "vertical" ? verticalVifs(context) : horizontalVifs(context);
}

export const vif: Op<typeof options, VifResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [{ columns: ["amount", "change"] }],

  plan: (job, _, step) => ({
    reads: { features: { types: ["numeric"] }, alignedRows: true },
    writes: {},
    privacy: { disclosures: disclosures(job, step) },
  }),

  async run(context) {
    const found = await findVifs(context);
    if (found.some((each) => "lower_bound" in each))
      context.node.warn(
        "some columns are nearly collinear with other parties', and their VIFs are only lower bounds",
      );
    return {
      result: { variables: context.data.columns.map(({ name }, index) => ({ name, ...found[index] })) },
    };
  },
};
