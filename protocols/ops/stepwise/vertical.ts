/**
 * `stepwise` where the parties hold different columns.
 *
 * Who learns what: the label holder learns the names of all columns. With the `linear` scorer it learns their
 * correlation matrices in the table and in the sample, and how far their means and deviations differ between the two.
 * With `crossed` it learns the label counts in every cell of every set that is tried, and all parties learn each
 * column's number of bins and each round's move. Every party learns which of its own columns are dropped.
 *
 * Weaknesses: each correlation is a linear equation in a column's values. If few rows share a combination of the label
 * holder's own bins and label, the cell counts show which of the other parties' bins those rows are in.
 *
 * Flow: with `linear`, the label holder gets both matrices, as vertical-linear.ts describes, and searches alone.
 * With `crossed`, they count cells together in each round, as vertical-cells.ts describes, and the label holder
 * announces the move. Last, it tells each party which of that party's columns are dropped.
 */
import { badMessage, message } from "@fedprep/channel";
import { type Disclosure, type Job, LIMITS, bestMove, partyNames } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import { sampleOrderDisclosures } from "../../engine/on-sample.ts";
import type { Outcome } from "../../engine/op.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { StepInfo } from "../../engine/step-plan.ts";
import { chargeKnownRows } from "../../primitives/leakage/label-figures.ts";
import { eliminationDisclosures, judgeOf, toJudge } from "../../primitives/selection/judge.ts";
import { binOwnColumns, countOwnCells, crossedScorer, crossingOf, sizesOf } from "./crossed-scorer.ts";
import { linearScorerOfOwnColumns } from "./linear-scorer.ts";
import type { StepwiseOptions } from "./options.ts";
import type { StepwiseResult } from "./result.ts";
import {
  type Scorer,
  type Search,
  type SearchOutcome,
  finishSearch,
  runRounds,
  startSearch,
} from "./search.ts";
import { type JointCrossing, countJointCells } from "./vertical-cells.ts";
import { receiveLinearScorer, serveLinearScorer } from "./vertical-linear.ts";
import { describeCellCounts, inBoth } from "./wording.ts";

const binCount = z
  .int()
  .min(1)
  .max(LIMITS.categories + 1);
const SIZES = message("stepwise/sizes", z.array(binCount).max(LIMITS.columns));
/** The index of the chosen move among the round's moves, or `null` to stop. */
const MOVE = message("stepwise/move", z.int().min(0).nullable());

export async function runVertical(
  context: Context,
  chosen: StepwiseOptions,
): Promise<Outcome<StepwiseResult>> {
  const search = await startSearch(context, chosen);
  if (context.parties.peers.length === 0) return finishSearch(search, await atOnlyParty(search));
  if (search.elimination.isJudge) return finishSearch(search, await atLabelHolder(search));
  await atFeatureHolder(search);
  return finishSearch(search);
}

async function atLabelHolder(search: Search): Promise<SearchOutcome> {
  const { context, sample, elimination, chosen } = search;
  elimination.chargeVerdicts(context);
  elimination.chargeVerdicts(sample);
  if (chosen.scorer === "linear") return runRounds(search, await receiveLinearScorer(search));

  return runRounds(search, await jointCrossedScorer(search), async (moves, held, score) => {
    const best = bestMove(moves, held, score, chosen);
    chargeKnownRows(context, 1);
    for (const peer of context.parties.peers)
      await context.channel.reveal("moves", peer, MOVE, best ? moves.indexOf(best) : null);
    return best;
  });
}

async function atFeatureHolder(search: Search): Promise<void> {
  const { job, channel } = search.context;
  const labelHolder = judgeOf(job);
  if (search.chosen.scorer === "linear") return serveLinearScorer(search);

  await runRounds(search, await jointCrossedScorer(search), async (moves) => {
    const index = await channel.receive(labelHolder, MOVE);
    if (index === null) return undefined;
    if (index >= moves.length) throw badMessage(labelHolder, "a move that the round does not have");
    return moves[index];
  });
}

/** A party that is alone in the job holds every column and the label, so it searches locally. */
async function atOnlyParty(search: Search): Promise<SearchOutcome> {
  if (search.chosen.scorer === "linear") return runRounds(search, await linearScorerOfOwnColumns(search));
  const own = await binOwnColumns(search);
  const crossing = crossingOf(own, sizesOf(own, own.elseRows));
  const scorer = crossedScorer(crossing, own.tableRows, (sets) =>
    mapPausing(search.context, sets, (set) => countOwnCells(crossing, set)),
  );
  return runRounds(search, scorer);
}

/** Each party bins its columns and announces their numbers of bins. All parties must then call `score` together. */
async function jointCrossedScorer(search: Search): Promise<Scorer> {
  const { context, sample, elimination } = search;
  const { me, all } = context.parties;
  const own = await binOwnColumns(search);
  const sizes = await announce(context, "widths", SIZES, sizesOf(own, own.elseRows));
  const wrong = sizes.findIndex(({ length }, seat) => length !== elimination.counts[seat]);
  if (wrong >= 0) throw badMessage(all[wrong], "bins that do not fit its columns");

  const owners = sizes.flatMap((list, seat) => list.map(() => all[seat]));
  let equations = 0;
  const crossing: JointCrossing = {
    ...crossingOf(own, sizes.flat(), owners.indexOf(me)),
    owners,
    guard(more) {
      equations += more;
      for (const { safeguards, data } of [context, sample])
        safeguards?.checkEquations(equations, data.table.sourceRows.length);
    },
  };
  return crossedScorer(crossing, own.tableRows, (sets) => countJointCells(context, crossing, sets));
}

export function verticalDisclosures(
  job: Job,
  { scorer, sample }: StepwiseOptions,
  step: StepInfo,
): Disclosure[] {
  const everyone = partyNames(job);
  const common = [...sampleOrderDisclosures(job, sample, step), ...eliminationDisclosures(job)];
  if (scorer === "linear")
    return [
      ...common,
      toJudge(
        job,
        "correlations",
        `the correlation of each of its columns with every other column and the label, ${inBoth(sample)}; each correlation is one linear equation in the column's values`,
      ),
      toJudge(
        job,
        "drift",
        "how far each column's mean and deviation in the sample are from the table's, in units of the table's deviation",
      ),
    ];
  return [
    ...common,
    {
      id: "widths",
      from: everyone,
      to: everyone,
      what: "the number of bins or categories of each of its columns",
    },
    toJudge(
      job,
      "cell-counts",
      `${describeCellCounts(sample)}, without splits or names; if few rows share a combination of the learner's own bins, this shows which of the other parties' bins those rows are in`,
    ),
    {
      id: "moves",
      from: everyone,
      to: everyone.filter((party) => party !== judgeOf(job)),
      what: "which columns each round adds or removes, given by their owner and their position among its columns",
    },
  ];
}
