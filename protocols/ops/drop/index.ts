/** Removes the features that the step names. Nothing leaves any party. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { droppingRules, planDropping } from "../../primitives/selection/by-name.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject({}, STEP_KEYS);

export const drop: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{ columns: ["code", "note"] }],

  plan(_, __, { columns }) {
    if (columns === undefined) refuseStep("needs columns", "List the columns to drop.");
    return planDropping("named");
  },

  run: (context) => Promise.resolve({ result: {}, rules: droppingRules(context, "named") }),
};
