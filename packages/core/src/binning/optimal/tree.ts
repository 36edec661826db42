import { type Floors, Runs, type Tallies, beats } from "./runs.ts";

export type Criterion = "gini" | "entropy";

const entropy = (rate: number): number =>
  rate <= 0 || rate >= 1 ? 0 : -rate * Math.log(rate) - (1 - rate) * Math.log1p(-rate);

/**
 * How much a split reduces the impurity. For a label of 0 and 1, Gini impurity is twice the squared error, so
 * its formula works for any numeric label.
 */
const GAINS: Record<Criterion, (runs: Runs, start: number, split: number, end: number) => number> = {
  gini: (runs, start, split, end) =>
    ((runs.rows(start, split) * runs.rows(split, end)) / runs.rows(start, end)) *
    (runs.rate(start, split) - runs.rate(split, end)) ** 2,
  entropy: (runs, start, split, end) =>
    runs.rows(start, end) * entropy(runs.rate(start, end)) -
    runs.rows(start, split) * entropy(runs.rate(start, split)) -
    runs.rows(split, end) * entropy(runs.rate(split, end)),
};

/**
 * Returns the positions of a decision tree's splits. The tree grows best-first, taking the leftmost split on
 * a tie.
 */
export function treeCuts(tallies: Tallies, floors: Floors, criterion: Criterion): number[] {
  const runs = new Runs(tallies);
  const edges = [0, runs.size];
  while (edges.length <= floors.bins) {
    let best = { gain: 0, leaf: -1, split: 0 };
    for (let leaf = 1; leaf < edges.length; leaf++) {
      const [start, end] = [edges[leaf - 1], edges[leaf]];
      for (let split = start + 1; split < end; split++) {
        if (!runs.meets(floors, start, split) || !runs.meets(floors, split, end)) continue;
        const [left, right] = [runs.rate(start, split), runs.rate(split, end)];
        const gain = GAINS[criterion](runs, start, split, end);
        if ((beats(left, right) || beats(right, left)) && beats(gain, best.gain))
          best = { gain, leaf, split };
      }
    }
    if (best.leaf < 0) break;
    edges.splice(best.leaf, 0, best.split);
  }
  return edges.slice(1, -1).map((edge) => edge - 1);
}
