import { counted, listed } from "@fedprep/core";
import type { Block, Curve, Text, View } from "../../engine/view.ts";
import { badge, beside, longTable, note } from "../../primitives/views/blocks.ts";
import { brief, fixed } from "../../primitives/views/numbers.ts";
import { METRICS, type TuneResult } from "./result.ts";

type Trial = TuneResult["history"][number];

function headlineOf({ metric, best, history }: TuneResult): string | undefined {
  if (best.score === undefined) return undefined;
  const settings = Object.entries(best.settings).flatMap(([step, options]) =>
    Object.entries(options).map(([option, value]) => `${step}.${option} ${value}`),
  );
  const trials = counted(history.at(-1)!.trial, "trial");
  return `the best of ${trials} has ${listed(settings)}, and ${metric} ${brief(best.score)}`;
}

const scoresOf = (trials: readonly Trial[]): Curve["points"] =>
  trials.flatMap(({ trial, score }): Curve["points"] => (score === undefined ? [] : [[trial, score]]));

/** A party without labels has no scores, and so no chart. */
function scoreChart({ metric }: TuneResult, trials: readonly Trial[]): Block | undefined {
  const finished = scoresOf(trials.filter(({ epochs }) => epochs === undefined));
  const stopped = scoresOf(trials.filter(({ epochs }) => epochs !== undefined));
  if (finished.length === 0) return undefined;
  const [, direction] = METRICS[metric];
  const bestOf = direction > 0 ? Math.max : Math.min;
  const bestSoFar: Curve["points"] = finished.map(([trial], at) => [
    trial,
    bestOf(...finished.slice(0, at + 1).map(([, score]) => score)),
  ]);
  const curves: Curve[] = [
    { name: "the best so far", points: bestSoFar, colour: "amber", style: "steps" },
    { name: "trial", points: finished, colour: "blue", style: "points" },
  ];
  if (stopped.length > 0)
    curves.push({ name: "stopped early", points: stopped, colour: "grey", style: "points" });
  return { kind: "curves", caption: `${metric.toUpperCase()} by trial`, xLabel: "trial", curves };
}

function trialTable({ metric, best }: TuneResult, trials: readonly Trial[], withScores: boolean): Block {
  const options = Object.entries(best.settings).flatMap(([step, chosen]) =>
    Object.keys(chosen).map((option) => ({ step, option })),
  );
  const remarkOn = ({ trial, epochs }: Trial): Text => {
    if (trial === best.trial) return badge("best", "good");
    return epochs === undefined ? "" : badge("stopped early", "plain");
  };
  return longTable(
    ["trial", ...options.map(({ step, option }) => `${step} ${option}`), ...(withScores ? [metric] : []), ""],
    trials.map((each) => [
      String(each.trial),
      ...options.map(({ step, option }) => String(each.settings[step][option])),
      ...(withScores ? [fixed(each.score, 4)] : []),
      remarkOn(each),
    ]),
    "trial",
  );
}

export function present(result: TuneResult): View {
  // A trial can be run several times, each with more epochs. Only its last run is shown.
  const trials = [...new Map(result.history.map((run) => [run.trial, run])).values()];
  const chart = scoreChart(result, trials);
  const table = trialTable(result, trials, chart !== undefined);
  return {
    title: "Tuning",
    headline: headlineOf(result),
    blocks: [
      note(`The steps above show trial ${result.best.trial}, the best.`),
      chart ? beside(chart, table) : beside(table),
    ],
  };
}
