/**
 * Weight of evidence per bin, and the ranking by information value. vertical.ts and horizontal.ts have the
 * protocols.
 */
import { quoted } from "@fedprep/core";
import { onSample } from "../../engine/on-sample.ts";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { customColumns } from "../../primitives/binning/split-options.ts";
import { checkDp } from "../../primitives/dp/option.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { LABEL_BINS } from "../../primitives/selection/findings.ts";
import { examples } from "./examples.ts";
import { horizontalDisclosures, runHorizontal } from "./horizontal.ts";
import { givenColumns, options } from "./options.ts";
import { type WoeResult, ruleFor } from "./result.ts";
import { runVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";

export const woe: Op<typeof options, WoeResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples,

  plan(job, chosen, step) {
    const { method, sample, min_class_rows, dp } = chosen;
    const given = givenColumns(chosen);
    const unlisted = given.find((name) => step.columns?.includes(name) === false);
    if (unlisted !== undefined)
      refuseStep(`gives bins for ${quoted(unlisted)}, which is not among its columns`, "Add it there.");
    requireLabel(job);
    if (job.partition === "horizontal") checkDp(job, dp, step);
    else if (dp?.colluding !== undefined)
      refuseStep(
        "has dp.colluding, which applies only to horizontal jobs",
        "Remove it. The label holder adds all the noise, against all the others.",
      );
    const implied = method === "custom" ? customColumns(chosen)?.concat(given) : undefined;
    return {
      reads: {
        features: { types: ["numeric", "string"], implied, oneAtATime: true },
        otherColumns: given,
        label: "two-classes",
        samples: sample === undefined ? [] : [sample],
        alignedRows: true,
      },
      writes: { columns: "replaced", finding: LABEL_BINS.offer() },
      privacy: {
        disclosures:
          job.partition === "vertical"
            ? verticalDisclosures(job, chosen, step)
            : horizontalDisclosures(job, chosen),
        dp,
        minClassRows: min_class_rows,
        labelDerived: "by-bin",
      },
    };
  },

  async run(context, chosen) {
    const sample = chosen.sample === undefined ? undefined : await onSample(context, chosen.sample);
    const result = await (context.job.partition === "vertical" ? runVertical : runHorizontal)(
      context,
      sample,
      chosen,
    );
    if (context.data.table.label && result.ranking.length === 0)
      context.node.warn("no party has a feature for this step");
    return { result, rules: result.variables.map(ruleFor) };
  },
};
