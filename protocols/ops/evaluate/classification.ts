import {
  type Band,
  Classified,
  type Decision,
  LazyOrder,
  type Stretch,
  countBelow,
  logit,
  quantileIndexes,
  rankMeasures,
  sigmoid,
  total,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { chargeOutcomes } from "../../primitives/models/model.ts";
import { orderStatistics } from "../../primitives/quantiles/pooled-quantiles.ts";

const FALSE_POSITIVE_RATES = [0.001, 0.005, 0.01, 0.05, 0.1, 0.2];

export interface ClassificationReport extends Decision, ReturnType<typeof rankMeasures> {
  rows: number;
  positives: number;
  negatives: number;
  threshold: number;
  prediction_vs_actual: { mean_prediction: number; positive_share: number; gap: number };
  equal_frequency: Band[];
  equal_range: Band[];
  false_positive_rates: (Decision & { at_most: number; threshold: number })[];
}

const rising = (values: Iterable<number>): number[] =>
  Array.from(Float64Array.from(values).sort()).filter((value, at, all) => at === 0 || value !== all[at - 1]);

/** `context` is among the parties whose rows are counted together. */
export async function classificationReport(
  context: Context,
  scores: Float64Array,
  outcomes: Float64Array,
  { bins, buckets, threshold }: { bins: number; buckets: number; threshold: number },
): Promise<ClassificationReport> {
  const pooled = isPooled(context.job);

  const wanted = (rows: number): number[] => [
    0,
    rows - 1,
    ...quantileIndexes(rows, bins),
    ...(pooled ? quantileIndexes(rows, buckets) : []),
  ];
  const [{ count: rows, valueAt }] = await orderStatistics(
    context,
    "score-ranks",
    [new LazyOrder(scores)],
    wanted,
  );
  const [lowest, highest] = [valueAt(0), valueAt(rows - 1)];
  const inside = (splits: number[]): number[] =>
    rising(splits).filter((split) => split >= lowest && split < highest);
  const byFrequency = inside(quantileIndexes(rows, bins).map(valueAt));
  const [least, most] = [sigmoid(lowest), sigmoid(highest)];
  const byRange = inside(
    Array.from({ length: bins - 1 }, (_, split) => logit(least + ((most - least) * (split + 1)) / bins)),
  );

  // Alone, every score is an edge. Pooled, the rows between two edges have no known order.
  // The number of edges must not hang on the last bit of a logarithm, so a repeat stays.
  const edges = pooled
    ? [...wanted(rows).map(valueAt), ...byRange, logit(threshold)].sort((left, right) => left - right)
    : rising(scores);
  let counts = new Array<number>(4 * edges.length).fill(0);
  let predicted = edges.map(() => 0);
  for (const [row, score] of scores.entries()) {
    const edge = countBelow(edges, score);
    counts[4 * edge + (score === edges[edge] ? 2 : 0) + outcomes[row]]++;
    predicted[edge] += sigmoid(score);
  }
  if (pooled) {
    const figures = counts.filter((count, at) => at % 2 === 0 && count + counts[at + 1] > 0).length;
    chargeOutcomes(context, "logistic", outcomes, figures, context.parties.peers);
    counts = await context.devices.sumCounts("score-counts", counts);
    predicted = await context.devices.sumReals("score-counts", predicted);
  }
  const stretches = edges.map((high, edge): Stretch => ({
    high,
    below: [counts[4 * edge], counts[4 * edge + 1]],
    at: [counts[4 * edge + 2], counts[4 * edge + 3]],
    predicted: predicted[edge],
  }));

  const classified = new Classified(stretches);
  const { positives, negatives } = classified;
  const [mean_prediction, positive_share] = [total(predicted) / rows, positives / rows];
  return {
    rows,
    positives,
    negatives,
    ...rankMeasures(stretches),
    threshold,
    ...classified.above(logit(threshold)),
    prediction_vs_actual: {
      mean_prediction,
      positive_share,
      gap: Math.abs(mean_prediction - positive_share),
    },
    equal_frequency: classified.bands(byFrequency),
    equal_range: classified.bands(byRange),
    false_positive_rates: FALSE_POSITIVE_RATES.map((rate) => {
      const cut = classified.thresholdFor(rate);
      return { at_most: rate, threshold: sigmoid(cut), ...classified.above(cut) };
    }),
  };
}
