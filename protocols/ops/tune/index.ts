/** Searches the options of earlier steps, and keeps the best trial's results. search.ts says who learns what. */
import { STEP_KEYS } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { type EarlierStep, type StepInfo, refuseStep } from "../../engine/step-plan.ts";
import { MODEL } from "../../primitives/models/model.ts";
import { type Options, metricOf, options, rungsOf } from "./options.ts";
import { METRICS, type TuneResult } from "./result.ts";
import { search, trialsDisclosure } from "./search.ts";
import { settingsByStep } from "./space.ts";
import { present } from "./view.ts";

/** A search may not vary these options, since later steps or a party's datasets rely on them. */
const FIXED_OPTIONS = [...STEP_KEYS, "dp", "family", "protocol", "sample"];

function checkModel(chosen: Options, step: StepInfo): void {
  const model = MODEL.lastIn(step.earlier);
  if (model === undefined || model.step !== step.earlier.at(-1))
    refuseStep("needs a model to judge", "Put it straight after a regress step.");
  const { family } = model.terms;
  if (METRICS[metricOf(chosen, step)][0] !== family)
    refuseStep(`cannot judge a ${family} model by ${chosen.metric}`, "Leave metric out.");
  if (chosen.scheduler === "hyperband" && chosen.space[model.step.name]?.epochs)
    refuseStep("cannot vary epochs, which hyperband sets", "Use scheduler: fifo.");
}

/** Only a step that fits rules or a model can be varied. */
function checkSetting(step: EarlierStep, setting: object): void {
  const fixed = Object.keys(setting).find((option) => FIXED_OPTIONS.includes(option));
  if (fixed !== undefined || !(step.writes.columns ?? MODEL.lastIn([step])))
    refuseStep(`cannot vary ${fixed ?? "the options"} of step ${step.name}`, "Run a job for each.");
}

export const tune: Op<typeof options, TuneResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [
    {
      space: { woe: { bins: [2, 3] }, regress: { l2: [1, 10] } },
      trials: 3,
      after: [
        { op: "split" },
        { op: "woe", columns: ["amount", "change"] },
        { op: "regress", columns: ["amount", "change"] },
      ],
    },
  ],

  plan(job, chosen, step) {
    checkModel(chosen, step);
    return {
      reads: { samples: [chosen.sample], alignedRows: true },
      writes: {},
      privacy: { disclosures: [trialsDisclosure(job)] },
      repeats: {
        settings: settingsByStep(chosen.space),
        checkSetting,
        judge: { op: "evaluate", sample: chosen.sample, buckets: chosen.buckets, bins: 2 },
        times: chosen.trials * (rungsOf(chosen, step).length + 1),
      },
    };
  },

  run: async (context, chosen) => ({ result: await search(context, chosen) }),
};
