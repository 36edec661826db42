/** The tests that compare columns with each other, and prefer the better. */
import { type Similarity, clustersOf, submatrix } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Drop, Elimination, Reason, Verdict } from "../../primitives/selection/elimination.ts";
import { type Measure, type SelectOptions, rankedBy, usesPearson } from "./options.ts";
import { type Correlations, associationsAmong, correlations, similarityIn } from "./relations.ts";

export type Measured = Verdict & Partial<Record<Measure | "cluster", number>>;

/** A judge's drops so far, by running column. */
class Sifting {
  readonly drops: (Drop | undefined)[] = [];
  readonly #running: Measured[];
  #left: number[];

  constructor(running: Measured[], by: Measure | undefined) {
    this.#running = running;
    this.#left = [...running.keys()].sort((one, other) =>
      by ? (running[other][by] ?? -1) - (running[one][by] ?? -1) : 0,
    );
  }

  #drop(column: number, reason: Reason, rival?: number): void {
    this.drops[column] = { reason, rival: this.#running[rival ?? -1] };
    this.#left = this.#left.filter((each) => each !== column);
  }

  byClusters(
    { places }: Correlations,
    similarity: Similarity,
    { clusters = 1, cluster_correlation = 0, per_cluster = 1 }: SelectOptions,
  ): void {
    const left = this.#left.filter((column) => places[column] !== undefined);
    const bests = clustersOf(
      left.length,
      (one, other) => similarity(left[one], left[other]),
      clusters,
      cluster_correlation,
    );
    const numbers = [...new Set(bests)];
    for (const [at, best] of bests.entries()) {
      this.#running[left[at]].cluster = numbers.indexOf(best) + 1;
      if (bests.slice(0, at).filter((each) => each === best).length >= per_cluster)
        this.#drop(left[at], "cluster", left[best]);
    }
  }

  /** One walk, so that a column goes only for one that stays. */
  byPairs(tests: readonly [Reason, number, Similarity][]): void {
    const kept: number[] = [];
    for (const column of tests.length > 0 ? this.#left : []) {
      const [clash] = tests.flatMap(([reason, most, similarity]) =>
        kept.filter((rival) => similarity(column, rival) > most).map((rival) => ({ reason, rival })),
      );
      if (clash) this.#drop(column, clash.reason, clash.rival);
      else kept.push(column);
    }
  }

  async byVif(context: Context, { matrix, places }: Correlations, most: number): Promise<void> {
    for (;;) {
      await context.node.pause();
      const left = this.#left.filter((column) => places[column] !== undefined);
      const { vifs, collinear } = await context.devices.decompose(
        submatrix(
          matrix,
          left.map((column) => places[column]!),
        ),
      );
      const inflations = vifs.map((vif, at) => (collinear[at] ? Infinity : vif));
      const highest = Math.max(...inflations);
      if (left.length < 2 || highest <= most * (1 + 1e-9)) return;
      // Two columns that explain only each other have one VIF, and the worse goes.
      this.#drop(left[inflations.findLastIndex((vif) => vif >= highest * (1 - 1e-6))], "vif");
    }
  }

  byCount(most: number): void {
    for (const column of this.#left.slice(most)) this.#drop(column, "best");
  }
}

export async function sift(context: Context, elimination: Elimination, chosen: SelectOptions): Promise<void> {
  const { max_correlation, max_spearman, max_association, association = "cramers_v", max_vif, best } = chosen;
  const linear = usesPearson(chosen) ? await correlations(context, elimination, false) : undefined;
  const ranks = max_spearman === undefined ? undefined : await correlations(context, elimination, true);
  const crossed =
    max_association === undefined ? undefined : await associationsAmong(context, elimination, association);
  await elimination.drop(async (running) => {
    const sifting = new Sifting(running, rankedBy(chosen, context.step));
    if ((chosen.clusters ?? chosen.cluster_correlation) !== undefined)
      sifting.byClusters(linear!, similarityIn(linear!), chosen);
    const tests: [Reason, number, Similarity][] = [];
    if (max_correlation !== undefined) tests.push(["correlation", max_correlation, similarityIn(linear!)]);
    if (ranks) tests.push(["spearman", max_spearman!, similarityIn(ranks)]);
    if (crossed) tests.push(["association", max_association!, crossed]);
    sifting.byPairs(tests);
    if (max_vif !== undefined) await sifting.byVif(context, linear!, max_vif);
    if (best !== undefined) sifting.byCount(best);
    return sifting.drops;
  });
}
