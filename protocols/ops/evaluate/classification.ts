/** The figures of a logistic model, computed from the number of rows of each class at and between some scores. */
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
import { orderStatistics } from "../../primitives/quantiles/pooled-quantiles.ts";
import type { Options } from "./options.ts";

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

const sortedDistinct = (values: Iterable<number>): number[] =>
  Array.from(Float64Array.from(values).sort()).filter((value, at, all) => at === 0 || value !== all[at - 1]);

/** The scores at which the report's two tables split the rows into bands. */
interface Bands {
  rows: number;
  byFrequency: number[];
  byRange: number[];
}

/** Rows counted by score. */
interface EdgeCounts {
  /** Scores, in ascending order. */
  edges: number[];
  /** Four for each edge: the negative and positive rows between it and the previous edge, then those exactly at it. */
  counts: number[];
  /** For each edge, the sum of the probabilities of those rows. */
  predicted: number[];
}

/** The ranks of the scores that `bandsOf` reads. */
export const bandRanks = (rows: number, bins: number): number[] => [
  0,
  rows - 1,
  ...quantileIndexes(rows, bins),
];

/** `valueAt` gives the score at a rank. */
export function bandsOf(rows: number, valueAt: (rank: number) => number, bins: number): Bands {
  const [lowest, highest] = [valueAt(0), valueAt(rows - 1)];
  const inside = (splits: number[]): number[] =>
    sortedDistinct(splits).filter((split) => split >= lowest && split < highest);
  const byFrequency = inside(quantileIndexes(rows, bins).map(valueAt));
  const [least, most] = [sigmoid(lowest), sigmoid(highest)];
  const byRange = inside(
    Array.from({ length: bins - 1 }, (_, split) => logit(least + ((most - least) * (split + 1)) / bins)),
  );
  return { rows, byFrequency, byRange };
}

/** Counts this party's rows. No score may be above the last edge. */
export function countAtEdges(edges: number[], scores: Float64Array, outcomes: Float64Array): EdgeCounts {
  const counts = new Array<number>(4 * edges.length).fill(0);
  const predicted = edges.map(() => 0);
  for (const [row, score] of scores.entries()) {
    const edge = countBelow(edges, score);
    counts[4 * edge + (score === edges[edge] ? 2 : 0) + outcomes[row]]++;
    predicted[edge] += sigmoid(score);
  }
  return { edges, counts, predicted };
}

export function classificationReport(
  { edges, counts, predicted }: EdgeCounts,
  { rows, byFrequency, byRange }: Bands,
  threshold: number,
): ClassificationReport {
  const stretches = edges.map((high, edge): Stretch => ({
    high,
    below: [counts[4 * edge], counts[4 * edge + 1]],
    at: [counts[4 * edge + 2], counts[4 * edge + 3]],
    predicted: predicted[edge],
  }));

  const classified = new Classified(stretches);
  const { positives, negatives } = classified;
  const mean_prediction = total(predicted) / rows;
  const positive_share = positives / rows;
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

/** The report at a party that has all the rows. Every score is an edge, so the figures are exact. */
export async function exactClassification(
  alone: Context,
  scores: Float64Array,
  outcomes: Float64Array,
  { bins, threshold }: Options,
): Promise<ClassificationReport> {
  const wanted = (rows: number): number[] => bandRanks(rows, bins);
  const [{ count: rows, valueAt }] = await orderStatistics(
    alone,
    "score-ranks",
    [new LazyOrder(scores)],
    wanted,
  );
  const bands = bandsOf(rows, valueAt, bins);
  return classificationReport(countAtEdges(sortedDistinct(scores), scores, outcomes), bands, threshold);
}
