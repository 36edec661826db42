/**
 * Newton's method on secure sums of the loss, the gradient and the Hessian, among parties that have the same
 * columns and their own rows' labels.
 *
 * A logistic step that would barely lower the loss does not show that the maximum is near. While a few rows
 * with extreme values hold all the curvature, each step moves their scores by about 1 and gains little, just
 * as under separation. So the fit has converged only when a step would also change no row's score.
 */
import { dot, sigmoid } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { weightsAt } from "../../primitives/models/basis.ts";
import { scoresAt } from "../../primitives/models/design.ts";
import { DISTANCES, farthestIn } from "../../primitives/models/extreme-values.ts";
import { invertHessian } from "../../primitives/models/hessian.ts";
import { type Position, type Slope, moved, pooledSums, positionOf, slopeAt } from "./pooled-loss.ts";
import { type Coefficients, EXACT_FIT, type Fit, type Problem, residuals } from "./problem.ts";
import { isSeparated } from "./separation.ts";

/**
 * Limits on a step's `gain`, which is twice the amount by which it would lower the loss. That is also the squared
 * distance from the minimum, in standard errors.
 */
const [TOLERANCE, NEARLY_DONE] = [1e-14, 1e-8];
/** A step that changes a row's score by less than this leaves its curvature as it is. */
const SLIGHT_MOVE = 1e-3;
/** The squared distance, in standard errors, by which rounding the weights may move the fit. */
const MOST_ROUNDING = 0.05 ** 2;
const MOST_BISECTIONS = 200;

/**
 * Shortens a step that went too far, by bisection. It ends where the loss still falls, but at less than half the
 * starting rate, which is `gain`.
 *
 * A row with an extreme value gives the loss a short stretch of very high curvature. The step must end within that
 * stretch and not just before it, or the next Hessian would miss the row again.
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

/** Whether the step would change the score of any row, at any party, whose residual is not 0. */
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
 * Whether the weights are still at the minimum once they are rounded to doubles. A logistic fit compares the
 * scores that the weights give with the scores that its steps have added up to. In a linear fit, `gain` is the
 * squared distance from the minimum.
 */
async function survivesRounding(
  context: Context,
  problem: Problem,
  found: Slope,
  gain: number,
): Promise<boolean> {
  const { family, design, target } = problem;
  let distance = gain;
  let noise = (2 * found.loss) / design.rows;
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
  let problem = given;
  let epochs = 1;
  let lastGain = Infinity;
  let here = await slopeAt(context, problem, await positionOf(context, problem, start));
  const ending = (outcome: Fit["outcome"]): Fit & { loss: number } => {
    const { weights, offset, loss } = here;
    return { weights, offset, loss, epochs, outcome };
  };
  // Extreme values magnify the rounding of the weights, and a step can correct that only if the scores are
  // recomputed from the weights. Otherwise the scores are more precise as a sum of steps, whose columns are centred.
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
    // One step solves least squares. Later steps correct its rounding error, until their own is as large.
    if (family === "linear") done = gain <= (TOLERANCE * 2 * here.loss) / design.rows || gain > lastGain / 4;
    else if (gain < NEARLY_DONE) {
      const moving = await movesRows(context, problem, here, step);
      done = !moving && gain < TOLERANCE;
      // Separated rows can have vanished from the Hessian only if it needed a change of basis.
      if ((moving || (done && problem !== given)) && (await separated())) return ending("flat");
    }
    if (done)
      return ending((await survivesRounding(context, problem, here, gain)) ? "converged" : "extreme-values");
    if (epochs >= mostEpochs) return ending("unfinished");

    context.node.progress(`epoch ${epochs + 1}`);
    const next = moved(here, 1, step);
    const there = await slopeAt(context, problem, rescores ? await positionOf(context, problem, next) : next);
    // The margin is needed because, near the minimum, a step gains less than the rounding error of the loss.
    const overshot = family === "logistic" && there.loss > here.loss * (1 + 1e-12) + 1e-12;
    here = overshot
      ? await slopeAt(context, problem, await shorten(context, problem, here, step, gain))
      : there;
    lastGain = gain;
  }
}
