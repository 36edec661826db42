/** Ways to propose the next point of a grid. Their randomness is seeded, and guards no secret. */
import { total } from "../../binning/bins.ts";

export interface Axis {
  size: number;
  /** Whether neighbouring values are likely to score similarly. */
  ordered: boolean;
}

/** A point of the grid, as an index on each axis. */
export type Choice = number[];

type Chance = () => number;
/** Proposes the next point. `past` is in the order tried, and a higher `merit` is better. */
type Searcher = (
  axes: readonly Axis[],
  past: readonly { choice: Choice; merit: number }[],
  chance: Chance,
) => Choice;

/** A seeded generator of numbers in [0, 1): a Weyl sequence passed through MurmurHash3's finaliser. */
export function seededChance(seed: number): Chance {
  let state = seed | 0;
  return () => {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

function draw(weights: readonly number[], chance: Chance): number {
  let left = chance() * total(weights);
  return Math.max(
    0,
    weights.findIndex((weight) => (left -= weight) < 0),
  );
}

const normalised = (weights: number[]): number[] => {
  const sum = total(weights);
  return weights.map((weight) => weight / sum);
};

/** The smoothing weights that a trial at `place` gives to each value of an axis. They add up to 1. */
function kernel({ size, ordered }: Axis, place: number, trials: number): number[] {
  const width = Math.max(0.5, size / (4 * Math.sqrt(trials)));
  return normalised(
    Array.from({ length: size }, (_, at) =>
      ordered ? Math.exp(-(((at - place) / width) ** 2) / 2) : Number(at === place),
    ),
  );
}

const random: Searcher = (axes, _, chance) => axes.map(({ size }) => Math.floor(chance() * size));

const [RANDOM_TRIALS, GOOD_SHARE, CANDIDATES] = [6, 0.25, 24];

/**
 * The tree-structured Parzen estimator. It draws candidates from the density of the good trials, and takes
 * the one with the highest ratio of that density to the density of the other trials.
 */
const tpe: Searcher = (axes, past, chance) => {
  if (past.length < RANDOM_TRIALS) return random(axes, past, chance);
  const ranked = past.toSorted((one, other) => other.merit - one.merit).map(({ choice }) => choice);
  const cut = Math.ceil(GOOD_SHARE * past.length);
  const [good, bad] = [ranked.slice(0, cut), ranked.slice(cut)].map((choices) =>
    axes.map((axis, at) =>
      normalised(
        choices
          .map((choice) => kernel(axis, choice[at], choices.length))
          .reduce(
            (sums, next) => sums.map((sum, place) => sum + next[place]),
            new Array<number>(axis.size).fill(1 / axis.size),
          ),
      ),
    ),
  );
  const tried = new Set(ranked.map(String));
  const densityRatio = (choice: Choice): number =>
    tried.has(String(choice))
      ? 0
      : choice.reduce((ratio, place, at) => (ratio * good[at][place]) / bad[at][place], 1);
  return Array.from({ length: CANDIDATES }, () => good.map((weights) => draw(weights, chance))).reduce(
    (best, next) => (densityRatio(next) > densityRatio(best) ? next : best),
  );
};

const LEARNING_RATE = 0.4;

/** REINFORCE, with a softmax on each axis. A trial's reward is the share of earlier ones that it beat, less a half. */
const rl: Searcher = (axes, past, chance) =>
  axes.map((axis, at) => {
    let logits = new Array<number>(axis.size).fill(0);
    const policy = (): number[] => {
      const most = Math.max(...logits);
      return normalised(logits.map((logit) => Math.exp(logit - most)));
    };
    for (const [trial, { choice, merit }] of past.entries()) {
      const reward =
        total(past.slice(0, trial).map((earlier) => Math.sign(merit - earlier.merit))) /
        (2 * Math.max(1, trial));
      const [near, now] = [kernel(axis, choice[at], 4), policy()];
      // The kernel spreads the reward over neighbours, so the step is scaled to give the chosen value a full
      // step.
      const step = (2 * LEARNING_RATE * reward) / near[choice[at]];
      logits = logits.map(
        (logit, place) => logit + Math.max(-1, Math.min(1, step * (near[place] - now[place]))),
      );
    }
    return draw(policy(), chance);
  });

export const SEARCHERS = { random, tpe, rl };
