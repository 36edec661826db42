/** Drops the columns that a model cannot use. README.md has who learns what. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import { chargeColumnChoice } from "../../primitives/leakage/own-woes.ts";
import { someOf } from "../../primitives/options/schemas.ts";
import {
  type PruneVerdict,
  judgeColumns,
  pruneDisclosures,
  pruneReason,
} from "../../primitives/selection/pruning.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject(
  {
    reasons: someOf(pruneReason)
      .default(pruneReason.options)
      .describe("The reasons for which a column is dropped."),
  },
  STEP_KEYS,
);

export const prune: Op<typeof options, { variables: PruneVerdict[] }> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{}],

  plan: (job, { reasons }) => ({
    reads: { features: { types: ["numeric", "string"] } },
    writes: { columns: "reshaped" },
    privacy: { disclosures: pruneDisclosures(job, reasons) },
  }),

  async run(context, { reasons }) {
    const variables = await judgeColumns(context, context.data.columns, reasons);
    const rules = dropRules(variables.filter(({ kept }) => !kept));
    chargeColumnChoice(context, rules);
    return { result: { variables }, rules };
  },
};
