/** Logistic and linear regression. README.md has who learns what. */
import {
  type Job,
  type Model,
  counted,
  labelHolders,
  listed,
  partsOf,
  partyNames,
  quoted,
} from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { ownPart } from "../../engine/parts.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { checkDp } from "../../primitives/dp/option.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { EXTREME_VALUE_ADVICE } from "../../primitives/models/extreme-values.ts";
import { MODEL } from "../../primitives/models/model.ts";
import { regressDisclosures } from "./disclosures.ts";
import { fitExactly } from "./exact.ts";
import { fitWithNoise } from "./noisy.ts";
import { MOST_EPOCHS, checkOptions, options, protocolOf } from "./options.ts";
import type { RegressResult } from "./result.ts";
import { present } from "./view.ts";

const WARNINGS = {
  flat: {
    code: "separation",
    text: "some weights are on their way to infinity: the columns separate the classes in some rows, or are nearly collinear. Bin them more coarsely, or raise l2",
  },
  unfinished: {
    code: "not-converged",
    text: "the fit had not converged when its epochs ran out. Raise epochs, or set l2 if columns may separate the classes",
  },
  "extreme-values": {
    code: "not-converged",
    text: `the fit may be far from the maximum, and cannot test for separation. The likely cause is a few rows with extreme values, at this party or another. ${EXTREME_VALUE_ADVICE}. With enough epochs, solver: newton fits all but the most extreme values as they are, and so does protocol: he if the policies allow two_party_sums`,
  },
} as const;

/** In a mixed job every group needs a label holder, and those must be each other's counterparts. */
function requireLabelHolders(job: Job): void {
  if (job.partition !== "mixed") return requireLabel(job);
  const groups = partsOf(job, "vertical");
  groups.forEach(requireLabel);
  const seats = groups.map((group) => partyNames(group).indexOf(labelHolders(group)[0]));
  if (new Set(seats).size > 1)
    refuseStep("needs the label at the same place in every group", "Reorder the groups' parties.");
}

export const regress: Op<typeof options, RegressResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  options,
  present,
  examples: [{ columns: ["amount", "change"] }],

  plan(job, chosen, step) {
    const { family, l2, sigmoid = "real", epochs = MOST_EPOCHS, dp } = chosen;
    checkDp(job, dp, step);
    requireLabelHolders(job);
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
      privacy: { disclosures: regressDisclosures(job, chosen), dp },
    };
  },

  async run(context, chosen) {
    const { job } = context;
    const { columns } = context.data;
    const { runId } = context.node;
    const { family } = chosen;
    const {
      weights,
      intercept,
      epochs,
      outcome,
      inSpan,
      constant: isConstant,
      ...kept
    } = await (chosen.dp ? fitWithNoise(context, chosen.dp, chosen) : fitExactly(context, chosen));

    const warning = outcome === "converged" ? undefined : WARNINGS[outcome];
    if (warning) context.node.warn(`${warning.text} [${warning.code}]`);
    const constant = columns.filter((_, index) => isConstant[index]).map(({ name }) => quoted(name));
    if (constant.length > 0)
      context.node.warn(`${counted(constant.length, "constant column")} got no weight: ${listed(constant)}`);
    const text = context.step.columns
      ? []
      : context.data.table.columns.filter(({ type }) => type === "string");
    if (text.length > 0)
      context.node.warn(
        `the model leaves out text, unless woe encodes it first: ${listed(text.map(({ name }) => quoted(name)))}`,
      );

    const variables = columns.map(({ name }, index) => ({
      name,
      weight: weights[index],
      ...(isConstant[index] && { reason: "constant" as const }),
    }));
    const model: Model = {
      id: runId,
      family,
      parties: [...ownPart(context, "vertical").parties.all],
      weights: variables.map(({ name, weight }) => ({ column: name, weight })),
      intercept,
      ...kept,
    };
    return {
      result: {
        family,
        protocol: protocolOf(job, chosen),
        variables,
        ...(intercept !== null && { intercept }),
        epochs,
        ...(inSpan && { solver: "newton" as const }),
        ...(warning && { warning: warning.code }),
      },
      keep: { model },
    };
  },
};
