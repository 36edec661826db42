/** How well the last `regress` predicts. horizontal.ts and vertical.ts say who learns what. */
import { onSample } from "../../engine/on-sample.ts";
import type { Op } from "../../engine/op.ts";
import { fittedModel, requireModel } from "../../primitives/models/model.ts";
import { evaluateHorizontal, horizontalDisclosures } from "./horizontal.ts";
import { options } from "./options.ts";
import type { EvaluateResult } from "./result.ts";
import { evaluateVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";

export const evaluate: Op<typeof options, EvaluateResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "vertical",
  options,
  present,
  examples: [{ after: [{ op: "regress", columns: ["amount", "change"] }] }],

  plan(job, chosen, step) {
    const { family } = requireModel(step).terms;
    const disclosures =
      job.partition === "vertical"
        ? verticalDisclosures(job, chosen, step)
        : horizontalDisclosures(job, family, chosen);
    return {
      reads: { samples: chosen.sample === undefined ? [] : [chosen.sample], alignedRows: true },
      writes: {},
      privacy: { disclosures },
    };
  },

  async run(onTable, chosen) {
    const { sample } = chosen;
    const context = sample === undefined ? onTable : await onSample(onTable, sample);
    const evaluateModel = context.job.partition === "vertical" ? evaluateVertical : evaluateHorizontal;
    const report = await evaluateModel(context, fittedModel(context), chosen);
    return { result: { sample: sample ?? null, ...(report as object | undefined) } };
  },
};
