/**
 * Regression where the parties have different columns of the same rows, and one has the label. Each group of a
 * mixed job runs this too; mixed.ts says what that adds.
 *
 * Who learns what: each party learns the weights of its own columns, and the label holder also the intercept.
 * Under `he`, in every epoch, the label holder learns the sum of the others' partial scores, and each of the
 * others learns its own gradient. Under `ss` and `hess` those stay secret-shared. All parties learn the
 * numbers of columns, how nearly collinear they are, and the inner products of the epochs' gradients.
 *
 * Weaknesses: under `he` with two parties, no sum hides the partial scores. If any party has extreme values, `he`
 * shows the label holder the span of the others' columns. Gradients and weights are equations in the labels.
 *
 * Flow:
 * 1. Each party replaces its columns by uncorrelated combinations, and announces how many it has.
 * 2. The label holder charges its policy for what the others will learn about the labels.
 * 3. All run the solver that vertical-solver.ts picks.
 * 4. The label holder sends the scale of a numeric label, and adds the others' offsets to its intercept.
 */
import { message } from "@fedprep/channel";
import { type Disclosure, type Job, labelHolders, partyNames } from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { among, ownPart } from "../../engine/parts.ts";
import { featureHolders } from "../../primitives/label-counts/vertical.ts";
import { announceCounts, countDisclosure } from "../../primitives/models/column-counts.ts";
import { createDesign } from "../../primitives/models/design.ts";
import { chargeOutcomes, labelHolder } from "../../primitives/models/model.ts";
import { guardScores, scoresDisclosure } from "../../primitives/models/scores.ts";
import { spanDisclosure } from "../../primitives/models/span.ts";
import { type Options, protocolOf } from "./options.ts";
import { type FittedPart, checkBatch, readTarget, unscaledIntercept, unscaledWeights } from "./problem.ts";
import { checkGradientSizes, checkLabelScale, contributorsOf, exposureOf } from "./vertical-checks.ts";
import { solveVertical } from "./vertical-solver.ts";
import { likelyOutcome, warnOfExtremeColumns } from "./warnings.ts";

const SCALE = message("regress/scale", z.number().positive());

/** The counts that the choice of a solver opens, as words that follow "how many parties". */
export const EXTREME_COUNTS =
  "have a value or a numeric label more than 100, 10,000 or 1e14 times the usual distance from its column's median, or a policy that withholds the span of their columns, each count being taken only if the fit needs it";

export function verticalDisclosures(job: Job, options: Options): Disclosure[] {
  const everyone = partyNames(job);
  const [holder] = labelHolders(job);
  const others = featureHolders(job);
  const amongAll = (id: string, what: string): Disclosure => ({ id, from: everyone, to: everyone, what });
  const fromHolder = (id: string, what: string): Disclosure => ({ id, from: [holder], to: others, what });
  const conditioning = amongAll(
    "conditioning",
    "how nearly the parties' columns are collinear, as a few sums over the eigenvalues of their correlations",
  );
  const encrypted = [
    scoresDisclosure(job, holder, ", in every epoch, which over the epochs can span its columns"),
    fromHolder(
      "gradients",
      "in every epoch, the product of each of the learner's columns with the residuals, which reveals its product with the label",
    ),
    spanDisclosure(job, holder, options.l2),
    fromHolder(
      "span-weights",
      "after the span, the fitted weights of the learner's own columns and how the fit ended",
    ),
  ];
  const secretShared = [
    amongAll(
      "reach",
      "how far its most extreme row lies from the mean, and for the label the log-odds of the positive class, each rounded up to a whole number",
    ),
    amongAll("weights", "the fitted weights of the learner's own columns"),
  ];
  return [
    countDisclosure(job),
    amongAll("extremes", `how many of the parties ${EXTREME_COUNTS}`),
    ...(options.check_collinearity !== false ? [conditioning] : []),
    ...(protocolOf(job, options) === "he" ? encrypted : secretShared),
    amongAll("progress", "the inner products of each epoch's whole gradient with the earlier ones"),
    {
      id: "offsets",
      from: others,
      to: [holder],
      what: "the mean of their parts of the scores, which becomes part of the intercept",
    },
    ...(options.family === "linear" ? [fromHolder("label-scale", "the label's standard deviation")] : []),
  ];
}

export function fitVertical(whole: Context, chosen: Options): Promise<FittedPart> {
  // `hess` is `ss` without the helper, which `among` leaves out.
  const group =
    chosen.protocol === "hess" ? among(whole, whole.parties.all, "vertical") : ownPart(whole, "vertical");
  return (whole.parties.spec.label === undefined ? atFeatureHolder : atLabelHolder)(whole, group, chosen);
}

/** `whole` connects all parties of the job, and `group` those that have this party's rows. */
async function atLabelHolder(whole: Context, group: Context, chosen: Options): Promise<FittedPart> {
  const { family, l2 } = chosen;
  const { peers } = group.parties;
  const counterparts = ownPart(whole, "horizontal");
  const design = await createDesign(counterparts, { intercept: true, l2 });
  const target = await readTarget(counterparts, family, design.rows);
  if (peers.length > 0) checkLabelScale(target);
  const farthest = await warnOfExtremeColumns(whole, design);
  const counts = await announceCounts(group, design.basis.length);

  checkGradientSizes(group, counts);
  for (const [seat, party] of group.parties.all.entries())
    if (peers.includes(party) && counts[seat] > 0)
      chargeOutcomes(group, family, target.outcomes, counts[seat], [party]);
  // In a mixed job, the other groups' label holders learn about this party's gradient too.
  if (counterparts.parties.peers.length > 0) checkBatch(target.outcomes.length, design.basis.length);
  chargeOutcomes(counterparts, family, target.outcomes, design.basis.length, counterparts.parties.peers);

  const fit = await solveVertical(whole, group, { family, design, target }, chosen, { counts, farthest });

  const exposure = peers.length > 0 ? exposureOf(whole, design, target) : undefined;
  if (family === "linear")
    await Promise.all(peers.map((peer) => group.channel.reveal("label-scale", peer, SCALE, target.scale)));
  const offsets = await group.devices.sumTo("offsets", group.parties.me, Float64Array.of(fit.offset));
  return {
    weights: unscaledWeights(fit, target.scale),
    intercept: unscaledIntercept(target, offsets![0]),
    epochs: fit.epochs,
    outcome: likelyOutcome(fit, farthest),
    inSpan: fit.inSpan,
    isConstant: design.constant,
    contributors: contributorsOf(group, counts),
    exposure,
  };
}

/** `whole` connects all parties of the job, and `group` those that have this party's rows. */
async function atFeatureHolder(whole: Context, group: Context, chosen: Options): Promise<FittedPart> {
  const { family, l2, protocol = "he" } = chosen;
  const holder = labelHolder(group);
  const design = await createDesign(ownPart(whole, "horizontal"), { intercept: false, l2 });
  const farthest = await warnOfExtremeColumns(whole, design);
  const counts = await announceCounts(group, design.basis.length);

  checkGradientSizes(group, counts);
  const contributors = contributorsOf(group, counts);
  if (protocol === "he") guardScores(group, contributors, holder);

  const problem = { family, design, target: undefined };
  const fit = await solveVertical(whole, group, problem, chosen, { counts, farthest });

  const scale = family === "linear" ? await group.channel.receive(holder, SCALE) : 1;
  await group.devices.sumTo("offsets", holder, Float64Array.of(fit.offset));
  return {
    weights: unscaledWeights(fit, scale),
    intercept: null,
    epochs: fit.epochs,
    outcome: likelyOutcome(fit, farthest),
    inSpan: fit.inSpan,
    isConstant: design.constant,
    contributors,
  };
}
