/** The tests that compare columns with each other, and keep the better-ranked ones. */
import { type Similarity, clustersOf, submatrix } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Drop, Elimination, Reason } from "../../primitives/selection/elimination.ts";
import { type Measure, type SelectOptions, rankedBy, usesPearson } from "./options.ts";
import type { Measured } from "./result.ts";
import { type Correlations, associationsAmong, correlationsAmong, similarityIn } from "./similarity.ts";
import type { Statistics } from "./statistics.ts";

/** A judge's ranking of the columns, from which each test drops some. A column is known by its index in `columns`. */
class Ranking {
  readonly drops: (Drop | undefined)[] = [];
  readonly #columns: Measured[];
  /** The columns that no test has dropped yet, best first. */
  #left: number[];

  constructor(columns: Measured[], by: Measure | undefined) {
    this.#columns = columns;
    this.#left = [...columns.keys()].sort((one, other) =>
      by ? (columns[other][by] ?? -1) - (columns[one][by] ?? -1) : 0,
    );
  }

  #drop(column: number, reason: Reason, rival?: number): void {
    this.drops[column] = { reason, rival: this.#columns[rival ?? -1] };
    this.#left = this.#left.filter((each) => each !== column);
  }

  byClusters(
    { places }: Correlations,
    similarity: Similarity,
    { clusters = 1, cluster_correlation = 0, per_cluster = 1 }: SelectOptions,
  ): void {
    const left = this.#left.filter((column) => places[column] !== undefined);
    const leaders = clustersOf(
      left.length,
      (one, other) => similarity(left[one], left[other]),
      clusters,
      cluster_correlation,
    );
    const numbers = [...new Set(leaders)];
    for (const [at, leader] of leaders.entries()) {
      this.#columns[left[at]].cluster = numbers.indexOf(leader) + 1;
      if (leaders.slice(0, at).filter((each) => each === leader).length >= per_cluster)
        this.#drop(left[at], "cluster", left[leader]);
    }
  }

  /** Runs all pairwise tests in one pass down the ranking, so that a column is dropped only in favour of one that is kept. */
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
      // Two columns that explain only each other have the same VIF. The one with the worse rank is dropped.
      this.#drop(left[inflations.findLastIndex((vif) => vif >= highest * (1 - 1e-6))], "vif");
    }
  }

  byCount(most: number): void {
    for (const column of this.#left.slice(most)) this.#drop(column, "best");
  }
}

export async function dropRedundantColumns(
  context: Context,
  elimination: Elimination,
  statistics: Statistics,
  chosen: SelectOptions,
): Promise<void> {
  const { max_correlation, max_spearman, max_association, association = "cramers_v", max_vif, best } = chosen;
  const { own } = elimination;
  const linear = usesPearson(chosen) ? await correlationsAmong(context, statistics, own, false) : undefined;
  const ranks =
    max_spearman === undefined ? undefined : await correlationsAmong(context, statistics, own, true);
  const crossed =
    max_association === undefined
      ? undefined
      : await associationsAmong(context, statistics, own, association);
  await elimination.drop(async (remaining) => {
    const ranking = new Ranking(remaining, rankedBy(chosen, context.step));
    if ((chosen.clusters ?? chosen.cluster_correlation) !== undefined)
      ranking.byClusters(linear!, similarityIn(linear!), chosen);
    const tests: [Reason, number, Similarity][] = [];
    if (max_correlation !== undefined) tests.push(["correlation", max_correlation, similarityIn(linear!)]);
    if (ranks) tests.push(["spearman", max_spearman!, similarityIn(ranks)]);
    if (crossed) tests.push(["association", max_association!, crossed]);
    ranking.byPairs(tests);
    if (max_vif !== undefined) await ranking.byVif(context, linear!, max_vif);
    if (best !== undefined) ranking.byCount(best);
    return ranking.drops;
  });
}
