/** Runs the trials of a search, one after another. */
import { type Axis, type Choice, SEARCHERS, seededChance } from "./searchers.ts";

/** In successive halving, one in this many trials advances from each rung. */
const REDUCTION = 3;
const PROPOSALS = 20;

export interface Schedule {
  search: keyof typeof SEARCHERS;
  trials: number;
  seed: number;
  /** The rising budgets at which a trial may be stopped. With none, each runs to its end. */
  rungs: readonly number[];
}

/** Runs a trial and returns its score, where higher is better. Without a budget the trial runs to its end. */
export type RunTrial = (choice: Choice, budget: number | undefined) => Promise<number>;

/** Runs the trials. No point is tried twice, so the search ends early on a small grid. */
export async function runSchedule(
  axes: readonly Axis[],
  { search, trials, seed, rungs }: Schedule,
  run: RunTrial,
): Promise<void> {
  const chance = seededChance(seed);
  const points = axes.reduce((product, { size }) => product * size, 1);
  const past: { choice: Choice; scores: number[] }[] = [];
  const tried = new Set<string>();
  while (past.length < Math.min(trials, points)) {
    // A trial that reached a later rung ranks higher. Scores are comparable only within one rung.
    const ranked = past.toSorted(
      ({ scores: one }, { scores: other }) => one.length - other.length || one.at(-1)! - other.at(-1)!,
    );
    const merits = past.map((trial) => ({ choice: trial.choice, merit: ranked.indexOf(trial) }));
    let [choice, proposals] = [SEARCHERS[search](axes, merits, chance), 1];
    while (tried.has(String(choice)))
      choice = SEARCHERS[proposals++ < PROPOSALS ? search : "random"](axes, merits, chance);
    tried.add(String(choice));

    const scores: number[] = [];
    for (const [rung, budget] of [...rungs, undefined].entries()) {
      scores.push(await run(choice, budget));
      const rivals = past.flatMap((trial) => trial.scores[rung] ?? []);
      if (rivals.filter((score) => score > scores[rung]).length >= (rivals.length + 1) / REDUCTION) break;
    }
    past.push({ choice, scores });
  }
}
