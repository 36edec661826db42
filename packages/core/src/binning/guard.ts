/**
 * `min_class_rows`: pools bins until each pool has enough rows of both classes.
 *
 * A column's owner sees the pools, so the way they are chosen must not betray the labels that they
 * hide. Hence a partner is chosen by size, never by label rate, and bins too small to pass with any
 * labels are pooled first, on their sizes alone. Labels then decide only whether a set of at least
 * twice `min_class_rows` rows is weak. That holds of the bins given here: a method that chose them
 * by their labels, as ChiMerge does, has disclosures of its own.
 */
import { type BinCounts, total } from "./bins.ts";

export interface Pool {
  /** Rising, so the else bin is last. */
  bins: number[];
  rows: number;
  positives: number;
}

function join(pools: readonly Pool[]): Pool {
  return {
    bins: pools.flatMap((pool) => pool.bins).sort((left, right) => left - right),
    rows: total(pools.map((pool) => pool.rows)),
    positives: total(pools.map((pool) => pool.positives)),
  };
}

function smallest(pools: readonly Pool[]): Pool {
  return pools.reduce((best, pool) => (pool.rows < best.rows ? pool : best));
}

/** The pool that `members` make stands where the first of them stood. */
function merged(pools: readonly Pool[], members: readonly Pool[]): Pool[] {
  const leaving = new Set(members);
  const first = pools.find((pool) => leaving.has(pool));
  return pools.flatMap((pool) => (pool === first ? join(members) : leaving.has(pool) ? [] : pool));
}

/** Weak categories go into one pool, which takes in the smallest other if it is still weak. */
function poolCategories(pools: Pool[], isWeak: (pool: Pool) => boolean): Pool[] {
  const weak = pools.filter(isWeak);
  if (weak.length === 0) return pools;
  if (weak.length < pools.length && isWeak(join(weak)))
    weak.push(smallest(pools.filter((pool) => !isWeak(pool))));
  return merged(pools, weak);
}

/** The smallest weak interval joins its smaller neighbour. The else bin may join any interval. */
function poolIntervals(start: Pool[], isWeak: (pool: Pool) => boolean, elseBin: number): Pool[] {
  let pools = start;
  while (pools.length > 1 && pools.some(isWeak)) {
    const weak = smallest(pools.filter(isWeak));
    const intervals = pools.filter((pool) => pool.bins[0] !== elseBin);
    const position = intervals.indexOf(weak);
    const partners =
      position < 0 || intervals.length === 1
        ? pools.filter((pool) => pool !== weak)
        : intervals.filter((_, other) => Math.abs(other - position) === 1);
    pools = merged(pools, [weak, smallest(partners)]);
  }
  return pools;
}

/**
 * Every non-empty bin is in one pool. If the whole column is weak, that is the only pool. `rarerRows` is for a
 * label that has no two classes.
 */
export function poolWeakBins(
  { totals, positives }: BinCounts,
  ordered: boolean,
  minClassRows: number,
  rarerRows = (pool: Pool): number => Math.min(pool.positives, pool.rows - pool.positives),
): Pool[] {
  const tooSmall = (pool: Pool): boolean => pool.rows < 2 * minClassRows;
  const lopsided = (pool: Pool): boolean => rarerRows(pool) < minClassRows;
  let pools = totals.flatMap((rows, bin): Pool[] =>
    rows === 0 ? [] : [{ bins: [bin], rows, positives: positives[bin] }],
  );
  for (const isWeak of [tooSmall, lopsided]) {
    pools = ordered ? poolIntervals(pools, isWeak, totals.length - 1) : poolCategories(pools, isWeak);
  }
  return pools;
}
