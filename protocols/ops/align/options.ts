import { STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import { someOf } from "../../primitives/options/schemas.ts";
import { ignorable } from "./id-spelling.ts";

export const options = strictObject(
  {
    duplicates: z
      .enum(["error", "first"])
      .default("error")
      .describe("`error` refuses a repeated id, and `first` keeps its first row."),
    ignore: someOf(ignorable)
      .optional()
      .describe(
        "What does not count when ids are compared: leading `zeros`, letter `case`, or `point-zero`, the .0 in `123.0`.",
      ),
  },
  STEP_KEYS,
);

export type AlignOptions = z.output<typeof options>;
