/** Logistic and linear regression. horizontal.ts, vertical.ts and mixed.ts say who learns what. */
import type { Model } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { ownPart } from "../../engine/parts.ts";
import { checkDp } from "../../primitives/dp/option.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { MODEL } from "../../primitives/models/model.ts";
import { fitHorizontal, horizontalDisclosures } from "./horizontal.ts";
import { mixedDisclosures, requireLabelInEachGroup } from "./mixed.ts";
import { MOST_EPOCHS, checkOptions, options, protocolOf } from "./options.ts";
import type { RegressResult } from "./result.ts";
import { fitVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";
import { warnOfOutcome, warnOfUnusedColumns } from "./warnings.ts";

const DISCLOSURES = {
  horizontal: horizontalDisclosures,
  vertical: verticalDisclosures,
  mixed: mixedDisclosures,
};

export const regress: Op<typeof options, RegressResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  options,
  present,
  examples: [{ columns: ["amount", "change"] }],

  plan(job, chosen, step) {
    const { family, l2, sigmoid = "real", epochs = MOST_EPOCHS, dp } = chosen;
    checkDp(job, dp, step);
    if (job.partition === "mixed") requireLabelInEachGroup(job);
    else requireLabel(job);
    checkOptions(job, chosen);
    const isMaximumLikelihood = l2 === 0 && dp === undefined && sigmoid === "real";
    const mayOpenSpan = protocolOf(job, chosen) === "he";
    return {
      reads: {
        features: { types: ["numeric"] },
        label: family === "logistic" ? "two-classes" : undefined,
        alignedRows: true,
      },
      writes: { finding: MODEL.offer({ family, isMaximumLikelihood, mayOpenSpan, epochs }) },
      privacy: { disclosures: DISCLOSURES[job.partition](job, chosen), dp },
    };
  },

  async run(context, chosen) {
    const { job } = context;
    const { family } = chosen;
    const fit = await (job.partition === "horizontal" ? fitHorizontal : fitVertical)(context, chosen);
    const { weights, intercept, epochs, outcome, inSpan, isConstant, ...forPipeline } = fit;
    const warning = warnOfOutcome(context, outcome);
    warnOfUnusedColumns(context, isConstant);

    const variables = context.data.columns.map(({ name }, index) => ({
      name,
      weight: weights[index],
      ...(isConstant[index] && { reason: "constant" as const }),
    }));
    const model: Model = {
      id: context.node.runId,
      family,
      parties: [...ownPart(context, "vertical").parties.all],
      weights: variables.map(({ name, weight }) => ({ column: name, weight })),
      intercept,
      ...forPipeline,
    };
    return {
      result: {
        family,
        protocol: protocolOf(job, chosen),
        variables,
        ...(intercept !== null && { intercept }),
        epochs,
        ...(inSpan && { solver: "newton" as const }),
        ...(warning && { warning }),
      },
      keep: { model },
    };
  },
};
