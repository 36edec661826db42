/**
 * The descent of `protocol: ss` and `hess`. Weights, scores, residuals and gradients all stay secret-shared until
 * the fit has ended.
 *
 * Flow of an epoch:
 * 1. The parties' columns times the shared weights give shared scores.
 * 2. The sigmoid of the scores, minus the label, gives shared residuals.
 * 3. The columns times the residuals give a shared gradient.
 * 4. Only that gradient's inner products with the earlier gradients are opened. From those, the parties compute
 *    the next weights as a public linear combination of the shared gradients.
 */
import { message } from "@fedprep/channel";
import { type Blend, FedprepError, LIMITS, counted, minimise, total } from "@fedprep/core";
import type { Secret } from "@fedprep/device";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import { holdersIn, revealToOwners } from "../../primitives/correlation/shared-inverse.ts";
import { weightsAt } from "../../primitives/models/basis.ts";
import type { Design } from "../../primitives/models/design.ts";
import { penalisedColumns } from "../../primitives/models/penalty.ts";
import type { Options } from "./options.ts";
import { type DescentFit, type Problem, byCondition, largestCurvature } from "./problem.ts";
import { centredSigmoid } from "./sigmoid.ts";

const FRACTION_BITS = 30;
/** The bound on the size of any score. */
const LARGEST_SCORE = 2 ** 12;
const FLAT = 1e-4;
const REACH = message(
  "regress/reach",
  z.object({
    row: z
      .int()
      .min(0)
      .max(1 << 13),
    start: z.int().min(0).max(20),
  }),
);

/**
 * The descent's tolerance, in squared standard errors. It is looser for a sigmoid with a jump, since the gradient
 * jumps too.
 */
function toleranceOf({ sigmoid }: Options): number {
  return sigmoid === "t3" ? 1e-2 : sigmoid === "mix" ? 1e-3 : 1e-4;
}

/** The length of this party's longest row, when each column is scaled to variance 1. */
function longestRow({ basis, rows }: Design): number {
  const squares = new Float64Array(rows);
  for (const column of basis) for (let row = 0; row < rows; row++) squares[row] += column[row] ** 2;
  return Math.sqrt(rows * squares.reduce((most, square) => Math.max(most, square), 0));
}

export async function fitShared(
  context: Context,
  { family, design, target }: Problem,
  counts: number[],
  options: Options & { epochs: number; condition: number },
): Promise<DescentFit> {
  const { rows, l2 } = design;
  const size = total(counts);
  const holders = holdersIn(counts);
  const root = Math.sqrt(rows);
  if (rows > LIMITS.sharedRows || rows * size > LIMITS.sharedCells) {
    const most = `${counted(LIMITS.sharedRows, "row")} and ${counted(LIMITS.sharedCells, "value")}`;
    throw new FedprepError("over-limit", `a fit on secret shares takes at most ${most}`, {
      hint: "Use protocol: he, or fewer rows or columns.",
    });
  }
  // The announced figures bound every score, so that the sigmoid's range is known and no value can overflow.
  const reaches = await announce(context, "reach", REACH, {
    row: Math.ceil(longestRow(design)),
    start: Math.ceil(Math.abs(target?.start ?? 0)),
  });
  const reach = Math.sqrt(total(reaches.map(({ row }) => row * row))) / root;
  const startBound = total(reaches.map(({ start }) => start));
  const bounded = family === "logistic" && l2 === 0;
  const farthest = family === "logistic" ? (0.99 * LARGEST_SCORE - startBound) / reach : LARGEST_SCORE * root;
  const steepestGradient = Math.sqrt(holders) * 1.1 * root + (bounded ? 0 : holders * farthest);
  const shares = context.devices.shares({
    fractionBits: FRACTION_BITS,
    largest: 1.1 * Math.max(LARGEST_SCORE ** 2, steepestGradient ** 2),
  });

  const held = shares.hold(penalisedColumns(context, design, counts));
  const outcomes = shares.input({ rows, columns: 1, bound: root }, target?.outcomes).within(root);
  const start = shares
    .input({ rows, columns: 1, bound: startBound }, target && new Float64Array(rows).fill(target.start))
    .within(startBound);

  const gradients: Secret[] = [];
  const blend = async (weights: Blend, length: number): Promise<Secret> =>
    weights.length === 0
      ? shares.constant(size, 1, () => 0)
      : shares.weightedSum(gradients.slice(0, weights.length), weights, length + 1);
  const evaluate = async (weights: Blend, length: number): Promise<number[]> => {
    context.node.progress(`epoch ${gradients.length + 1}`);
    const all = await shares.combine(held, await blend(weights, length), holders * length + 1);
    const scores = all
      .slice(0, rows)
      .within(1.001 * length * reach + 0.01)
      .plus(start);
    const predicted =
      family === "linear"
        ? scores
        : shares.shift(await centredSigmoid(shares, options.sigmoid ?? "real", scores), 0.5);
    const gradient = await shares.project(
      held,
      predicted.minus(outcomes).above(all.slice(rows, held.rows)),
      steepestGradient,
    );
    gradients.push(gradient);
    const history = gradients[0].transposed().above(...gradients.slice(1).map((each) => each.transposed()));
    return (await shares.reveal(
      "progress",
      await shares.exactProduct(history, gradient, steepestGradient ** 2),
      context.parties.all,
    ))!;
  };

  const firstStep = 1 / (holders * (l2 > 0 ? 1 : largestCurvature(family)));
  const found = await minimise({
    evaluate,
    firstStep,
    tolerance: toleranceOf(options),
    ...byCondition(family, rows, options.condition, { flat: FLAT, slack: 25 }),
    resolution: 1e-16 * rows,
    farthest,
    epochs: options.epochs,
  });
  const point = await revealToOwners(context, shares, "weights", counts, await blend(found.point, farthest));
  return { ...found, ...weightsAt(design, point) };
}
