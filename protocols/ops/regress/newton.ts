/**
 * Newton's method on secure sums of the loss, the gradient and the Hessian, among parties that have the same
 * columns and their own rows' labels.
 *
 * A logistic step that would gain next to nothing does not show that the maximum is near. While a few rows
 * with extreme values hold all the curvature, each step moves their scores by about 1 and gains little, just
 * as under separation. So the fit has converged only when a step would also leave every row's score alone.
 */
import { dot, preciseSum, sigmoid, softplus } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { invertHessian, valuesOf, weightsAt } from "../../primitives/models/basis.ts";
import { scoresAt } from "../../primitives/models/design.ts";
import { DISTANCES, farthestIn } from "../../primitives/models/extreme-values.ts";
import { type Coefficients, EXACT_FIT, type Fit, type Problem, residuals } from "./problem.ts";
import { isSeparated } from "./separation.ts";

/** Twice what a step would gain: the squared distance from the minimum, in standard errors. */
const [TOLERANCE, NEARLY_DONE] = [1e-14, 1e-8];
/** A step that changes a row's score by less than this leaves its curvature as it is. */
const SLIGHT_MOVE = 1e-3;
/** The squared distance, in standard errors, by which rounding the weights may move the fit. */
const MOST_ROUNDING = 0.05 ** 2;
const MOST_BISECTIONS = 200;
/** It fits into a secure sum. Only a trial point far past the minimum has sums as large. */
const LARGEST_SUM = 1e70;

/** Some weights with the scores that they give this party's rows. It is a point, or a step from one. */
interface Position extends Coefficients {
  scores: Float64Array;
}

interface Slope extends Position {
  loss: number;
  /** In terms of the basis. */
  gradient: number[];
}

async function positionOf(context: Context, { design }: Problem, given: Coefficients): Promise<Position> {
  const { weights, offset } = given;
  const [scores] = await valuesOf(context, design, {
    weights: [Float64Array.from(weights)],
    offsets: [offset],
  });
  return { weights, offset, scores };
}

const moved = (from: Position, share: number, step: Position): Position => ({
  weights: from.weights.map((weight, at) => weight + share * step.weights[at]),
  offset: from.offset + share * step.offset,
  scores: from.scores.map((score, row) => score + share * step.scores[row]),
});

const pooledSums = ({ devices }: Context, own: number[]): Promise<number[]> =>
  devices.sumReals(
    "gradients",
    own.map((sum) => (Math.abs(sum) < LARGEST_SUM ? sum : (Math.sign(sum) || 1) * LARGEST_SUM)),
  );

async function slopeAt(context: Context, { family, design, target }: Problem, at: Position): Promise<Slope> {
  const { outcomes, start } = target!;
  const errors = residuals(family, target!, at.scores);
  const losses = at.scores.map((score, row) =>
    family === "logistic" ? softplus((1 - 2 * outcomes[row]) * (start + score)) : errors[row] ** 2 / 2,
  );
  const [loss, ...gradient] = await pooledSums(context, [
    preciseSum(losses, (each) => each),
    ...design.basis.map((column) => dot(column, errors)),
  ]);
  const penalty = design.penalise(at.weights);
  return {
    ...at,
    loss: loss + dot(penalty, at.weights) / 2,
    gradient: gradient.map((entry, index) => entry + dot(design.weights[index], penalty)),
  };
}

export async function pooledLoss(context: Context, problem: Problem, at: Coefficients): Promise<number> {
  return (await slopeAt(context, problem, await positionOf(context, problem, at))).loss;
}

/**
 * Shortens a step that went too far, to where the loss still falls but at under half the first rate, `gain`.
 * A row with an extreme value puts a sharp bend into the loss. The step must end in that bend and not just
 * before it, or the next Hessian would miss the row again.
 */
async function shorten(
  context: Context,
  { family, design, target }: Problem,
  from: Position,
  step: Position,
  gain: number,
): Promise<Position> {
  let [short, long] = [0, 1];
  for (let round = 0; round < MOST_BISECTIONS; round++) {
    const share = (short + long) / 2;
    if (share === short || share === long) break;
    const trial = moved(from, share, step);
    const [ofRows] = await pooledSums(context, [dot(residuals(family, target!, trial.scores), step.scores)]);
    const slope = ofRows + dot(design.penalise(trial.weights), step.weights);
    if (slope > 0) long = share;
    else if (slope < -gain / 2) short = share;
    else return trial;
    await context.node.pause();
  }
  return moved(from, short, step);
}

/** Whether the step would move any row that has a residual. */
async function movesRows(
  context: Context,
  { family, target }: Problem,
  from: Position,
  step: Position,
): Promise<boolean> {
  const moving = residuals(family, target!, from.scores).filter(
    (error, row) => error !== 0 && !(Math.abs(step.scores[row]) < SLIGHT_MOVE),
  );
  return (await pooledSums(context, [moving.length]))[0] > 0;
}

const hasExtremeValues = async (context: Context, { design }: Problem): Promise<boolean> =>
  (await farthestIn(context, design.values)) > DISTANCES.extreme;

/**
 * Whether the weights, as doubles, are still at the minimum. A logistic fit compares their scores with those that
 * its steps have added up to. In a linear one `gain` is the squared distance from there.
 */
async function survivesRounding(
  context: Context,
  problem: Problem,
  found: Slope,
  gain: number,
): Promise<boolean> {
  const { family, design, target } = problem;
  let [distance, noise] = [gain, (2 * found.loss) / design.rows];
  if (family === "logistic") {
    const { scores } = await positionOf(context, problem, found);
    const [before, after] = [found.scores, scores].map((each) => residuals(family, target!, each));
    distance = dot(
      after.map((error, row) => error - before[row]),
      scores.map((score, row) => score - found.scores[row]),
    );
    noise = 1;
  }
  // A fit that is exact, or nearly so, has standard errors as small as any rounding.
  const isLost =
    !(distance < MOST_ROUNDING * noise) && noise > EXACT_FIT && (await hasExtremeValues(context, problem));
  return (await pooledSums(context, [Number(isLost)]))[0] === 0;
}

export async function fitByNewton(
  context: Context,
  given: Problem,
  mostEpochs: number,
  start: Coefficients = { weights: given.design.values.map(() => 0), offset: 0 },
): Promise<Fit & { loss: number }> {
  const { family, target } = given;
  let [problem, epochs, lastGain] = [given, 1, Infinity];
  let here = await slopeAt(context, problem, await positionOf(context, problem, start));
  const ending = (outcome: Fit["outcome"]): Fit & { loss: number } => {
    const { weights, offset, loss } = here;
    return { weights, offset, loss, epochs, outcome };
  };
  // Extreme values magnify the rounding of the weights, and a step can undo that only if it starts from the scores
  // that they really give. Other scores keep more digits as a sum of steps, whose columns are centred.
  const rescores = family === "linear" && (await hasExtremeValues(context, given));
  const separated = (): Promise<boolean> => isSeparated(context, given, here.scores);

  for (; ; epochs++) {
    const curvatures = here.scores.map((score) =>
      family === "logistic" ? sigmoid(target!.start + score) * sigmoid(-target!.start - score) : 1,
    );
    const inverse = await invertHessian(context, "gradients", problem.design, curvatures);
    if (inverse === undefined) return ending((await separated()) ? "flat" : "extreme-values");
    const { basis: design, factors } = inverse;
    if (design !== problem.design) {
      problem = { ...problem, design };
      here = await slopeAt(context, problem, await positionOf(context, problem, here));
    }
    const shares = factors.map((factor) => dot(factor, here.gradient));
    const direction = here.gradient.map(
      (_, at) => -factors.reduce((sum, factor, index) => sum + factor[at] * shares[index], 0),
    );
    const step = { ...weightsAt(design, direction), scores: await scoresAt(context, design, direction) };
    const gain = dot(shares, shares);

    let done = false;
    // One step solves least squares. The later ones undo its rounding, until they meet their own.
    if (family === "linear") done = gain <= (TOLERANCE * 2 * here.loss) / design.rows || gain > lastGain / 4;
    else if (gain < NEARLY_DONE) {
      const moving = await movesRows(context, problem, here, step);
      done = !moving && gain < TOLERANCE;
      // Only a Hessian that needed another basis can have lost sight of separated rows.
      if ((moving || (done && problem !== given)) && (await separated())) return ending("flat");
    }
    if (done)
      return ending((await survivesRounding(context, problem, here, gain)) ? "converged" : "extreme-values");
    if (epochs >= mostEpochs) return ending("unfinished");

    context.node.progress(`epoch ${epochs + 1}`);
    const next = moved(here, 1, step);
    const there = await slopeAt(context, problem, rescores ? await positionOf(context, problem, next) : next);
    // Near the minimum, what a step gains is lost in the rounding of the loss.
    const overshot = family === "logistic" && there.loss > here.loss * (1 + 1e-12) + 1e-12;
    here = overshot
      ? await slopeAt(context, problem, await shorten(context, problem, here, step, gain))
      : there;
    lastGain = gain;
  }
}
