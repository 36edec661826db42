/** What every fit across columns checks and charges before its first epoch, and which solver it takes. */
import { FedprepError, LIMITS, type Model, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { among, ownPart } from "../../engine/parts.ts";
import { checkMatrixSize } from "../../primitives/correlation/matrix.ts";
import { INVERSE_PRECISION, conditionOf, holdersIn } from "../../primitives/correlation/shared-inverse.ts";
import { penalisedColumns } from "../../primitives/models/design.ts";
import { DISTANCES, EXTREME_VALUE_ADVICE, bulkOf } from "../../primitives/models/extreme-values.ts";
import {
  announceCounts,
  chargeOutcomes,
  collinear,
  guardScores,
  labelHolder,
} from "../../primitives/models/model.ts";
import { withholdsSpan } from "../../primitives/models/span.ts";
import { fitEncrypted } from "./encrypted.ts";
import { fitInSpan } from "./in-span.ts";
import { MOST_EPOCHS, type Options } from "./options.ts";
import { type Fit, type Problem, checkBatch } from "./problem.ts";
import { fitShared } from "./shared.ts";

/** It finds a VIF of about 1e7. */
const SQUARINGS = 24;
/** A linear fit that leaves less than this share of the label's variance is beyond a descent's precision. */
const LEAST_LEFT = 1e-6;

export interface VerticalFit extends Fit, Pick<Model, "contributors"> {
  /** Whether it took Newton steps at the label holder, because of extreme values. */
  inSpan?: boolean;
}

/**
 * The condition of all parties' columns, which is infinite if they look collinear. In a mixed job, a
 * dependency counts if every group has it.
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

/** Whether something holds at any party of the job. Each passes its own answer. */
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

/** `farthest` is the distance of the farthest value in this party's columns. */
export async function fitVertical(
  whole: Context,
  problem: Problem,
  chosen: Options,
  farthest: number,
): Promise<VerticalFit> {
  const { family, design, target } = problem;
  const { epochs = MOST_EPOCHS, agg_epochs = 1, protocol = "he" } = chosen;
  const group =
    protocol === "hess" ? among(whole, whole.parties.all, "vertical") : ownPart(whole, "vertical");
  const counts = await announceCounts(group, design.basis.length);
  const learners = group.parties.all.filter(
    (party, seat) => party !== labelHolder(group) && counts[seat] > 0,
  );
  const theirs = learners.map((party) => counts[group.parties.all.indexOf(party)]);
  checkBatch(group.data.table.sourceRows.length, Math.max(0, ...theirs), "Use more rows, or fewer columns.");
  if (target) {
    for (const [index, learner] of learners.entries())
      chargeOutcomes(group, family, target.outcomes, theirs[index], [learner]);
    const counterparts = ownPart(whole, "horizontal");
    if (counterparts.parties.peers.length > 0)
      checkBatch(group.data.table.sourceRows.length, design.basis.length, "Use more rows, or fewer columns.");
    chargeOutcomes(counterparts, family, target.outcomes, design.basis.length, counterparts.parties.peers);
  }
  const holder = labelHolder(group);
  const contributors = group.parties.all.filter((party, seat) => counts[seat] > Number(party === holder));
  if (protocol === "he") guardScores(group, contributors, holder);
  const checked = chosen.check_collinearity !== false && holdersIn(counts) > 1;

  const ofLabel = family === "linear" && target ? bulkOf(target.outcomes).farthest : 0;
  /** The fit for extreme values, if the protocol has one, and the epochs that are left and every policy allow it. */
  const fitExtremes = async (spent: number): Promise<VerticalFit | undefined> => {
    if (protocol !== "he" || spent + total(theirs) >= epochs) return undefined;
    const isSwamped = Math.max(farthest, ofLabel) > DISTANCES.swamping;
    if (await atAnyParty(whole, isSwamped || withholdsSpan(group, design))) return undefined;
    const fit = await fitInSpan(whole, problem, counts, epochs - spent);
    return { ...fit, epochs: spent + fit.epochs, contributors, inSpan: true };
  };

  // Least squares bends alike everywhere, so extreme features mislead it only by looking collinear.
  const canMislead = family === "logistic" || (!checked && holdersIn(counts) > 1);
  const misled = canMislead && (await atAnyParty(whole, farthest > DISTANCES.extreme));
  const direct = misled ? await fitExtremes(0) : undefined;
  if (direct) return direct;

  const condition = checked ? await conditionAcrossParties(whole, group, problem, counts) : 1;
  if (condition === Infinity) {
    if (!(await atAnyParty(whole, farthest > DISTANCES.extreme)))
      throw collinear("columns of different parties");
    const fit = await fitExtremes(0);
    if (fit) return fit;
    throw collinearOrExtreme();
  }
  const fit = await (protocol === "he"
    ? fitEncrypted(whole, problem, counts, { epochs, condition, localEpochs: agg_epochs })
    : fitShared(group, problem, counts, { ...chosen, epochs, condition }));
  const doubtful = { ...fit, outcome: "extreme-values" as const, contributors };
  if (misled) return doubtful;
  // To a descent, rows with far values look separated, and a fit that explains far labels looks exact.
  const isSuspect =
    family === "logistic"
      ? fit.outcome === "flat" && (await atAnyParty(whole, farthest > DISTANCES.far))
      : fit.left < LEAST_LEFT && (await atAnyParty(whole, ofLabel > DISTANCES.far));
  return isSuspect ? ((await fitExtremes(fit.epochs)) ?? doubtful) : { ...fit, contributors };
}
