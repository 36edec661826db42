/** Drops the columns that a model cannot use. README.md has who learns what. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { RESHAPING, dropRules, someOf } from "../../primitives/features/new-columns.ts";
import {
  type PruneVerdict,
  judgeColumns,
  pruneDisclosures,
  pruneReason,
} from "../../primitives/selection/pruning.ts";

const options = strictObject(
  { reasons: someOf(pruneReason).default(pruneReason.options).describe("Which columns go.") },
  STEP_KEYS,
);

export const prune: Op<typeof options, { variables: PruneVerdict[] }> = {
  ...RESHAPING,
  columnTypes: ["numeric", "string"],
  options,
  shapesByValues: () => true,
  disclosures: (job, { reasons }) => pruneDisclosures(job, reasons),

  async run(context, { reasons }) {
    const variables = await judgeColumns(context, context.columns, reasons);
    return { result: { variables }, rules: dropRules(variables.filter(({ kept }) => !kept)) };
  },
};
