/**
 * Shared code of the optimal binning methods. They merge runs of neighbouring bins, and ignore the else bin.
 */
import { total } from "../bins.ts";

/** For each bin in order, its rows and the sum of their labels. */
export interface Tallies {
  totals: readonly number[];
  positives: readonly number[];
}

export interface Floors {
  /** The most bins that may be left. */
  bins: number;
  /** The fewest rows that a merged bin may have. `classRows` is the fewest of each class. */
  rows: number;
  classRows: number;
}

export class Runs {
  readonly size: number;
  readonly #rows = [0];
  readonly #positives = [0];

  constructor({ totals, positives }: Tallies) {
    this.size = totals.length;
    for (const [bin, rows] of totals.entries()) {
      this.#rows.push(this.#rows[bin] + rows);
      this.#positives.push(this.#positives[bin] + positives[bin]);
    }
  }

  /**
   * The rows in the bins from `start` up to, but not including, `end`. The other methods take the same range.
   */
  rows(start = 0, end = this.size): number {
    return this.#rows[end] - this.#rows[start];
  }

  positives(start = 0, end = this.size): number {
    return this.#positives[end] - this.#positives[start];
  }

  rate(start = 0, end = this.size): number {
    return this.positives(start, end) / this.rows(start, end);
  }

  meets({ rows, classRows }: Floors, start: number, end: number): boolean {
    const all = this.rows(start, end);
    const positives = this.positives(start, end);
    return all >= Math.max(rows, 1) && (classRows === 0 || Math.min(positives, all - positives) >= classRows);
  }
}

/**
 * The fewest rows that make up `share` of the total. The tolerance keeps 0.07 of 100 at 7 despite rounding.
 */
export const rowsForShare = (share: number, totals: readonly number[]): number =>
  Math.ceil(share * total(totals) * (1 - 1e-15));

/** Whether `figure` exceeds `best` by more than rounding error. */
export const beats = (figure: number, best: number): boolean => figure > best + 1e-12 * Math.abs(best);
