/** Runs the trials of a search at one party, and keeps their history. */
import { type Choice, FedprepError } from "@fedprep/core";
import type { Context, Trial } from "../../engine/context.ts";
import { requireModel } from "../../primitives/models/model.ts";
import { type Options, metricOf } from "./options.ts";
import type { METRICS, TuneResult } from "./result.ts";
import { type Dimension, dimensionsOf, settingsAt } from "./space.ts";

/** The part of the judging step's result that a search reads. */
export type Judged = Partial<
  Record<keyof typeof METRICS, number | null> & Record<"rows" | "positives" | "negatives", number>
>;

/** One run of the repeated steps. Under hyperband a trial has several, each with more epochs. */
export interface Run {
  trial: Trial;
  entry: TuneResult["history"][number];
}

export class Trials {
  readonly dimensions: Dimension[];
  readonly metric: TuneResult["metric"];
  readonly history: TuneResult["history"] = [];
  last: Run | undefined;
  readonly #context: Context;
  readonly #mostTrials: number;
  /** The choice of each trial so far. */
  readonly #tried: string[] = [];

  constructor(context: Context, chosen: Options) {
    this.dimensions = dimensionsOf(chosen.space);
    this.metric = metricOf(chosen, context.step);
    this.#context = context;
    this.#mostTrials = chosen.trials;
  }

  /** Runs the steps with the chosen settings. With `epochs`, the fit is cut short after that many. */
  async run(choice: Choice, epochs: number | undefined): Promise<Run> {
    const { step, node, history } = this.#context;
    if (this.#tried.at(-1) !== String(choice)) this.#tried.push(String(choice));
    const number = this.#tried.length;
    node.progress(`trial ${number} of ${this.#mostTrials}`, (number - 1) / this.#mostTrials);

    const settings = settingsAt(this.dimensions, choice);
    const fit = requireModel(step).step.name;
    const trial = await history
      .tryAgain(epochs ? { ...settings, [fit]: { ...settings[fit], epochs } } : settings)
      .catch((error: unknown) => {
        if (!(error instanceof FedprepError) || error.relayed) throw error;
        throw new FedprepError(
          error.code,
          `in trial ${number}, with ${JSON.stringify(settings)}: ${error.message}`,
          error,
        );
      });
    const score = (trial.judged as Judged)[this.metric] ?? undefined;
    const entry = {
      trial: number,
      settings,
      ...(epochs && { epochs }),
      ...(score !== undefined && { score }),
    };
    this.history.push(entry);
    this.last = { trial, entry };
    return this.last;
  }
}
