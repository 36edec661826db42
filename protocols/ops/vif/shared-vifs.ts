/**
 * Each party's own VIFs, from a correlation matrix that stays shared.
 *
 * Flow:
 * 1. Each party replaces its columns by uncorrelated combinations of them, which removes the
 *    dependencies among them locally. A column's VIF is then wᵀG⁻¹w, where only its owner knows w, and G is
 *    the Gram matrix of all combinations. With m parties, the eigenvalues of G/m lie in [0, 1].
 * 2. The inverse is a product of a fixed number of factors. The last factor leaves a finite VIF as it is,
 *    and doubles the VIF of a collinear column.
 * 3. Comparisons under sharing tell the two cases apart, and only the finite VIFs are opened.
 */
import { total } from "@fedprep/core";
import { GRAM_LENGTH } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";
import {
  INVERSE_PRECISION,
  holdersIn,
  inverseForms,
  revealToOwners,
} from "../../primitives/correlation/shared-inverse.ts";

/** A VIF has not converged if the last factor raised it by more than this share of itself. */
const UNCONVERGED = 2 ** -20;
/** A column is collinear if the last factor raised its VIF by more than this share of itself. */
const DOUBLING = 1 / 4;

export interface SharedVif {
  vif: number;
  converged: boolean;
  collinear: boolean;
}

/**
 * `standardised` are this party's columns, and `whitening` the weights of their combinations. Only
 * the `wanted` columns get a result.
 */
export async function sharedVifs(
  context: Context,
  counts: number[],
  {
    standardised,
    whitening,
    wanted,
  }: { standardised: Float64Array[]; whitening: Float64Array[]; wanted: boolean[] },
): Promise<SharedVif[]> {
  const { devices } = context;
  const { table } = context.data;
  const size = total(counts);
  const holders = holdersIn(counts);
  const shares = devices.shares(INVERSE_PRECISION);

  // Zeros stand in for the combinations that a dependency takes away, so that their number stays hidden.
  const padded = standardised.map(
    (_, index) => whitening[index]?.map((weight) => weight * GRAM_LENGTH) ?? new Float64Array(),
  );
  const mine = await devices.combine(standardised, padded);
  const gram = await shares.gram({ rows: table.sourceRows.length, counts, mine }, (fraction) =>
    context.node.progress("multiplying columns", fraction),
  );
  const directions = wanted.map((isWanted, column) =>
    isWanted ? whitening.map((combination) => combination[column] * GRAM_LENGTH) : [],
  );
  const { forms, rises, squaredLengths } = await inverseForms(
    context,
    shares,
    await shares.scale(gram, 1 / holders),
    { counts, directions },
  );

  const flags = await shares.isNegative(
    forms.minus(rises.times(1 / UNCONVERGED)).above(forms.minus(rises.times(1 / DOUBLING))),
  );
  const [unconverged, collinear] = [flags.slice(0, size), flags.slice(size, 2 * size)];
  const finite = forms.minus(await shares.multiply(forms, collinear));
  const outputs = finite.above(unconverged, collinear).pick(size, 3, (row, output) => output * size + row);
  const own = await revealToOwners(context, shares, "own-vifs", counts, outputs);
  return squaredLengths.map((squared, column) => ({
    vif: Math.max(1, (own[3 * column] * squared) / holders),
    converged: own[3 * column + 1] === 0,
    collinear: own[3 * column + 2] === 1,
  }));
}
