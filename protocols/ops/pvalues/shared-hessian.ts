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
import type { Design } from "../../primitives/models/design.ts";

const BLOCK_VALUES = 1 << 16;

/** The Gram matrix of all parties' columns, each row scaled by what only the label holder knows. */
async function weightedGram(
  context: Context,
  shares: Shares,
  { basis, rows }: Design,
  counts: number[],
  roots: Float64Array | undefined,
): Promise<Secret> {
  const [size, first] = [
    total(counts),
    total(counts.slice(0, context.parties.all.indexOf(context.parties.me))),
  ];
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
 * For each direction w, wᵀH⁻¹w, or `undefined` if H is singular. Only the label holder passes
 * `bends`, which are at most 1.
 */
export async function verticalForms(
  context: Context,
  design: Design,
  counts: number[],
  directions: number[][],
  bends: Float64Array | "even" | undefined,
): Promise<number[] | undefined> {
  checkMatrixSize(total(counts) - 1, LIMITS.invertedColumns);
  const [shares, holders] = [context.devices.shares(INVERSE_PRECISION), holdersIn(counts)];
  const hessian = await (bends === "even"
    ? shares.gram({ rows: design.rows, counts, mine: design.basis })
    : weightedGram(context, shares, design, counts, bends?.map(Math.sqrt)));
  const { forms, squaredLengths, settled } = await inverseForms(
    context,
    shares,
    await shares.scale(hessian, 1 / holders),
    { counts, directions, stopEarly: "conditioning" },
  );
  if (!settled) return undefined;
  const own = await revealToOwners(context, shares, "std-errors", counts, forms);
  return squaredLengths.map((squared, index) => (own[index] * squared) / holders);
}
