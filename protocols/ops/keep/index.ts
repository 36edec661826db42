/** Removes every feature that the step does not name. Nothing leaves any party. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { droppingRules, planDropping } from "../../primitives/selection/by-name.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject({}, STEP_KEYS);

export const keep: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{ columns: ["amount", "flag__YES"], after: [{ op: "encode", columns: ["flag"] }] }],

  plan(_, __, { columns }) {
    if (columns === undefined) refuseStep("needs columns", "List the columns to keep.");
    return planDropping("others");
  },

  run: (context) => Promise.resolve({ result: {}, rules: droppingRules(context, "others") }),
};
