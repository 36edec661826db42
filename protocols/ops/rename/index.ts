/** Renames or copies features. Nothing leaves any party. */
import { STEP_KEYS, columnName, mapOf, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { NO_DISCLOSURES, RESHAPING, derive, dropRules } from "../../primitives/features/new-columns.ts";

const options = strictObject(
  {
    names: mapOf(
      columnName,
      columnName.refine((name) => name === name.trim(), "a name has no padding"),
    )
      .refine((names) => Object.keys(names).length > 0, "expected at least one name")
      .describe("The new name for each old one."),
    copy: z
      .boolean()
      .default(false)
      .describe("Keeps the old columns too, so that a later step can change only the new."),
  },
  STEP_KEYS,
).refine(
  ({ names }) => Object.entries(names).every(([old, name]) => old !== name),
  "a column is given its own name",
);

export const rename: Op<typeof options> = {
  ...RESHAPING,
  columnTypes: ["numeric", "string"],
  columnsFrom: ({ names }) => Object.keys(names),
  copies: ({ names }) => new Map(Object.entries(names).map(([old, name]) => [name, old])),
  options,
  disclosures: NO_DISCLOSURES,
  objection: (_, { names }, { columns = [] }) =>
    columns.join("\0") === Object.keys(names).join("\0")
      ? undefined
      : { fault: "takes its columns from names", hint: "Remove columns." },

  run({ columns }, { names, copy }) {
    const rules = columns.map((column) => derive(names[column.name], [column], "copy"));
    return Promise.resolve({ result: {}, rules: [...rules, ...dropRules(copy ? [] : columns)] });
  },
};
