/** Scores the working table with the model of an earlier job. horizontal.ts and vertical.ts say who learns what. */
import { STEP_KEYS, partyNames, plainName, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { predictHorizontal } from "./horizontal.ts";
import type { PredictResult } from "./result.ts";
import { predictVertical, verticalDisclosures } from "./vertical.ts";
import { present } from "./view.ts";

const options = strictObject(
  {
    model: z
      .uuid("expected the id of a finished job")
      .toLowerCase()
      .optional()
      .describe(
        "In a deployment, the id of the finished job. Each party reads `pipeline.json` from its own results of it. `simulate` takes `--pipeline PARTY=FILE` instead.",
      ),
    to: plainName
      .optional()
      .describe(
        "Vertical: the one party that gets the scores. In a horizontal job each party scores its own rows.",
      ),
  },
  STEP_KEYS,
);

export const predict: Op<typeof options, PredictResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [{ vertical: { to: "bank" } }],

  plan(job, { model, to }, { earlier }) {
    const other = earlier.find(({ writes }) => writes.rows === undefined);
    if (other)
      refuseStep(
        `comes after ${other.name}`,
        "It applies the stored rules itself, so only steps that choose rows, such as align or split, may come first.",
      );
    const parties = partyNames(job);
    if (job.partition === "horizontal" && to !== undefined)
      refuseStep(
        "has the option to, which applies only to vertical jobs",
        "Remove it. Each party scores its own rows.",
      );
    if (job.partition === "vertical" && !parties.includes(to ?? ""))
      refuseStep("needs to say who gets the scores", `Set to: ${parties.join(" or ")}.`);
    return {
      reads: { storedModel: { job: model }, alignedRows: true },
      writes: {},
      privacy: { disclosures: job.partition === "vertical" ? verticalDisclosures(job, to!) : [] },
    };
  },

  run: (context, { to }) =>
    context.job.partition === "vertical" ? predictVertical(context, to!) : predictHorizontal(context),
};
