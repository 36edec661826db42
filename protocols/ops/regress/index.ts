/** Logistic and linear regression. README.md has who learns what. */
import { type Model, counted, listed, partsOf, partyNames, quoted } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { ownPart } from "../../engine/parts.ts";
import { dpObjection } from "../../primitives/dp/option.ts";
import { labelObjection } from "../../primitives/label-counts/label-counts.ts";
import { EXTREME_VALUE_ADVICE } from "../../primitives/models/extreme-values.ts";
import { regressDisclosures } from "./disclosures.ts";
import { fitExactly } from "./exact.ts";
import { fitWithNoise } from "./noisy.ts";
import { optionObjection, options, protocolOf } from "./options.ts";
import type { RegressResult } from "./result.ts";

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

export const regress: Op<typeof options, RegressResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  columnTypes: ["numeric"],
  rowOrder: "needs",
  binaryLabel: ({ family }) => family === "logistic",
  options,
  disclosures: regressDisclosures,
  honoursDp: true,

  objection(job, chosen, place) {
    const noiseless = dpObjection(job, chosen.dp, place);
    if (noiseless) return noiseless;
    if (job.partition !== "mixed") return labelObjection(job) ?? optionObjection(job, chosen);
    const groups = partsOf(job, "vertical");
    const seats = new Set(
      groups.map((group) => partyNames(group).findIndex((party) => job.parties[party].label !== undefined)),
    );
    const apart =
      seats.size > 1
        ? { fault: "needs the label at the same place in every group", hint: "Reorder the groups' parties." }
        : undefined;
    return groups.map(labelObjection).find(Boolean) ?? apart ?? optionObjection(job, chosen);
  },

  async run(context, chosen) {
    const { job, columns, runId } = context;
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
    if (warning) context.warn(`${warning.text} [${warning.code}]`);
    const constant = columns.filter((_, index) => isConstant[index]).map(({ name }) => quoted(name));
    if (constant.length > 0)
      context.warn(`${counted(constant.length, "constant column")} got no weight: ${listed(constant)}`);
    const text = context.place.columns ? [] : context.table.columns.filter(({ type }) => type === "string");
    if (text.length > 0)
      context.warn(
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
      parties: [...ownPart(context, "vertical").parties],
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
