/** Changes a column's type. Nothing leaves any party. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { derive } from "../../primitives/features/new-columns.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject(
  {
    to: z
      .enum(["numeric", "string"])
      .describe("The new type. Columns that already have this type stay as they are."),
    invalid: z
      .enum(["error", "missing"])
      .default("error")
      .describe("What becomes of text that is not a plain number or boolean."),
  },
  STEP_KEYS,
);

export const cast: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [
    { to: "string", columns: ["visits"] },
    { to: "numeric", invalid: "missing", columns: ["flag", "home"] },
  ],

  plan(_, { to }, { columns }) {
    if (columns === undefined) refuseStep("needs columns", "List the columns to cast.");
    return {
      reads: { features: { types: ["numeric", "string"] } },
      writes: { columns: "reshaped" },
      privacy: { disclosures: [], makesText: to === "string" },
    };
  },

  run(context, { to, invalid }) {
    const rules = context.data.columns
      .filter(({ type }) => type !== to)
      .map((column) => derive(column.name, [column], to === "string" ? "to-text" : "to-number"));
    return Promise.resolve({ result: {}, rules, lenient: invalid === "missing" });
  },
};
