/**
 * Mini-batch gradient descent on secure sums, for a horizontal job. The learning rate falls to 0 by the last step.
 */
import { dot, takeRowsOf } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { weightsAt } from "../../primitives/models/basis.ts";
import { chargeOutcomes } from "../../primitives/models/model.ts";
import { penaltyGradient } from "../../primitives/models/penalty.ts";
import { Compressor, publicRanks } from "./compression.ts";
import { fitByNewton } from "./newton.ts";
import { MOST_EPOCHS, type Options } from "./options.ts";
import { pooledLoss } from "./pooled-loss.ts";
import {
  EXACT_FIT,
  type Fit,
  type Problem,
  checkBatch,
  diverged,
  largestCurvature,
  residuals,
} from "./problem.ts";

const EPOCHS = 40;
const LEAST_BATCH_ROWS = 256;
const ROWS_PER_ENTRY = 40;
/** By default an epoch has at most this many batches, so that a large table does not take more rounds. */
const USUAL_BATCHES = 25;
/** The fit has converged if its squared distance from the minimum, in standard errors, is below this. */
const CLOSE_ENOUGH = 1;
/**
 * An exact fit has no standard errors, so it has converged if its squared residuals are this close to the minimum.
 */
const NEARLY_EXACT_FIT = 1e-9;
const DIVERGED = "Lower learning_rate, or leave it out. If a column has extreme values, use solver: newton.";

export async function fitBySgd(context: Context, problem: Problem, options: Options): Promise<Fit> {
  const { family, design, target } = problem;
  const size = design.basis.length;
  const root = Math.sqrt(design.rows);
  const {
    epochs = EPOCHS,
    compression,
    batch_size = Math.max(LEAST_BATCH_ROWS, ROWS_PER_ENTRY * size, design.rows / USUAL_BATCHES),
  } = options;
  // What is left out of an update arrives late, and a late update needs a lower rate.
  const delay = compression === undefined ? 1 : "share" in compression ? 1 + 1 / compression.share : 2;
  const rate = options.learning_rate ?? 1 / (2 * delay * largestCurvature(family));

  // The rows are divided evenly, so that no batch is small. They are divided only once, so that no two batches
  // differ by just a few rows.
  const count = Math.max(1, Math.floor(design.rows / batch_size));
  const own = target!.outcomes.length;
  const ranks = publicRanks("batches", own);
  const order = Uint32Array.from(ranks.keys()).sort((left, right) => ranks[left] - ranks[right]);
  const members = Array.from({ length: count }, (_, batch) =>
    order.slice(Math.floor((batch * own) / count), Math.floor(((batch + 1) * own) / count)),
  );
  if (context.parties.peers.length > 0) {
    const sizes = await context.devices.sumCounts(
      "gradients",
      members.map(({ length }) => length),
    );
    checkBatch(
      sizes.reduce((least, rows) => Math.min(least, rows)),
      size,
      "Raise batch_size.",
    );
  }
  chargeOutcomes(context, family, target!.outcomes, size * (Math.min(count, own) - 1), context.parties.peers);
  const batches = members.map((rows) => ({
    basis: design.basis.map((column) => takeRowsOf(column, rows)),
    target: { ...target!, outcomes: takeRowsOf(target!.outcomes, rows) },
  }));

  const compressor = compression && new Compressor(context, compression, size);
  let point = design.basis.map(() => 0);
  const atStart = await pooledLoss(context, problem, weightsAt(design, point));
  for (let step = 0; step < epochs * count; step++) {
    const batch = batches[step % count];
    const scores = batch.target.outcomes.map((_, row) =>
      batch.basis.reduce((sum, column, at) => sum + column[row] * point[at], 0),
    );
    const errors = residuals(family, batch.target, scores);
    const current = rate * (1 - step / (epochs * count)) ** 2;
    // In these units each combination of columns has variance 1.
    const update = batch.basis.map((column) => (current * count * dot(column, errors)) / root);
    const pooled = await (compressor?.sum(update) ?? context.devices.sumReals("gradients", update));
    const penalty = penaltyGradient(design, point);
    point = point.map((entry, at) => entry - root * pooled[at] - current * penalty[at]);
    if (!(dot(point, point) < 1e12 * design.rows)) throw diverged(DIVERGED);
    context.node.progress("descending", step / (epochs * count));
    await context.node.pause();
  }

  const found = weightsAt(design, point);
  const atEnd = await pooledLoss(context, problem, found);
  if (atEnd > atStart + size) throw diverged(DIVERGED);
  // Under separation, or with extreme values, descent moves so slowly that it seems to have converged. Only Newton
  // steps can show how far the loss could still fall.
  const best = await fitByNewton(context, problem, MOST_EPOCHS, found);
  if (best.outcome !== "converged") return { ...found, epochs, outcome: best.outcome };
  const noise = family === "linear" ? (2 * best.loss) / design.rows : 1;
  const hasConverged =
    2 * (atEnd - best.loss) < (noise < EXACT_FIT ? NEARLY_EXACT_FIT : CLOSE_ENOUGH * noise);
  return { ...found, epochs, outcome: hasConverged ? "converged" : "unfinished" };
}
