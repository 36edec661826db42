/** The conditions that a row must meet. */
import { STEP_KEYS, columnName, mapOf, strictObject, sureDate } from "@fedprep/core";
import { z } from "zod";
import { listedCategory, someOf } from "../../primitives/options/schemas.ts";

const MOST_LISTED = 10_000;

const NO_BOUND = "expected a number, or a date like 2024-01-31";

const bound = z.union([z.number(), z.string().max(60).refine(sureDate, NO_BOUND)], NO_BOUND).optional();

const values = someOf(
  z.union(
    [z.number(), z.boolean(), listedCategory],
    "expected a number, or text that is not blank or padded",
  ),
  MOST_LISTED,
).optional();

const fields = strictObject({
  at_least: bound,
  at_most: bound,
  above: bound,
  below: bound,
  in: values,
  not_in: values,
  missing: z.boolean().optional(),
});

export type Conditions = z.output<typeof fields>;

const boundsIn = ({ at_least, at_most, above, below }: Conditions): (number | string)[] =>
  [at_least, at_most, above, below].filter((each) => each !== undefined);

export const hasBounds = (conditions: Conditions): boolean => boundsIn(conditions).length > 0;

export const hasDateBounds = (conditions: Conditions): boolean =>
  boundsIn(conditions).some((each) => typeof each === "string");

const countOf = (conditions: Conditions): number =>
  Object.values(conditions).filter((each) => each !== undefined).length;

const conditions = fields
  .refine((given) => countOf(given) > 0, "give at least one condition, such as at_least or in")
  .refine((given) => given.missing !== true || countOf(given) === 1, "missing: true takes no other condition")
  .refine(
    (given) => new Set(boundsIn(given).map((each) => typeof each)).size <= 1,
    "the bounds must all be numbers, or all be dates",
  );

export const options = strictObject(
  {
    where: mapOf(columnName, conditions)
      .refine((where) => Object.keys(where).length > 0, "name at least one column")
      .describe(
        "By column, any of `at_least`, `at_most`, `above`, `below`, `in`, `not_in` and `missing`. A row stays if it meets them all.",
      ),
  },
  STEP_KEYS,
);

export type Where = z.output<typeof options>["where"];
