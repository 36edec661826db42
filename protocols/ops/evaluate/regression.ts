/** The figures of a linear model, computed from sums over the parties that have rows with labels. */
import { FedprepError, LazyOrder, countBelow, preciseSum } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { chargeOutcomes } from "../../primitives/models/model.ts";
import { orderStatistics } from "../../primitives/quantiles/pooled-quantiles.ts";
import { ROUNDING } from "../../primitives/sums/summable.ts";

/** The figures about the labels that are released beside the histogram: the sums, and the two extreme residuals. */
const FIGURES = 8;

export interface RegressionReport {
  rows: number;
  r2: number | null;
  mae: number;
  mape: number | null;
  sse: number;
  mse: number;
  rmse: number;
  mean_actual: number;
  mean_prediction: number;
  /** Why `r2` or `mape` is `null`. */
  reason?: "constant-label" | "zero-label";
  /** A residual is the label minus the prediction. The bins are (a, b], and the first includes its lower edge too. */
  residual_histogram: { edges: number[]; counts: number[] };
}

/** `context` must connect the parties whose rows are counted together. That may be this party alone. */
export async function regressionReport(
  context: Context,
  scores: Float64Array,
  outcomes: Float64Array,
  bins: number,
): Promise<RegressionReport> {
  const { devices } = context;
  chargeOutcomes(context, "linear", outcomes, FIGURES + bins, context.parties.peers);
  const errors = outcomes.map((outcome, row) => outcome - scores[row]);
  const relative = errors.map((error, row) => (outcomes[row] === 0 ? 0 : Math.abs(error / outcomes[row])));
  const sum = (values: Float64Array, term = (value: number): number => value): number =>
    preciseSum(values, term);
  const [rows, actual, predicted, absolute, sse, percentage, zeros] = await devices.sumReals("residuals", [
    errors.length,
    sum(outcomes),
    sum(scores),
    sum(errors, Math.abs),
    sum(errors, (error) => error * error),
    sum(relative),
    sum(outcomes, (outcome) => Number(outcome === 0)),
  ]);
  if (rows === 0)
    throw new FedprepError("no-rows", "there are no rows to work on", { hint: "Check the data files." });
  const [rest, squares] = await devices.sumReals(
    "residuals",
    [1, 2].map((power) => sum(outcomes, (outcome) => (outcome - actual / rows) ** power)),
  );
  const spread = squares - (rest * rest) / rows;
  const varies = spread > ROUNDING * squares;

  const [{ valueAt }] = await orderStatistics(context, "residuals", [new LazyOrder(errors)], (count) => [
    0,
    count - 1,
  ]);
  const [least, most] = [valueAt(0), valueAt(rows - 1)];
  const splits = Array.from(
    { length: bins - 1 },
    (_, split) => least + ((most - least) * (split + 1)) / bins,
  );
  const counts = new Array<number>(bins).fill(0);
  for (const error of errors) counts[countBelow(splits, error)]++;
  return {
    rows,
    r2: varies ? 1 - sse / spread : null,
    mae: absolute / rows,
    mape: zeros === 0 ? percentage / rows : null,
    sse,
    mse: sse / rows,
    rmse: Math.sqrt(sse / rows),
    mean_actual: actual / rows,
    mean_prediction: predicted / rows,
    ...((!varies || zeros > 0) && { reason: varies ? "zero-label" : "constant-label" }),
    residual_histogram: {
      edges: [least, ...splits, most],
      counts: await devices.sumCounts("residuals", counts),
    },
  };
}
