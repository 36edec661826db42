/** A mergeable quantile sketch: a few of a column's values, with a bound on the error of every rank. */
import { countBelow } from "./quantiles.ts";

const LEAST_BLOCK = 1 << 16;

export class QuantileSummary {
  /** The kept values, in ascending order. */
  readonly values: readonly number[];
  /** For each kept value, a lower bound on the number of rows at or below it. */
  readonly #ranks: readonly number[];
  /** The true number of rows below any bound is at most this much more than `countBelow` gives. */
  readonly slack: number;

  constructor(values: readonly number[] = [], ranks: readonly number[] = [], slack = 0) {
    this.values = values;
    this.#ranks = ranks;
    this.slack = slack;
  }

  /**
   * Summarises a column, sorting one block at a time. `slack` is at most `error` times the number of
   * non-missing values.
   */
  static of(values: Float64Array, error: number): QuantileSummary {
    const size = Math.max(LEAST_BLOCK, Math.ceil(32 / error));
    let parts: QuantileSummary[] = [];
    for (let start = 0; start < values.length; start += size) {
      const block = values
        .subarray(start, start + size)
        .filter((value) => !Number.isNaN(value))
        .sort();
      parts.push(QuantileSummary.#thinned(block, (at) => at + 1, 0, error / 2));
    }
    while (parts.length > 1)
      parts = parts.flatMap((part, at) => (at % 2 ? [] : part.merge(parts[at + 1] ?? new QuantileSummary())));
    const [all = new QuantileSummary()] = parts;
    return QuantileSummary.#thinned(all.values, (at) => all.#ranks[at], all.slack, error / 2);
  }

  /** Keeps both ends, and between them leaves out runs of at most `share` of the rows. */
  static #thinned(
    values: ArrayLike<number>,
    rankAt: (at: number) => number,
    slack: number,
    share: number,
  ): QuantileSummary {
    const gap = values.length === 0 ? 0 : Math.floor(share * rankAt(values.length - 1));
    const [kept, ranks]: number[][] = [[], []];
    for (let at = 0; at < values.length; at++) {
      if (at > 0 && at < values.length - 1 && rankAt(at) - ranks.at(-1)! <= gap) continue;
      kept.push(values[at] + 0);
      ranks.push(rankAt(at));
    }
    return new QuantileSummary(kept, ranks, slack + gap);
  }

  get count(): number {
    return this.#ranks.at(-1) ?? 0;
  }

  countBelow(bound: number): number {
    return this.#ranks[countBelow(this.values, bound) - 1] ?? 0;
  }

  merge(other: QuantileSummary): QuantileSummary {
    const [values, ranks]: number[][] = [[], []];
    for (let [mine, theirs] = [0, 0]; mine + theirs < this.values.length + other.values.length;) {
      const isMine = theirs === other.values.length || this.values[mine] <= other.values[theirs];
      values.push(isMine ? this.values[mine++] : other.values[theirs++]);
      ranks.push((this.#ranks[mine - 1] ?? 0) + (other.#ranks[theirs - 1] ?? 0));
    }
    return new QuantileSummary(values, ranks, this.slack + other.slack);
  }
}
