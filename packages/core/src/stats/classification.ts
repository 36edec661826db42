/** Metrics of a binary classifier, computed from counts of rows in intervals of log-odds. */
import { total } from "../binning/bins.ts";

export const sigmoid = (score: number): number => 1 / (1 + Math.exp(-score));
export const logit = (probability: number): number => Math.log(probability) - Math.log1p(-probability);
/** ln(1 + e^score), without overflow. */
export const softplus = (score: number): number =>
  Math.max(score, 0) + Math.log1p(Math.exp(-Math.abs(score)));

/** An interval of scores: those above the previous interval's `high`, up to and including this one's. */
export interface Stretch {
  high: number;
  /** The negative and positive rows that score below `high`. Their order within the interval is not known. */
  below: [number, number];
  /** The negative and positive rows that score exactly `high`. */
  at: [number, number];
  /** The sum of the rows' predicted probabilities. */
  predicted: number;
}

const negativesIn = ({ below, at }: Stretch): number => below[0] + at[0];
const positivesIn = ({ below, at }: Stretch): number => below[1] + at[1];
const ratio = (part: number, whole: number): number | null => (whole === 0 ? null : part / whole);

/** Computes AUC and KS. Each `_error` bounds the difference from the value that exact scores would give. */
export function rankMeasures(stretches: readonly Stretch[]): {
  auc: number;
  ks: number;
  auc_error: number;
  ks_error: number;
} {
  const [allNegatives, allPositives] = [total(stretches.map(negativesIn)), total(stretches.map(positivesIn))];
  let [negatives, positives, pairs, unordered, ks, mostKs] = [0, 0, 0, 0, 0, 0];
  for (const { below, at } of stretches) {
    const gap = negatives / allNegatives - positives / allPositives;
    mostKs = Math.max(
      mostKs,
      Math.abs(gap + below[0] / allNegatives),
      Math.abs(gap - below[1] / allPositives),
    );
    unordered += below[0] * below[1];
    for (const [moreNegatives, morePositives] of [below, at]) {
      pairs += morePositives * (negatives + moreNegatives / 2);
      [negatives, positives] = [negatives + moreNegatives, positives + morePositives];
      ks = Math.max(ks, Math.abs(negatives / allNegatives - positives / allPositives));
    }
  }
  const allPairs = allNegatives * allPositives;
  return {
    auc: pairs / allPairs,
    ks,
    auc_error: unordered / 2 / allPairs,
    ks_error: Math.max(0, mostKs - ks),
  };
}

/**
 * The metrics of classifying the rows above a threshold as positive. `precision` is `null` if no row is above
 * it.
 */
export interface Decision {
  precision: number | null;
  recall: number;
  false_positive_rate: number;
  f1: number;
}

export interface Band extends Decision {
  /**
   * The band holds the probabilities above `from`, up to `to`. Its `Decision` is for a threshold at `from`.
   */
  from: number;
  to: number;
  rows: number;
  positives: number;
  positive_share: number | null;
  mean_prediction: number | null;
  lift: number | null;
}

export class Classified {
  readonly positives: number;
  readonly negatives: number;
  readonly #stretches: readonly Stretch[];

  /** The intervals must be in ascending order, and no threshold passed to a method may fall inside one. */
  constructor(stretches: readonly Stretch[]) {
    this.#stretches = stretches;
    [this.negatives, this.positives] = [total(stretches.map(negativesIn)), total(stretches.map(positivesIn))];
  }

  above(threshold: number): Decision {
    const { negatives, positives } = this.#between(threshold, Infinity);
    return {
      precision: ratio(positives, positives + negatives),
      recall: positives / this.positives,
      false_positive_rate: negatives / this.negatives,
      f1: (2 * positives) / (positives + negatives + this.positives),
    };
  }

  /** The lowest threshold whose false-positive rate is at most `rate`. */
  thresholdFor(rate: number): number {
    let negatives = 0;
    return this.#stretches.findLast((stretch) => (negatives += negativesIn(stretch)) > rate * this.negatives)!
      .high;
  }

  /** Divides the rows into bands at `splits`, with the highest probabilities first. */
  bands(splits: readonly number[]): Band[] {
    const edges = [-Infinity, ...splits, Infinity];
    const baseRate = this.positives / (this.positives + this.negatives);
    return edges
      .slice(1)
      .map((high, band): Band => {
        const { negatives, positives, predicted } = this.#between(edges[band], high);
        const rows = negatives + positives;
        const shares = {
          positive_share: ratio(positives, rows),
          mean_prediction: ratio(predicted, rows),
          lift: ratio(positives / baseRate, rows),
        };
        return {
          from: sigmoid(edges[band]),
          to: sigmoid(high),
          rows,
          positives,
          ...shares,
          ...this.above(edges[band]),
        };
      })
      .reverse();
  }

  #between(low: number, high: number): { negatives: number; positives: number; predicted: number } {
    const inside = this.#stretches.filter((stretch) => stretch.high > low && stretch.high <= high);
    return {
      negatives: total(inside.map(negativesIn)),
      positives: total(inside.map(positivesIn)),
      predicted: total(inside.map(({ predicted }) => predicted)),
    };
  }
}
