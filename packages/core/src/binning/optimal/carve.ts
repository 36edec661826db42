/**
 * Finds the merge of bins that is most associated with the label, among those whose bins have the same order
 * of label rates in a second sample.
 *
 * χ² is a sum over the bins, so dynamic programming bounds what any completion of a partial merge can add.
 * The order of the bins cannot be split up in that way, so the merges are searched by branch and bound.
 */
import { FedprepError } from "../../errors.ts";
import { type Association, associationOf } from "./association.ts";
import { type Floors, Runs, type Tallies, beats } from "./runs.ts";

const MOST_TRIED = 2_000_000;

export interface Carving {
  tallies: Tallies;
  /**
   * The counts of the same bins in a second sample. There, each merged bin needs at least `leastRows` rows.
   */
  check?: Tallies & { leastRows: number };
  /** Whether the first bin must not be merged with any other. */
  firstApart?: boolean;
}

/** Returns the best merge over all the carvings. A tie goes to the earlier carving, then to fewer bins. */
export function carve(
  carvings: readonly Carving[],
  floors: Floors,
  measure: Association,
): { carving: number; cuts: number[] } {
  let [best, tried] = [{ figure: 0, carving: 0, cuts: [] as number[] }, 0];
  for (const [carving, { tallies, check, firstApart }] of carvings.entries()) {
    const [runs, second] = [new Runs(tallies), check && new Runs(check)];
    const [size, rate] = [runs.size, runs.rate()];
    if (!(rate > 0 && rate < 1)) continue;
    const terms = Array.from({ length: size }, (_, start) =>
      Float64Array.from({ length: size + 1 }, (_, end) => {
        const allowed =
          end > start &&
          runs.meets(floors, start, end) &&
          !(firstApart && start === 0 && end > 1) &&
          !(second && second.rows(start, end) < Math.max(1, check!.leastRows));
        return allowed
          ? (runs.rows(start, end) * (runs.rate(start, end) - rate) ** 2) / (rate * (1 - rate))
          : -Infinity;
      }),
    );
    // `reach[bins][start]` is the highest χ² that this many more bins can add, beginning at `start`.
    const reach = [new Float64Array(size + 1).fill(-Infinity).fill(0, size)];
    const edges = [0];
    const keepsOrder = (start: number, end: number): boolean =>
      !second ||
      edges.slice(1).every((edge, bin) => {
        const [first, other] = [runs, second].map((each) =>
          Math.sign(each.rate(start, end) - each.rate(edges[bin], edge)),
        );
        return first === other;
      });

    for (let bins = 1; bins <= Math.min(floors.bins, size); bins++) {
      const rest = reach[bins - 1];
      reach.push(
        rest.map(
          (_, start) =>
            terms[start]?.reduce((most, term, end) => Math.max(most, term + rest[end]), -Infinity) ??
            -Infinity,
        ),
      );
      const figureOf = (chi2: number): number =>
        chi2 < 0 ? 0 : associationOf(measure, chi2, runs.rows(), bins, 2);
      const extend = (left: number, chi2: number): void => {
        const start = edges[edges.length - 1];
        if (left === 0)
          return void (best = {
            figure: figureOf(chi2),
            carving,
            cuts: edges.slice(1, -1).map((edge) => edge - 1),
          });
        if (++tried > MOST_TRIED)
          throw new FedprepError(
            "over-limit",
            "a column has too many groupings to check against the sample",
            {
              hint: "Lower bins or init_bins, or raise min_share.",
            },
          );
        const bound = (end: number): number => chi2 + terms[start][end] + reach[left - 1][end];
        const ends = [...reach[0].keys()]
          .filter((end) => bound(end) >= 0)
          .sort((one, other) => bound(other) - bound(one));
        for (const end of ends) {
          if (!beats(figureOf(bound(end)), best.figure)) return;
          if (!keepsOrder(start, end)) continue;
          edges.push(end);
          extend(left - 1, chi2 + terms[start][end]);
          edges.pop();
        }
      };
      extend(bins, 0);
    }
  }
  return { carving: best.carving, cuts: best.cuts };
}
