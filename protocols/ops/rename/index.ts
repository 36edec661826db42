/** Renames or copies features. Nothing leaves any party. */
import { STEP_KEYS, columnName, mapOf, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { derive, dropRules } from "../../primitives/features/new-columns.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject(
  {
    names: mapOf(
      columnName,
      columnName.refine((name) => name === name.trim(), "a name must not start or end with a space"),
    )
      .refine((names) => Object.keys(names).length > 0, "expected at least one name")
      .describe("The new name for each old one."),
    copy: z
      .boolean()
      .default(false)
      .describe("Keeps the old columns too, so that a later step can change only the copies."),
  },
  STEP_KEYS,
).refine(
  ({ names }) => Object.entries(names).every(([old, name]) => old !== name),
  "a column is given its own name",
);

export const rename: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{ names: { flag: "owner", seen: "last seen", visits: "n" } }],

  plan(_, { names }, { columns }) {
    const implied = Object.keys(names);
    if (columns && columns.join("\0") !== implied.join("\0"))
      refuseStep("takes its columns from names", "Remove columns.");
    return {
      reads: { features: { types: ["numeric", "string"], implied } },
      writes: { columns: "reshaped", copies: new Map(implied.map((old) => [names[old], old])) },
      privacy: { disclosures: [] },
    };
  },

  run(context, { names, copy }) {
    const { columns } = context.data;
    const rules = columns.map((column) => derive(names[column.name], [column], "copy"));
    return Promise.resolve({ result: {}, rules: [...rules, ...dropRules(copy ? [] : columns)] });
  },
};
