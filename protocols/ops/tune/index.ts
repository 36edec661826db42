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
import type { Context, Op, Place, Trial } from "../../engine/op.ts";
import { familyOf, lastRegress } from "../../primitives/models/model.ts";
import type { EvaluateResult } from "../evaluate/result.ts";
import { MOST_EPOCHS, type Options as RegressOptions } from "../regress/options.ts";
import { METRICS, type TuneResult } from "./result.ts";
import { dimensionsOf, everySetting, settingsAt, spaceOption } from "./space.ts";
const RUNGS = [1, 3, 9];
const MOST_SETTINGS = 2_000;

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

const metricOf = ({ metric }: Options, place: Place): keyof typeof METRICS =>
  metric ?? (familyOf(place) === "logistic" ? "auc" : "r2");

function rungsOf({ scheduler }: Options, place: Place): number[] {
  const { epochs = MOST_EPOCHS } = lastRegress(place)!.options as RegressOptions;
  return scheduler === "hyperband" ? RUNGS.filter((rung) => rung < epochs) : [];
}

/** One party leads, so that all try the same settings whatever their rounding. Each order says whether the last run is the best so far. */
async function search(context: Context, chosen: Options): Promise<TuneResult> {
  const { job, me, peers, place } = context;
  const [dimensions, metric, rungs, [leader]] = [
    dimensionsOf(chosen.space),
    metricOf(chosen, place),
    rungsOf(chosen, place),
    labelHolders(job),
  ];
  const [history, tried]: [TuneResult["history"], string[]] = [[], []];
  const runs: Partial<Record<"last" | "best", { trial: Trial; entry: TuneResult["history"][number] }>> = {};

  const run = async (choice: Choice, epochs: number | undefined): Promise<number> => {
    if (tried.at(-1) !== String(choice)) tried.push(String(choice));
    const [settings, fit] = [settingsAt(dimensions, choice), lastRegress(place)!.name];
    const note = `trial ${tried.length} of ${chosen.trials}`;
    context.progress(note, (tried.length - 1) / chosen.trials);
    const trial = await context
      .tryAgain(epochs ? { ...settings, [fit]: { ...settings[fit], epochs } } : settings)
      .catch((error: unknown) => {
        if (!(error instanceof FedprepError) || error.relayed) throw error;
        throw new FedprepError(
          error.code,
          `in trial ${tried.length}, with ${JSON.stringify(settings)}: ${error.message}`,
          error,
        );
      });
    const score = (trial.judged as EvaluateResult)[metric] ?? undefined;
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
        const { rows = 0, positives = rows, negatives = rows } = runs.last.trial.judged as EvaluateResult;
        context.safeguards
          ?.ofSample(chosen.sample)
          .chargeLabels({ figures: 1, rows, rareRows: Math.min(positives, negatives) });
      }
      for (const peer of peers)
        await context.reveal("trials", peer, ORDER, choice ? { choice, epochs, leads } : { choice, leads });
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
    const next = await context.receive(leader, ORDER);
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

export const tune: Op<typeof options, TuneResult> = {
  partitions: ["vertical", "horizontal"],
  columnTypes: [],
  rowOrder: "needs",
  options,
  samples: ({ sample }) => [sample],

  objection(_, chosen, place) {
    const fit = place.earlier.at(-1);
    if (fit?.opName !== "regress")
      return { fault: "needs a model to judge", hint: "Put it straight after a regress step." };
    if (METRICS[metricOf(chosen, place)][0] !== familyOf(place))
      return {
        fault: `cannot judge a ${familyOf(place)} model by ${chosen.metric}`,
        hint: "Leave metric out.",
      };
    if (chosen.scheduler === "hyperband" && chosen.space[fit.name]?.epochs)
      return { fault: "cannot vary epochs, which hyperband sets", hint: "Use scheduler: fifo." };
    const dimensions = dimensionsOf(chosen.space);
    const large = Object.keys(chosen.space).find(
      (name) =>
        dimensions.reduce((ways, { step, size }) => ways * (step === name ? size : 1), 1) > MOST_SETTINGS,
    );
    return large === undefined
      ? undefined
      : { fault: `has over ${MOST_SETTINGS} settings for step ${large}`, hint: "Try fewer values." };
  },

  repeats(chosen, place) {
    const dimensions = dimensionsOf(chosen.space);
    return {
      settings: new Map(
        Object.keys(chosen.space).map((name) => [
          name,
          everySetting(dimensions.filter(({ step }) => step === name)),
        ]),
      ),
      judge: { op: "evaluate", sample: chosen.sample, buckets: chosen.buckets, bins: 2 },
      times: chosen.trials * (rungsOf(chosen, place).length + 1),
    };
  },

  disclosures: (job) => [
    {
      id: "trials",
      from: labelHolders(job).slice(0, 1),
      to: partyNames(job),
      what: "which settings are tried, which trials are stopped early, and which beat all before them",
    },
  ],

  run: async (context, chosen) => ({ result: await search(context, chosen) }),
};
