/** Bins for numeric features. vertical.ts and horizontal.ts have the protocols. */
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { customColumns } from "../../primitives/binning/split-options.ts";
import { checkDp } from "../../primitives/dp/option.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { examples } from "./examples.ts";
import { horizontalDisclosures, runHorizontal } from "./horizontal.ts";
import { options } from "./options.ts";
import type { BinResult } from "./result.ts";
import { indexRule, intervalRule } from "./rules.ts";
import { runVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";

export const bin: Op<typeof options, BinResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present,
  examples,

  plan(job, chosen, step) {
    const { method, labels, dp } = chosen;
    const isTree = method === "tree";
    if (isTree && step.wholeJob.partition === "mixed")
      refuseStep("cannot grow a tree in a mixed job", "Use another method.");
    if (isTree) requireLabel(job);
    checkDp(job, dp, step);
    return {
      reads: {
        features: { types: ["numeric"], implied: customColumns(chosen), oneAtATime: true },
        alignedRows: isTree,
      },
      writes: { columns: labels === "interval" ? "reshaped" : "replaced" },
      privacy: {
        disclosures: (job.partition === "vertical" ? verticalDisclosures : horizontalDisclosures)(
          job,
          chosen,
        ),
        dp,
        labelDerived: isTree ? "by-bin" : undefined,
      },
    };
  },

  async run(context, chosen) {
    const { special = [], labels } = chosen;
    const variables = await (context.job.partition === "vertical" ? runVertical : runHorizontal)(
      context,
      chosen,
    );
    const rules = variables.flatMap((variable) => [
      indexRule(variable, special),
      ...(labels === "interval" ? [intervalRule(variable, special)] : []),
    ]);
    const specialBins = new Map(variables.map(({ name, split_points }) => [name, { split_points, special }]));
    return { result: { variables }, rules, specialBins };
  },
};
