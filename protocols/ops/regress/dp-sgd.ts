/**
 * DP-SGD, for a horizontal job.
 *
 * The argument: one release of the row count, means and variances spends part of the budget, and the descent
 * spends the rest; the two costs add up. In each step every party samples its rows in secret, each with the same
 * probability, and adds noise to the sum of their gradients. A row's gradient is a whole number of grid units, and
 * its length is bounded. The number of steps is fixed beforehand.
 */
import { FedprepError, binaryLabel, numericLabel, quoted, sigmoid } from "@fedprep/core";
import { discreteSgdNoise, poissonSample, zcdpFor } from "@fedprep/privacy";
import type { Context } from "../../engine/context.ts";
import { boundsFor } from "../../engine/job-bounds.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { completeValues } from "../../primitives/correlation/matrix.ts";
import { type Range, boundedSums, normalised, rangeOf } from "../../primitives/dp/bounds.ts";
import { Noise, UNIT, withNoise } from "../../primitives/dp/noise.ts";
import { type Dp, honestParties } from "../../primitives/dp/option.ts";
import { DISTANCES, EXTREME_VALUE_ADVICE, bulkOf } from "../../primitives/models/extreme-values.ts";
import type { Options } from "./options.ts";
import { type FittedPart, largestCurvature } from "./problem.ts";

/** The share of ε, and of δ, that is spent on standardising the columns. */
const SCALING_SHARE = 0.2;
const EPOCHS = 20;
const SAMPLE_RATE = 0.1;
const MOST_STEPS = 10_000;
/**
 * The least standard deviation that a column is given, as a share of half its range. Noise could otherwise make it
 * tiny.
 */
const LEAST_DEVIATION = 0.1;
/** A linear model's residuals are clipped to this many standard deviations of the label. */
const LARGEST_RESIDUAL = 2;

interface Standardised {
  values: Float64Array;
  mean: number;
  deviation: number;
}

async function standardise(
  context: Context,
  dp: Dp,
  columns: [Float64Array, Range][],
): Promise<{ rows: number; scaled: Standardised[] }> {
  const bounded = await mapPausing(context, columns, ([values, range]) => normalised(values, range));
  const own = [
    [context.data.table.sourceRows.length],
    ...bounded.map((values) => boundedSums(values, 2).slice(1)),
  ];
  const [[count], ...sums] = await new Noise(context, dp).release(own, 1, 1 + 2 * columns.length);
  const rows = Math.max(1, count);
  const scaled = bounded.map((values, index) => {
    const [, [low, high]] = columns[index];
    const mean = Math.max(-1, Math.min(1, sums[index][0] / rows));
    const deviation = Math.sqrt(
      Math.max(LEAST_DEVIATION ** 2, Math.min(1, sums[index][1] / rows - mean * mean)),
    );
    const half = (high - low) / 2;
    return {
      values: values.map((value) => (value - mean) / deviation),
      mean: low + half * (1 + mean),
      deviation: half * deviation,
    };
  });
  return { rows, scaled };
}

/**
 * The noise multiplier. If the guarantee is too tight for the accounting that credits sampling, plain zCDP is used
 * instead.
 */
function multiplierFor(target: Parameters<typeof discreteSgdNoise>[0]): number {
  try {
    return discreteSgdNoise(target);
  } catch (error) {
    if (!(error instanceof FedprepError)) throw error;
    return Math.sqrt(target.steps / (2 * zcdpFor({ epsilon: target.epsilon, delta: target.delta })));
  }
}

export async function fitWithNoise(context: Context, dp: Dp, options: Options): Promise<FittedPart> {
  const { job } = context;
  const { spec } = context.parties;
  const { table, columns } = context.data;
  const { family, l2, epochs = EPOCHS } = options;
  const part = (share: number): Dp => ({ ...dp, epsilon: share * dp.epsilon, delta: share * dp.delta });
  const inputs = (await completeValues(context, columns, { ranked: true })).map(
    (values, index): [Float64Array, Range] => [values, rangeOf(context, columns[index])],
  );
  if (family === "linear")
    inputs.push([numericLabel(table.label!, table.sourceRows), boundsFor(job, spec.label!) as Range]);
  const { rows, scaled } = await standardise(context, part(SCALING_SHARE), inputs);
  const label =
    family === "linear"
      ? scaled.pop()!
      : { values: binaryLabel(table.label!, spec.positive, table.sourceRows).bits, mean: 0, deviation: 1 };
  // This warning stays at this party, so it costs no privacy budget.
  await mapPausing(context, scaled, ({ values }, at) => {
    if (bulkOf(values).farthest > DISTANCES.extreme)
      context.node.warn(
        `column ${quoted(columns[at].name)} has extreme values within its bounds, so the fit may be far from the maximum, which dp cannot test. Narrow its bounds. ${EXTREME_VALUE_ADVICE}`,
      );
  });
  const features = [...scaled.map(({ values }) => values), new Float64Array(table.sourceRows.length).fill(1)];

  const sampleRate = Math.min(
    1,
    Math.max(epochs / MOST_STEPS, options.batch_size === undefined ? SAMPLE_RATE : options.batch_size / rows),
  );
  const steps = Math.ceil(epochs / sampleRate);
  const { epsilon, delta } = part(1 - SCALING_SHARE);
  // A long row is scaled down whatever its residual, so that clipping favours neither class.
  const longestRow = Math.sqrt(features.length);
  const largestResidual = family === "linear" ? LARGEST_RESIDUAL : 1;
  const variance = (multiplierFor({ epsilon, delta, sampleRate, steps }) * longestRow * largestResidual) ** 2;
  const rate = options.learning_rate ?? 1 / (largestCurvature(family) * longestRow);

  const point = features.map(() => 0);
  const mean = features.map(() => 0);
  for (let step = 0; step < steps; step++) {
    const sums = features.map(() => 0);
    for (const row of poissonSample(table.sourceRows.length, sampleRate)) {
      let [score, squares] = [0, 0];
      for (const [at, column] of features.entries())
        [score, squares] = [score + column[row] * point[at], squares + column[row] ** 2];
      const residual = Math.max(
        -largestResidual,
        Math.min(largestResidual, (family === "linear" ? score : sigmoid(score)) - label.values[row]),
      );
      const factor = residual * Math.min(1, longestRow / Math.sqrt(squares)) * (1 - 1e-9) * UNIT;
      for (const [at, column] of features.entries()) sums[at] += Math.trunc(factor * column[row]) / UNIT;
    }
    const gradient = await context.devices.sumReals(
      "noisy-sums",
      await withNoise(context, sums, variance, honestParties(job, dp)),
    );
    for (const at of point.keys()) {
      const penalty = at < scaled.length ? l2 / (rows * scaled[at].deviation ** 2) : 0;
      point[at] = (point[at] - (rate * gradient[at]) / (sampleRate * rows)) / (1 + rate * penalty);
      // The mean of the later steps has less noise than the last.
      if (step >= Math.floor(steps / 3)) mean[at] += point[at] / (steps - Math.floor(steps / 3));
    }
    context.node.progress("descending", step / steps);
  }
  const weights = scaled.map(({ deviation }, at) => (label.deviation * mean[at]) / deviation);
  const intercept = weights.reduce(
    (sum, weight, at) => sum - weight * scaled[at].mean,
    label.mean + label.deviation * mean.at(-1)!,
  );
  // Convergence is not tested, since the answer would itself reveal something about the data.
  return { weights, intercept, epochs, outcome: "converged", isConstant: [] };
}
