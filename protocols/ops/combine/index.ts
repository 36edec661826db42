/** Sums and products of a party's own columns. Nothing leaves any party. */
import {
  type Column,
  FedprepError,
  LIMITS,
  type Rule,
  STEP_KEYS,
  counted,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { derive, dropRules, namer } from "../../primitives/features/new-columns.ts";
import { dropOption, someOf } from "../../primitives/options/schemas.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject(
  {
    operations: someOf(z.enum(["sum", "product"]))
      .default(["sum", "product"])
      .describe("What to make of each set of columns."),
    degrees: someOf(z.int().min(2).max(10)).default([2]).describe("How many columns a set has."),
    drop: dropOption,
  },
  STEP_KEYS,
);

function* combinations(columns: readonly Column[], size: number): Generator<Column[]> {
  if (size === 0) yield [];
  else
    for (let first = 0; first + size <= columns.length; first++)
      for (const rest of combinations(columns.slice(first + 1), size - 1)) yield [columns[first], ...rest];
}

export const combine: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{ columns: ["amount", "change", "visits"], degrees: [2, 3], drop: true }],

  plan: () => ({
    reads: { features: { types: ["numeric"] } },
    writes: { columns: "reshaped" },
    privacy: { disclosures: [] },
  }),

  run(context, { operations, degrees, drop }) {
    const { columns } = context.data;
    if (columns.length > 0 && columns.length < Math.min(...degrees))
      context.node.warn(
        `this party has only ${counted(columns.length, "column")}, too few to combine; columns of different parties are not combined`,
      );
    const rules: Rule[] = [];
    const uniqueName = namer();
    for (const degree of degrees)
      for (const set of combinations(columns, degree)) {
        for (const operation of operations) {
          const name = set.map((column) => column.name).join(operation === "sum" ? "_plus_" : "_times_");
          rules.push(derive(uniqueName(name), set, operation));
        }
        if (rules.length > LIMITS.columns)
          throw new FedprepError(
            "over-limit",
            `the step would make more than ${counted(LIMITS.columns, "column")}`,
            { hint: "List fewer columns, or lower degrees." },
          );
      }
    return Promise.resolve({
      result: {},
      rules: [...rules, ...dropRules(drop && rules.length > 0 ? columns : [])],
    });
  },
};
