/**
 * Picks the solver of a vertical or mixed fit, and runs it. Every party takes the same path.
 *
 * The usual solver is a quasi-Newton descent: encrypted.ts for `he`, and secret-shared.ts for `ss` and `hess`.
 * Extreme values can mislead a descent, so `he` then takes Newton steps at the label holder (in-span.ts), if every
 * policy allows it. Where that is not possible, the fit ends with a warning or an error.
 */
import { FedprepError, LIMITS, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { checkMatrixSize } from "../../primitives/correlation/matrix.ts";
import { INVERSE_PRECISION, conditionOf, holdersIn } from "../../primitives/correlation/shared-inverse.ts";
import { DISTANCES, EXTREME_VALUE_ADVICE, bulkOf } from "../../primitives/models/extreme-values.ts";
import { collinear } from "../../primitives/models/model.ts";
import { penalisedColumns } from "../../primitives/models/penalty.ts";
import { spanSize, withholdsSpan } from "../../primitives/models/span.ts";
import { fitEncrypted } from "./encrypted.ts";
import { fitInSpan } from "./in-span.ts";
import { MOST_EPOCHS, type Options } from "./options.ts";
import type { Fit, Problem } from "./problem.ts";
import { fitShared } from "./secret-shared.ts";

/** The number of matrix squarings in the check for collinearity. This many detect a VIF of about 1e7. */
const SQUARINGS = 24;
/** A descent is not precise enough for a linear fit that leaves less than this share of the label's variance. */
const LEAST_LEFT = 1e-6;

export interface VerticalFit extends Fit {
  /** Whether it took Newton steps at the label holder, because of extreme values. */
  inSpan?: boolean;
}

/**
 * The condition number of all parties' columns, which is infinite if they look collinear. In a mixed job, columns
 * count as collinear only if they are so in every group.
 */
async function conditionAcrossParties(
  whole: Context,
  group: Context,
  { design }: Problem,
  counts: number[],
): Promise<number> {
  checkMatrixSize(total(counts) - 1, LIMITS.invertedColumns, ", or set check_collinearity: false");
  group.node.progress("checking for collinearity");
  const shares = group.devices.shares(INVERSE_PRECISION);
  const gram = await shares.gram(penalisedColumns(group, design, counts));
  const condition = await conditionOf(
    group,
    shares,
    "conditioning",
    await shares.scale(gram, 1 / holdersIn(counts)),
    SQUARINGS,
  );
  const counterparts = ownPart(whole, "horizontal");
  // All groups must stop together, so they share one figure.
  const [inverses] = await counterparts.devices.sumReals("weights", [1 / condition]);
  return 1 / inverses;
}

/** Whether a condition holds at any party of the job. Each party passes its own answer. */
async function atAnyParty(whole: Context, holdsHere: boolean): Promise<boolean> {
  const inGroup = await ownPart(whole, "vertical").devices.sumCounts("extremes", [Number(holdsHere)]);
  const [inJob] = await ownPart(whole, "horizontal").devices.sumCounts("extremes", inGroup);
  return inJob > 0;
}

const collinearOrExtreme = (): FedprepError =>
  new FedprepError(
    "collinear",
    "columns of different parties look collinear, perhaps only because they have extreme values in the same rows",
    {
      hint: `${EXTREME_VALUE_ADVICE}. Protocol he fits all but the most extreme values, given enough epochs and policies that allow two_party_sums.`,
    },
  );

/**
 * `counts` has the size of each party's basis in `group`. `farthest` is the distance of the farthest value in this
 * party's columns, as a multiple of the usual distance.
 */
export async function solveVertical(
  whole: Context,
  group: Context,
  problem: Problem,
  chosen: Options,
  { counts, farthest }: { counts: number[]; farthest: number },
): Promise<VerticalFit> {
  const { family, design, target } = problem;
  const { epochs = MOST_EPOCHS, agg_epochs = 1, protocol = "he" } = chosen;
  const checksCollinearity = chosen.check_collinearity !== false && holdersIn(counts) > 1;
  const farthestLabel = family === "linear" && target ? bulkOf(target.outcomes).farthest : 0;

  /** Fits in the span, if the protocol, the epochs that are left, the values and every party's policy allow it. */
  const tryInSpan = async (spent: number): Promise<VerticalFit | undefined> => {
    if (protocol !== "he" || spent + spanSize(group, counts) >= epochs) return undefined;
    const isTooExtreme = Math.max(farthest, farthestLabel) > DISTANCES.swamping;
    if (await atAnyParty(whole, isTooExtreme || withholdsSpan(group, design))) return undefined;
    const fit = await fitInSpan(whole, problem, counts, epochs - spent);
    return { ...fit, epochs: spent + fit.epochs, inSpan: true };
  };

  // Least squares has the same curvature everywhere, so extreme features mislead it only by looking collinear.
  const canMislead = family === "logistic" || (!checksCollinearity && holdersIn(counts) > 1);
  const isMisled = canMislead && (await atAnyParty(whole, farthest > DISTANCES.extreme));
  const direct = isMisled ? await tryInSpan(0) : undefined;
  if (direct) return direct;

  const condition = checksCollinearity ? await conditionAcrossParties(whole, group, problem, counts) : 1;
  if (condition === Infinity) {
    if (!(await atAnyParty(whole, farthest > DISTANCES.extreme)))
      throw collinear("columns of different parties");
    const fit = await tryInSpan(0);
    if (fit) return fit;
    throw collinearOrExtreme();
  }

  const fit = await (protocol === "he"
    ? fitEncrypted(whole, problem, counts, { epochs, condition, localEpochs: agg_epochs })
    : fitShared(group, problem, counts, { ...chosen, epochs, condition }));
  const doubtful = { ...fit, outcome: "extreme-values" as const };
  if (isMisled) return doubtful;
  // A descent can mistake rows with far values for separation, and a fit that explains far labels for an exact fit.
  const isSuspect =
    family === "logistic"
      ? fit.outcome === "flat" && (await atAnyParty(whole, farthest > DISTANCES.far))
      : fit.left < LEAST_LEFT && (await atAnyParty(whole, farthestLabel > DISTANCES.far));
  return isSuspect ? ((await tryInSpan(fit.epochs)) ?? doubtful) : fit;
}
