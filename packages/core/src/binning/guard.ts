/**
 * The guard `min_class_rows`: it pools bins until each pool has enough rows of both classes. A bin or pool
 * that has too few is called weak.
 *
 * A column's owner sees the pools, so the way they are chosen must not reveal the labels that they hide. A
 * bin's partner is therefore chosen by size, never by label rate, and bins too small to pass with any labels
 * are pooled first, by size alone. The labels then decide only whether a set of at least twice
 * `min_class_rows` rows is weak. This covers only the pooling: a method that used the labels to choose the
 * bins, as ChiMerge does, has disclosures of its own.
 */
import { type BinCounts, total } from "./bins.ts";

export interface Pool {
  /** The pool's bins in ascending order, so the else bin is last. */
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

/** Replaces `members` by one pool, at the position of the first of them. */
function merged(pools: readonly Pool[], members: readonly Pool[]): Pool[] {
  const leaving = new Set(members);
  const first = pools.find((pool) => leaving.has(pool));
  return pools.flatMap((pool) => (pool === first ? join(members) : leaving.has(pool) ? [] : pool));
}

/** Puts the weak categories into one pool. If that is still weak, the smallest other pool joins it. */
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
 * Puts every non-empty bin into exactly one pool. If the whole column is weak, there is only one pool.
 * `rarerRows` counts a pool's rows of the rarer class; override it for a label that is not binary.
 */
export function poolWeakBins(
  { totals, positives }: BinCounts,
  ordered: boolean,
  minClassRows: number,
  rarerRows = (pool: Pool): number => Math.min(pool.positives, pool.rows - pool.positives),
): Pool[] {
  const tooSmall = (pool: Pool): boolean => pool.rows < 2 * minClassRows;
  const lacksOneClass = (pool: Pool): boolean => rarerRows(pool) < minClassRows;
  let pools = totals.flatMap((rows, bin): Pool[] =>
    rows === 0 ? [] : [{ bins: [bin], rows, positives: positives[bin] }],
  );
  for (const isWeak of [tooSmall, lacksOneClass]) {
    pools = ordered ? poolIntervals(pools, isWeak, totals.length - 1) : poolCategories(pools, isWeak);
  }
  return pools;
}
