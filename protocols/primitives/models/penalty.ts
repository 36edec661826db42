/** The L2 penalty applies to the weights on the original columns. These functions express it in a basis. */
import { dot, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { type Basis, type ModelColumns, weightsAt } from "./basis.ts";

/** The gradient of the L2 penalty at a point, in terms of the basis. */
export function penaltyGradient(design: Basis, point: ArrayLike<number>): number[] {
  const gradient = design.penalise(weightsAt(design, point).weights);
  return design.weights.map((combination) => dot(combination, gradient));
}

/** The Hessian of the L2 penalty in terms of some combinations, in row-major order. */
export function penaltyMatrix({ l2, penalise }: ModelColumns, weights: Float64Array[]): Float64Array {
  if (l2 === 0) return new Float64Array(weights.length ** 2);
  return Float64Array.from(weights.map(penalise).flatMap((left) => weights.map((right) => dot(left, right))));
}

/**
 * This party's part of the matrix of all parties' bases. The penalty is written as extra rows, one for each column
 * of any party.
 */
export function penalisedColumns(
  { parties, data }: Context,
  { basis, weights, constant, l2 }: Basis,
  counts: number[],
): { rows: number; counts: number[]; mine: Float64Array[] } {
  const own = data.table.sourceRows.length;
  if (l2 === 0) return { rows: own, counts, mine: basis };
  const rows = own + total(counts);
  const first = own + total(counts.slice(0, parties.all.indexOf(parties.me)));
  const mine = basis.map((column, index) => {
    const longer = new Float64Array(rows);
    longer.set(column);
    longer.set(
      weights[index].filter((_, at) => !constant[at]).map((weight) => weight * Math.sqrt(l2)),
      first,
    );
    return longer;
  });
  return { rows, counts, mine };
}
