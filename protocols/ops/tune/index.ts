/** Searches the options of earlier steps, and keeps the best trial's results. README.md has who learns what. */
import { badMessage, message } from "@fedprep/channel";
import {
  type Choice,
  FedprepError,
  STEP_KEYS,
  labelHolders,
  partyNames,
  plainName,
  runSchedule,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import type { Context, Trial } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import { type EarlierStep, type StepInfo, refuseStep } from "../../engine/step-plan.ts";
import { MODEL, requireModel } from "../../primitives/models/model.ts";
import { METRICS, type TuneResult } from "./result.ts";
import { dimensionsOf, settingsAt, settingsByStep, spaceOption } from "./space.ts";
import { present } from "./view.ts";
const RUNGS = [1, 3, 9];
/** Later steps, or a party's datasets, rely on these options. */
const FIXED_OPTIONS = [...STEP_KEYS, "dp", "family", "protocol", "sample"];

/** The part of the judging step's result that a search reads. */
type Judged = Partial<
  Record<keyof typeof METRICS, number | null> & Record<"rows" | "positives" | "negatives", number>
>;

const options = strictObject(
  {
    space: spaceOption.describe(
      "By step and option, the values to try: a list, or `{min, max}` with optional `count` and `log`.",
    ),
    sample: plainName
      .default("test")
      .describe("The rows that judge a trial: a sample made by `split`, or one of the parties' own."),
    metric: z
      .enum(["auc", "ks", "r2", "rmse", "mae"])
      .optional()
      .describe("By default `auc`, or for a linear model `r2`."),
    trials: z.int().min(1).max(500).default(20).describe("At most this many; no setting is tried twice."),
    search: z.enum(["random", "tpe", "rl"]).default("tpe").describe("How the next setting is chosen."),
    scheduler: z
      .enum(["fifo", "hyperband"])
      .default("fifo")
      .describe("`hyperband` stops weak trials after 1, 3 or 9 epochs."),
    seed: z.int32().default(0).describe("Another gives other trials."),
    buckets: z
      .int()
      .min(2)
      .max(1_000)
      .default(50)
      .describe("Horizontal: the quantiles between which each trial's labels are counted."),
  },
  STEP_KEYS,
);

type Options = z.output<typeof options>;

const ORDER = message(
  "tune/order",
  z
    .object({ choice: z.array(z.int().min(0)), epochs: z.int().nullable(), leads: z.boolean() })
    .or(z.object({ choice: z.null(), leads: z.boolean() })),
);

const metricOf = ({ metric }: Options, step: StepInfo): keyof typeof METRICS =>
  metric ?? (requireModel(step).terms.family === "logistic" ? "auc" : "r2");

function rungsOf({ scheduler }: Options, step: StepInfo): number[] {
  const { epochs } = requireModel(step).terms;
  return scheduler === "hyperband" ? RUNGS.filter((rung) => rung < epochs) : [];
}

/** One party leads, so that all try the same settings whatever their rounding. Each order says whether the last run is the best so far. */
async function search(context: Context, chosen: Options): Promise<TuneResult> {
  const { job, step } = context;
  const { me, peers } = context.parties;
  const [dimensions, metric, rungs, [leader]] = [
    dimensionsOf(chosen.space),
    metricOf(chosen, step),
    rungsOf(chosen, step),
    labelHolders(job),
  ];
  const [history, tried]: [TuneResult["history"], string[]] = [[], []];
  const runs: Partial<Record<"last" | "best", { trial: Trial; entry: TuneResult["history"][number] }>> = {};

  const run = async (choice: Choice, epochs: number | undefined): Promise<number> => {
    if (tried.at(-1) !== String(choice)) tried.push(String(choice));
    const [settings, fit] = [settingsAt(dimensions, choice), requireModel(step).step.name];
    const note = `trial ${tried.length} of ${chosen.trials}`;
    context.node.progress(note, (tried.length - 1) / chosen.trials);
    const trial = await context.history
      .tryAgain(epochs ? { ...settings, [fit]: { ...settings[fit], epochs } } : settings)
      .catch((error: unknown) => {
        if (!(error instanceof FedprepError) || error.relayed) throw error;
        throw new FedprepError(
          error.code,
          `in trial ${tried.length}, with ${JSON.stringify(settings)}: ${error.message}`,
          error,
        );
      });
    const score = (trial.judged as Judged)[metric] ?? undefined;
    const entry = {
      trial: tried.length,
      settings,
      ...(epochs && { epochs }),
      ...(score !== undefined && { score }),
    };
    history.push(entry);
    runs.last = { trial, entry };
    return score === undefined ? -Infinity : METRICS[metric][1] * score;
  };

  if (me === leader) {
    let [record, leads]: [number | undefined, boolean] = [undefined, false];
    const order = async (choice: Choice | null, epochs: number | null): Promise<void> => {
      if (job.partition === "vertical" && runs.last) {
        const { rows = 0, positives = rows, negatives = rows } = runs.last.trial.judged as Judged;
        context.safeguards
          ?.ofSample(chosen.sample)
          .chargeLabels({ figures: 1, rows, rareRows: Math.min(positives, negatives) });
      }
      for (const peer of peers)
        await context.channel.reveal(
          "trials",
          peer,
          ORDER,
          choice ? { choice, epochs, leads } : { choice, leads },
        );
    };
    await runSchedule(dimensions, { ...chosen, rungs }, async (choice, epochs) => {
      await order(choice, epochs ?? null);
      const merit = await run(choice, epochs);
      leads = epochs === undefined && (record === undefined || merit > record);
      if (leads) [record, runs.best] = [merit, runs.last];
      return merit;
    });
    await order(null, null);
  }
  while (me !== leader) {
    const next = await context.channel.receive(leader, ORDER);
    if (next.leads && runs.last?.entry.epochs === undefined) runs.best = runs.last;
    if (next.choice === null) break;
    const { choice, epochs } = next;
    const fits =
      choice.length === dimensions.length && choice.every((at, axis) => at < dimensions[axis].size);
    if (
      !fits ||
      (epochs !== null && !rungs.includes(epochs)) ||
      history.length >= chosen.trials * (rungs.length + 1)
    )
      throw badMessage(leader, "a trial that the job does not have");
    await run(choice, epochs ?? undefined);
  }
  const { best } = runs;
  if (best === undefined) throw badMessage(leader, "no best trial");
  best.trial.adopt();
  return { metric, best: best.entry, history };
}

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
    const trials = {
      id: "trials",
      from: labelHolders(job).slice(0, 1),
      to: partyNames(job),
      what: "which settings are tried, which trials are stopped early, and which beat all before them",
    };
    return {
      reads: { samples: [chosen.sample], alignedRows: true },
      writes: {},
      privacy: { disclosures: [trials] },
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
