/**
 * The merge with the highest IV whose WOE follows a trend, by dynamic programming.
 *
 * A state is the last bin, the number of bins so far, and whether the trend has turned. The runs that end
 * at a split and those that start there are walked together in the order of their label rates, so that n
 * bins take n² steps for each number of bins, and not n³.
 */
import { type Floors, Runs, type Tallies } from "./runs.ts";

export const TRENDS = ["either", "rising", "falling", "peak", "valley"] as const;
export type Trend = (typeof TRENDS)[number];

/** The direction of each phase. A later phase may stay unused. */
const SHAPES: Record<Trend, number[][]> = {
  either: [[1], [-1]],
  rising: [[1]],
  falling: [[-1]],
  peak: [[1, -1]],
  valley: [[-1, 1]],
};

export function followsTrend(values: readonly number[], trend: Trend): boolean {
  const steps = values.slice(1).map((value, at) => Math.sign(value - values[at]));
  return SHAPES[trend].some(([first, second]) => {
    const turn = steps.findIndex((step) => step !== first);
    return turn < 0 || steps.slice(turn).every((step) => step === second);
  });
}

interface Run {
  id: number;
  end: number;
  rate: number;
  iv: number;
}

/**
 * For each run, phase and number of bins: the highest IV of a merge that ends in that state, and the state
 * before.
 */
interface States {
  bins: number;
  width: number;
  ivs: Float64Array;
  before: Int32Array;
}

/**
 * Links each run that starts at a split to the best run that ends there with a lower label rate, or with a
 * higher one if `sign` is -1.
 */
function join(
  { bins, width, ivs, before }: States,
  left: readonly Run[],
  right: readonly Run[],
  phase: number,
  sign: number,
): void {
  const leading = new Array<number>(bins).fill(-Infinity);
  const leader = new Array<number>(bins).fill(-1);
  let next = sign > 0 ? 0 : left.length - 1;
  for (let at = sign > 0 ? 0 : right.length - 1; at >= 0 && at < right.length; at += sign) {
    const run = right[at];
    for (; next >= 0 && next < left.length && sign * left[next].rate < sign * run.rate; next += sign) {
      for (let earlier = 0; earlier <= phase; earlier++) {
        const first = left[next].id * width + earlier * bins;
        for (let count = 0; count < bins - 1; count++) {
          if (ivs[first + count] <= leading[count]) continue;
          leading[count] = ivs[first + count];
          leader[count] = first + count;
        }
      }
    }
    const first = run.id * width + phase * bins + 1;
    for (let count = 0; count < bins - 1; count++) {
      ivs[first + count] = leading[count] + run.iv;
      before[first + count] = leader[count];
    }
  }
}

function bestOfShape(
  runs: readonly Run[],
  [ending, starting]: [Run[][], Run[][]],
  bins: number,
  phases: readonly number[],
): { iv: number; cuts: number[] } {
  const [size, width] = [starting.length - 1, bins * phases.length];
  const [ivs, before] = [
    new Float64Array(runs.length * width).fill(-Infinity),
    new Int32Array(runs.length * width).fill(-1),
  ];
  for (const { id, iv } of starting[0]) ivs[id * width] = iv;
  for (let split = 1; split < size; split++)
    phases.forEach((sign, phase) =>
      join({ bins, width, ivs, before }, ending[split], starting[split], phase, sign),
    );
  let [iv, last] = [-Infinity, -1];
  for (const { id } of ending[size])
    for (let state = id * width; state < (id + 1) * width; state++)
      if (ivs[state] > iv) [iv, last] = [ivs[state], state];
  const cuts: number[] = [];
  for (let state = before[last] ?? -1; state >= 0; state = before[state])
    cuts.unshift(runs[Math.floor(state / width)].end - 1);
  return { iv, cuts };
}

/** The positions of the splits that stay. `classes` are the positive and negative rows of the whole column. */
export function monotonicCuts(
  tallies: Tallies,
  classes: readonly [number, number],
  floors: Floors,
  trend: Trend,
): number[] {
  const all = new Runs(tallies);
  const bothClasses = { ...floors, classRows: Math.max(1, floors.classRows) };
  const runs: Run[] = [];
  const [ending, starting] = [0, 1].map(() => Array.from({ length: all.size + 1 }, (): Run[] => []));
  for (let start = 0; start < all.size; start++) {
    for (let end = start + 1; end <= all.size; end++) {
      if (!all.meets(bothClasses, start, end)) continue;
      const rows = all.rows(start, end);
      const positives = all.positives(start, end);
      const share = positives / classes[0];
      const otherShare = (rows - positives) / classes[1];
      const run = {
        id: runs.length,
        end,
        rate: positives / rows,
        iv: (share - otherShare) * Math.log(share / otherShare),
      };
      runs.push(run);
      ending[end].push(run);
      starting[start].push(run);
    }
  }
  for (const list of [...ending, ...starting]) list.sort((left, right) => left.rate - right.rate);
  const bins = Math.max(
    1,
    Math.min(floors.bins, all.size, Math.floor(all.rows() / Math.max(1, floors.rows))),
  );
  return SHAPES[trend]
    .map((phases) => bestOfShape(runs, [ending, starting], bins, phases))
    .reduce((best, next) => (next.iv > best.iv ? next : best)).cuts;
}
