/** Forms and inverts the Hessian of a vertical fit on secret shares, so that no party sees it. */
import { LIMITS, total } from "@fedprep/core";
import type { Secret, Shares } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";
import { checkMatrixSize } from "../../primitives/correlation/matrix.ts";
import {
  INVERSE_PRECISION,
  holdersIn,
  inverseForms,
  revealToOwners,
} from "../../primitives/correlation/shared-inverse.ts";
import { directionsOf } from "../../primitives/models/basis.ts";
import type { Design } from "../../primitives/models/design.ts";
import type { Family } from "../../primitives/models/model.ts";

const BLOCK_VALUES = 1 << 16;

/**
 * The Gram matrix of all parties' columns, with each row multiplied by its entry of `roots`. Only the label holder
 * has those.
 */
async function weightedGram(
  context: Context,
  shares: Shares,
  { basis, rows }: Design,
  counts: number[],
  roots: Float64Array | undefined,
): Promise<Secret> {
  const size = total(counts);
  const first = total(counts.slice(0, context.parties.all.indexOf(context.parties.me)));
  let gram = shares.constant(size, size, () => 0);
  for (let start = 0, length = Math.ceil(BLOCK_VALUES / size); start < rows; start += length) {
    const count = Math.min(length, rows - start);
    const own = new Float64Array(size * count);
    basis.forEach((column, index) => own.set(column.subarray(start, start + count), (first + index) * count));
    const columns = shares.input({ rows: size, columns: count, bound: 1 }, own).within(1);
    const factors = shares
      .input({ rows: 1, columns: count, bound: 1 }, roots?.subarray(start, start + count))
      .within(1);
    const scaled = await shares.multiply(
      columns,
      factors.pick(size, count, (_, row) => row),
    );
    gram = gram.plus(await shares.product(scaled, scaled.transposed(), 1)).within(1);
    context.node.progress("weighting rows", (start + count) / rows);
  }
  return gram;
}

/**
 * Gives the diagonal of the inverse Hessian for this party's columns that are not constant, or `undefined` if the
 * Hessian is singular. Only the label holder passes `curvatures`, which are at most 1. A linear model's are all 1.
 */
export async function diagonalOnShares(
  context: Context,
  family: Family,
  design: Design,
  counts: number[],
  curvatures?: Float64Array,
): Promise<number[] | undefined> {
  checkMatrixSize(total(counts) - 1, LIMITS.invertedColumns);
  const shares = context.devices.shares(INVERSE_PRECISION);
  const holders = holdersIn(counts);
  const hessian = await (family === "linear"
    ? shares.gram({ rows: design.rows, counts, mine: design.basis })
    : weightedGram(context, shares, design, counts, curvatures?.map(Math.sqrt)));
  const { forms, squaredLengths, settled } = await inverseForms(
    context,
    shares,
    await shares.scale(hessian, 1 / holders),
    { counts, directions: directionsOf(design), stopEarly: "conditioning" },
  );
  if (!settled) return undefined;
  const own = await revealToOwners(context, shares, "std-errors", counts, forms);
  return squaredLengths.map((squared, index) => (own[index] * squared) / holders);
}
