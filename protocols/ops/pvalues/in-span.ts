/**
 * Standard errors of a vertical fit with extreme values, whose Hessian is too ill-conditioned to be inverted
 * under sharing.
 *
 * Flow: the label holder gets the span of the others' columns, as it did for the fit, and inverts the
 * Hessian itself. Its factors of the inverse and each other party's secret directions are multiplied under
 * sharing, so each of those learns only its own standard errors.
 */
import { LIMITS, dot, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { checkMatrixSize } from "../../primitives/correlation/matrix.ts";
import { revealToOwners } from "../../primitives/correlation/shared-inverse.ts";
import { combinationsAt, directionsOf, invertHessian } from "../../primitives/models/basis.ts";
import type { Design } from "../../primitives/models/design.ts";
import { labelHolder } from "../../primitives/models/model.ts";
import { offerSpan, receiveSpan, spanSize, spanStart } from "../../primitives/models/span.ts";

/** Of the factors together. A Hessian whose factors are longer counts as singular. */
const LONGEST = 2 ** 20;
/** Extreme values can make a standard error 1e14 times smaller than the others. */
const PRECISION = { fractionBits: 70, largest: 2 * LONGEST ** 2 };
/** The most that rounding leaves of a square that is zero. */
const ROUNDING = 2 ** (16 - 2 * PRECISION.fractionBits);

/** For each of the model's columns, its weight in each factor of the inverse Hessian. */
async function invertInSpan(
  context: Context,
  alone: Context,
  design: Design,
  counts: number[],
  bends: Float64Array,
): Promise<number[][] | undefined> {
  const whole = await receiveSpan(context, alone, design, counts);
  const inverse = whole && (await invertHessian(alone, "hessian", whole, bends));
  if (inverse === undefined) return undefined;
  return directionsOf({ ...inverse.basis, ...(await combinationsAt(alone, inverse.basis, inverse.factors)) });
}

/**
 * For each of this party's columns that varies, its entry on the diagonal of the inverse Hessian, or
 * `undefined` if that is singular. Only the label holder passes `bends`. `alone` is among just this party.
 */
export async function formsInSpan(
  context: Context,
  alone: Context,
  design: Design,
  counts: number[],
  bends: Float64Array | undefined,
): Promise<number[] | undefined> {
  checkMatrixSize(total(counts) - 1, LIMITS.invertedColumns);
  const [size, holderSeat] = [spanSize(context, counts), context.parties.all.indexOf(labelHolder(context))];
  const theirCounts = counts.with(holderSeat, 0);
  const [directions, factors] = [new Float64Array(size * size), new Float64Array(size * total(counts))];
  let [lengths, holderForms]: [number[], number[] | undefined] = [[], undefined];
  if (bends === undefined) {
    const first = spanStart(context, counts, context.parties.me);
    const offered = await offerSpan(context, alone, design);
    lengths = directionsOf({ ...offered, constant: design.constant }).map((direction, at) => {
      const length = Math.hypot(...direction);
      directions.set(
        direction.map((weight) => weight / length),
        (first + at) * size + first,
      );
      return length;
    });
  } else {
    const rows = await invertInSpan(context, alone, design, counts, bends);
    const theirs = rows?.slice(rows.length - size).flat();
    // Otherwise the factors stay zero, which tells the others that the Hessian is singular.
    if (theirs && dot(theirs, theirs) < LONGEST ** 2) {
      factors.set(theirs);
      holderForms = rows!.slice(0, rows!.length - size).map((row) => dot(row, row));
    }
  }
  if (size === 0) return holderForms;

  const shares = context.devices.shares(PRECISION);
  const products = await shares.product(
    shares.input({ rows: size, columns: size, bound: 1 }, directions).within(1),
    shares.input({ rows: size, columns: total(counts), bound: LONGEST }, factors).within(LONGEST),
    LONGEST,
  );
  const squares = await shares.exactProduct(products, products.transposed(), LONGEST ** 2);
  const diagonal = squares.pick(size, 1, (row) => row * (size + 1));
  const forms = await revealToOwners(context, shares, "std-errors", theirCounts, diagonal);
  if (bends !== undefined) return holderForms;
  return forms.some((form) => form < ROUNDING) ? undefined : forms.map((form, at) => form * lengths[at] ** 2);
}
