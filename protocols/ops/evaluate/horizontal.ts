/**
 * Evaluation where every party has the whole model and its own rows.
 *
 * Who learns what: for a logistic model, all parties learn the exact scores at the edges of the buckets. They also
 * learn the positive rows, the negative rows and the sum of the probabilities, at each edge and between edges. For
 * a linear model they learn sums of the errors, their histogram, and the two most extreme errors.
 *
 * Weaknesses: the row at an edge is often alone there, so its label and score are shown, though not its party or
 * id. With two parties, each sum shows one party the other's own figures.
 *
 * Flow, for a logistic model (regression.ts has the linear one):
 * 1. Each party scores its own rows.
 * 2. The parties find the pooled quantiles of the scores, which become the edges.
 * 3. Secure sums count each class at and between the edges. Every party computes the figures from those counts.
 */
import { type Disclosure, type Job, LazyOrder, type Model, logit, quantileIndexes } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { classSizeDisclosure } from "../../primitives/label-counts/label-counts.ts";
import { type Family, chargeOutcomes, readOutcomes } from "../../primitives/models/model.ts";
import { partialScores } from "../../primitives/models/scores.ts";
import { orderStatistics } from "../../primitives/quantiles/pooled-quantiles.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import {
  type ClassificationReport,
  bandRanks,
  bandsOf,
  classificationReport,
  countAtEdges,
  exactClassification,
} from "./classification.ts";
import type { Options } from "./options.ts";
import { regressionReport } from "./regression.ts";
import type { Report } from "./result.ts";

export function horizontalDisclosures(job: Job, family: Family, { buckets }: Options): Disclosure[] {
  if (family === "linear")
    return [
      pooledDisclosure(
        job,
        "residuals",
        "the label's mean and variance, sums of the errors, their histogram, and the two most extreme errors with the row counts probed around them",
      ),
    ];
  return [
    classSizeDisclosure(job),
    pooledDisclosure(
      job,
      "score-ranks",
      `the exact scores at ${buckets} quantiles and at both ends, and the row counts probed around them, which in a small table show roughly what most scores are`,
    ),
    pooledDisclosure(
      job,
      "score-counts",
      "the positive and negative rows at each of those scores and between them, and the sum of their probabilities, which are often a single row's label and score",
    ),
  ];
}

/** Every party has the same role. */
export async function evaluateHorizontal(context: Context, model: Model, chosen: Options): Promise<Report> {
  const scores = await partialScores(context, model, context.data.table.columns);
  const outcomes = await readOutcomes(context, model.family);
  if (model.family === "linear") return regressionReport(context, scores, outcomes, chosen.bins);
  return (isPooled(context.job) ? pooledClassification : exactClassification)(
    context,
    scores,
    outcomes,
    chosen,
  );
}

/** The rows between two edges have no known order, so the AUC and KS come with a bound on their error. */
async function pooledClassification(
  context: Context,
  scores: Float64Array,
  outcomes: Float64Array,
  { bins, buckets, threshold }: Options,
): Promise<ClassificationReport> {
  const { devices, parties } = context;
  const wanted = (rows: number): number[] => [...bandRanks(rows, bins), ...quantileIndexes(rows, buckets)];
  const [{ count: rows, valueAt }] = await orderStatistics(
    context,
    "score-ranks",
    [new LazyOrder(scores)],
    wanted,
  );
  const bands = bandsOf(rows, valueAt, bins);

  // Repeated edges are kept, so that the number of edges does not depend on the last bit of a logarithm.
  const edges = [...wanted(rows).map(valueAt), ...bands.byRange, logit(threshold)].sort(
    (left, right) => left - right,
  );
  const own = countAtEdges(edges, scores, outcomes);
  // Each group of rows that is not empty, at an edge or below it, gives one figure about the labels.
  const figures = own.counts.filter((count, at) => at % 2 === 0 && count + own.counts[at + 1] > 0).length;
  chargeOutcomes(context, "logistic", outcomes, figures, parties.peers);
  const counts = await devices.sumCounts("score-counts", own.counts);
  const predicted = await devices.sumReals("score-counts", own.predicted);
  return classificationReport({ edges, counts, predicted }, bands, threshold);
}
