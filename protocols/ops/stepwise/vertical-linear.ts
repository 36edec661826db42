/**
 * Gives the label holder of a vertical job what the `linear` scorer needs. The parties compute the correlation
 * matrices of the table and the sample under secret sharing. Each feature holder then sends the drift of its columns.
 */
import { badMessage, message } from "@fedprep/channel";
import { LIMITS, standardise, total } from "@fedprep/core";
import { z } from "zod";
import { mapPausing } from "../../engine/pausing.ts";
import { correlateAcross } from "../../primitives/correlation/across-parties.ts";
import { guardEquations } from "../../primitives/correlation/equations.ts";
import { completeValues } from "../../primitives/correlation/matrix.ts";
import { readOutcomes } from "../../primitives/models/model.ts";
import { collectAtJudge, judgeOf } from "../../primitives/selection/judge.ts";
import { type Summaries, linearScorer, summariseBoth } from "./linear-scorer.ts";
import type { Scorer, Search } from "./search.ts";

const DRIFT = message(
  "stepwise/drift",
  z.array(z.tuple([z.number(), z.number().min(0)])).max(LIMITS.columns),
);

/** Gives each party's number of columns in the matrices, where the label is its holder's last column. */
function countsWithLabel({ context, elimination }: Search): number[] {
  const seat = context.parties.all.indexOf(judgeOf(context.job));
  return elimination.counts.with(seat, elimination.counts[seat] + 1);
}

/** Computes the correlation matrices of the table and the sample, and opens them to the label holder. */
function summariseUnderSharing(search: Search): Promise<Summaries> {
  const counts = countsWithLabel(search);
  return summariseBoth(search, async (context, columns) => {
    const label = context.data.table.label && (await readOutcomes(context, search.chosen.family));
    const mine = await completeValues(context, columns);
    if (label) mine.push(label);
    else guardEquations(context, columns, total(counts) + 1);
    const spreads = await mapPausing(context, mine, (values) => {
      const { mean, length } = standardise(values, 1);
      return { mean, deviation: length / Math.sqrt(values.length) };
    });
    const learners = [judgeOf(context.job)];
    return {
      spreads,
      correlations: await correlateAcross(context, "correlations", { mine, counts, learners }),
    };
  });
}

/** At the label holder: gets the two matrices, and then the drift of every party's columns. */
export async function receiveLinearScorer(search: Search): Promise<Scorer> {
  const { context } = search;
  const { me, all } = context.parties;
  const counts = countsWithLabel(search);
  const summaries = await summariseUnderSharing(search);
  const drifts = await collectAtJudge(context, DRIFT, summaries.drifts);
  const wrong = drifts.findIndex(({ length }, seat) => length !== counts[seat]);
  if (wrong >= 0) throw badMessage(all[wrong], "figures that do not fit its columns");
  const label = total(counts.slice(0, all.indexOf(me) + 1)) - 1;
  return linearScorer(context, summaries, drifts.flat(), label);
}

/** At a feature holder: takes part in computing the two matrices, and then sends the drift of its columns. */
export async function serveLinearScorer(search: Search): Promise<void> {
  const { job, channel } = search.context;
  const { drifts } = await summariseUnderSharing(search);
  await channel.reveal("drift", judgeOf(job), DRIFT, drifts);
}
