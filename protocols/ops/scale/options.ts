import { STEP_KEYS, columnName, mapOf, strictObject } from "@fedprep/core";
import { z } from "zod";
import { onlyFor } from "../../primitives/options/schemas.ts";
import { LINEAR_METHODS } from "./linear.ts";

export const POWERS = ["box-cox", "yeo-johnson"] as const;
const lambda = z.number().min(-100).max(100);

export const options = strictObject(
  {
    method: z
      .enum([...LINEAR_METHODS, "log", "power", "arcsinh", "arcsin-sqrt", ...POWERS])
      .default("standard")
      .describe("See the op's page."),
    base: z.literal(["e", 2, 10]).optional().describe("For `log`; `e` by default."),
    power: z.number().min(-100).max(100).optional().describe("For `power`; 0.5 by default."),
    lambda: z
      .union([lambda, mapOf(columnName, lambda)], "expected a number, or one for each column")
      .optional()
      .describe(
        "For `box-cox` and `yeo-johnson`: one λ, or one by column, which then are the step's columns. By default it is fitted.",
      ),
  },
  STEP_KEYS,
).superRefine(onlyFor({ base: ["log"], power: ["power"], lambda: POWERS }));

export type Options = z.output<typeof options>;
