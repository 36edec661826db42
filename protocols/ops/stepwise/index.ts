/** Adds or removes features while that pays on held-out rows. README.md has who learns what. */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  FedprepError,
  type Job,
  LIMITS,
  type Move,
  STEP_KEYS,
  afterMove,
  bestMove,
  counted,
  movesFrom,
  partyNames,
  plainName,
  strictObject,
  total,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { onSample, sampleOrderDisclosures } from "../../engine/on-sample.ts";
import type { Op } from "../../engine/op.ts";
import { categoryDisclosure, quantileDisclosure } from "../../primitives/binning/binning.ts";
import { checkMatrixSize, covarianceDisclosure } from "../../primitives/correlation/matrix.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import { classSizeDisclosure, requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { chargeKnownRows } from "../../primitives/leakage/label-figures.ts";
import {
  Elimination,
  type Named,
  eliminationDisclosures,
  judgeOf,
  toJudge,
} from "../../primitives/selection/elimination.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import type { StepwiseResult } from "./result.ts";
import { type Scorer, crossedScorer, linearScorer } from "./scorers.ts";
import { present } from "./view.ts";

/** Its place among the round's moves, or none to stop. */
const MOVE = message("stepwise/move", z.int().min(0).nullable());
const MOST_HELD = 100;

const options = strictObject(
  {
    sample: plainName
      .default("test")
      .describe("The held-out rows: a sample made by `split`, or one of the parties' own."),
    direction: z
      .enum(["forward", "backward"])
      .default("forward")
      .describe("Whether it starts from no column, or from all."),
    at_once: z.int().min(1).max(4).default(1).describe("Adds or removes up to this many columns in a round."),
    scorer: z
      .enum(["linear", "crossed"])
      .default("linear")
      .describe("Least squares on numeric columns, or the label rate in crossed bins."),
    family: z
      .enum(["logistic", "linear"])
      .default("logistic")
      .describe("Whether the label is two classes or, for the `linear` scorer only, a number."),
    bins: z
      .int()
      .min(2)
      .max(20)
      .optional()
      .describe("For `crossed`: each numeric column's quantile bins; 3 by default."),
    min_gain: z.number().min(0).max(1).default(0.001).describe("What each column must add to the score."),
    max_columns: z.int().min(1).max(MOST_HELD).default(MOST_HELD).describe("Keeps at most this many."),
  },
  STEP_KEYS,
)
  .refine(({ scorer, bins }) => scorer === "crossed" || bins === undefined, "bins needs scorer: crossed")
  .refine(
    ({ scorer, family }) => scorer === "linear" || family === "logistic",
    "scorer: crossed needs a label of two classes",
  );

type Options = z.output<typeof options>;

/** Gives the columns that stay, and at a judge the moves. */
async function walk(
  context: Context,
  elimination: Elimination,
  scorer: Scorer,
  chosen: Options,
): Promise<{ held: number[]; path: Move[]; score: number }> {
  const [size, judge] = [total(elimination.counts), judgeOf(context.job)];
  let held = chosen.direction === "forward" ? [] : [...Array(size).keys()];
  if (!scorer.takes(held))
    throw new FedprepError(
      "over-limit",
      `the crossed bins of all ${counted(size, "column")} are too many for the rows`,
      {
        hint: "Go forward, or lower bins, or put a select step first.",
      },
    );
  let [score = 0] = held.length > 0 ? await scorer.score([held]) : [];
  for (const path: Move[] = []; ;) {
    context.node.progress(`round ${path.length + 1}`);
    const options = movesFrom(held, size, chosen).filter((move) => scorer.takes(afterMove(held, move)));
    const scores = await scorer.score(options.map((move) => afterMove(held, move)));
    const moves = options.map((columns, at) => ({ columns, score: scores[at] }));
    let best: Move | undefined;
    if (elimination.judges) best = bestMove(moves, held.length, score, chosen);
    else {
      const place = await context.channel.receive(judge, MOVE);
      if (place !== null && place >= moves.length)
        throw badMessage(judge, "a move that the round does not have");
      best = moves[place ?? -1];
    }
    if (elimination.judges && scorer.together) {
      chargeKnownRows(context, 1);
      for (const peer of context.parties.peers)
        await context.channel.reveal("moves", peer, MOVE, best ? moves.indexOf(best) : null);
    }
    if (best === undefined) return { held, path, score };
    path.push(best);
    [held, score] = [afterMove(held, best.columns), best.score];
  }
}

function figureDisclosures(job: Job, { scorer, family, sample, bins = 3 }: Options): Disclosure[] {
  const [both, everyone] = [`in the table and in sample ${sample}`, partyNames(job)];
  const cells = `the positive and negative rows in each cell of every set of columns that is tried, ${both}, however few`;
  if (job.partition === "horizontal")
    return [
      ...(family === "logistic" ? [classSizeDisclosure(job)] : []),
      ...(scorer === "linear"
        ? [covarianceDisclosure(job, `columns and the label ${both}`)]
        : [
            quantileDisclosure(job, bins),
            categoryDisclosure(job),
            pooledDisclosure(job, "cell-counts", cells),
          ]),
    ];
  if (scorer === "linear")
    return [
      toJudge(
        job,
        "correlations",
        `the correlation of each of those with every other column and the label, ${both}; each is one linear equation in its values`,
      ),
      toJudge(
        job,
        "drift",
        "how far each one's mean and deviation in the sample are from the table's, in units of the table's deviation",
      ),
    ];
  return [
    {
      id: "widths",
      from: everyone,
      to: everyone,
      what: "the number of bins or categories of each of its columns",
    },
    toJudge(
      job,
      "cell-counts",
      `${cells}, without splits or names; where the learner's own part of a cell has few rows, that shows those rows' bins`,
    ),
    {
      id: "moves",
      from: everyone,
      to: everyone.filter((party) => party !== judgeOf(job)),
      what: "which columns each round adds or removes, by party and place",
    },
  ];
}

export const stepwise: Op<typeof options, StepwiseResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples: [
    {
      scorer: "linear",
      at_once: 2,
      columns: ["amount", "twin", "change", "share"],
      after: [{ op: "split" }],
    },
    {
      scorer: "crossed",
      at_once: 2,
      columns: ["amount", "twin", "change", "share"],
      after: [{ op: "split" }],
    },
  ],

  plan(job, chosen, step) {
    const { scorer, family, sample } = chosen;
    requireLabel(job);
    return {
      reads: {
        features: { types: scorer === "linear" ? ["numeric"] : ["numeric", "string"] },
        label: family === "logistic" ? "two-classes" : undefined,
        samples: [sample],
        alignedRows: true,
      },
      writes: { columns: "reshaped" },
      privacy: {
        disclosures: [
          ...sampleOrderDisclosures(job, sample, step),
          ...eliminationDisclosures(job),
          ...figureDisclosures(job, chosen),
        ],
      },
    };
  },

  async run(context, chosen) {
    const sample = await onSample(context, chosen.sample);
    const elimination = await Elimination.open(context, context.data.columns);
    checkMatrixSize(
      total(elimination.counts),
      chosen.direction === "backward" ? MOST_HELD : LIMITS.correlatedColumns - 1,
      ", or put a select step first",
    );
    for (const rows of [context, sample]) elimination.chargeVerdicts(rows);
    const scorer = await (chosen.scorer === "linear"
      ? linearScorer(context, sample, elimination, chosen.family)
      : crossedScorer(context, sample, elimination, chosen.bins ?? 3));
    const found =
      elimination.judges || scorer.together ? await walk(context, elimination, scorer, chosen) : undefined;
    await elimination.drop((running) =>
      running.map((_, column) => (found!.held.includes(column) ? undefined : { reason: "no-gain" })),
    );

    const variables = elimination.ownVerdicts;
    const named = (column: number): Named => {
      const { party, name } = elimination.entries[column];
      return { ...(party && { party }), name };
    };
    const outcome = elimination.judges
      ? {
          path: found!.path.map(({ columns, score }) => ({ columns: columns.map(named), score })),
          score: found!.score,
        }
      : { path: [] };
    return { result: { variables, ...outcome }, rules: dropRules(variables.filter(({ kept }) => !kept)) };
  },
};
