/** Changes a column's type. Nothing leaves any party. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { NO_DISCLOSURES, RESHAPING, derive } from "../../primitives/features/new-columns.ts";

const options = strictObject(
  {
    to: z.enum(["numeric", "string"]).describe("The new type. Columns that have it stay as they are."),
    invalid: z
      .enum(["error", "missing"])
      .default("error")
      .describe("What becomes of text that is no plain number or boolean."),
  },
  STEP_KEYS,
);

export const cast: Op<typeof options> = {
  ...RESHAPING,
  columnTypes: ["numeric", "string"],
  makesText: ({ to }) => to === "string",
  options,
  disclosures: NO_DISCLOSURES,
  objection: (_, __, { columns }) =>
    columns ? undefined : { fault: "needs columns", hint: "List those to cast." },

  run({ columns }, { to, invalid }) {
    const rules = columns
      .filter(({ type }) => type !== to)
      .map((column) => derive(column.name, [column], to === "string" ? "to-text" : "to-number"));
    return Promise.resolve({ result: {}, rules, lenient: invalid === "missing" });
  },
};
