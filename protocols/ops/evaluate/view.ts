import { counted } from "@fedprep/core";
import type { Block, Curves, View } from "../../engine/view.ts";
import { beside, figures, note, table } from "../../primitives/views/blocks.ts";
import { brief, fixed, share, whole } from "../../primitives/views/numbers.ts";
import type { EvaluateResult } from "./result.ts";

/** The rows above a threshold on the probability, as shares of the positive rows, the negative rows and all rows. */
interface Cut {
  positive: number;
  negative: number;
  all: number;
}

/** Every threshold in the result, starting with the one that no row is above. */
function cutsOf(result: EvaluateResult, rows: number): Cut[] {
  const {
    positives = 0,
    negatives = 0,
    equal_frequency = [],
    equal_range = [],
    false_positive_rates = [],
  } = result;
  return [{ recall: 0, false_positive_rate: 0 }, ...equal_frequency, ...equal_range, ...false_positive_rates]
    .map(({ recall, false_positive_rate }) => ({
      positive: recall,
      negative: false_positive_rate,
      all: (recall * positives + false_positive_rate * negatives) / rows,
    }))
    .sort((one, other) => one.all - other.all);
}

function rocChart(cuts: readonly Cut[]): Curves {
  return {
    kind: "curves",
    caption: "ROC",
    xLabel: "negative rows taken",
    yLabel: "positive rows taken",
    shares: true,
    curves: [
      {
        name: "the model",
        points: cuts.map(({ negative, positive }) => [negative, positive]),
        colour: "blue",
      },
      {
        name: "chance",
        points: [
          [0, 0],
          [1, 1],
        ],
        colour: "grey",
        style: "dashed",
      },
    ],
  };
}

function ksChart(cuts: readonly Cut[]): Curves {
  return {
    kind: "curves",
    caption: "KS: the widest gap between the two",
    xLabel: "rows taken, the highest probabilities first",
    shares: true,
    curves: [
      { name: "positive rows", points: cuts.map(({ all, positive }) => [all, positive]), colour: "amber" },
      { name: "negative rows", points: cuts.map(({ all, negative }) => [all, negative]), colour: "blue" },
    ],
  };
}

function liftByBand({ equal_frequency: bands = [] }: EvaluateResult): Block[] {
  return [
    {
      kind: "bars",
      caption: "Lift by band, the highest probabilities first",
      names: bands.map((_, at) => String(at + 1)),
      series: [{ name: "lift", values: bands.map(({ lift }) => lift), colour: "blue" }],
      thresholds: [1],
    },
    table(
      ["band", "rows", "predicted", "actual", "lift"],
      bands.map((band, at) => [
        String(at + 1),
        whole(band.rows),
        share(band.mean_prediction),
        share(band.positive_share),
        fixed(band.lift, 2),
      ]),
    ),
  ];
}

function classificationBlocks(result: EvaluateResult, rows: number): Block[] {
  const { auc, ks, positives = 0 } = result;
  const cuts = cutsOf(result, rows);
  return [
    figures({
      AUC: auc!.toFixed(4),
      KS: ks!.toFixed(4),
      Gini: (2 * auc! - 1).toFixed(4),
      positive: `${((100 * positives) / rows).toFixed(1)}%`,
    }),
    beside(rocChart(cuts), ksChart(cuts), ...liftByBand(result)),
  ];
}

function regressionBlocks({ r2, rmse, mae, residual_histogram }: EvaluateResult): Block[] {
  const { edges, counts } = residual_histogram!;
  const ifKnown = (value?: number | null): string | undefined =>
    typeof value === "number" ? brief(value) : undefined;
  return [
    figures({ "R²": ifKnown(r2), RMSE: ifKnown(rmse), MAE: ifKnown(mae) }),
    beside({
      kind: "bars",
      caption: "Rows by the label less the prediction",
      names: counts.map((_, bin) => `${brief(edges[bin])} to ${brief(edges[bin + 1])}`),
      series: [{ name: "rows", values: counts, colour: "blue" }],
    }),
  ];
}

function headlineOf({ sample, auc, ks, r2, rmse, mae }: EvaluateResult, rows: number): string {
  const measures =
    auc === undefined
      ? `R² ${brief(r2)}, RMSE ${brief(rmse)}, MAE ${brief(mae)}`
      : `AUC ${auc.toFixed(4)}, KS ${ks!.toFixed(4)}`;
  return `${measures} on ${counted(rows, "row")}${sample ? ` of sample ${sample}` : ""}`;
}

export function present(result: EvaluateResult): View {
  const { sample, rows, auc_error, residual_histogram } = result;
  const title = "Evaluation";
  if (rows === undefined) return { title, blocks: [] };
  const source = sample === null ? "the table that the model was fitted to" : `sample ${sample}`;
  const accuracy = auc_error ? ` The AUC is within ${auc_error.toPrecision(1)} of the exact one.` : "";
  return {
    title,
    headline: headlineOf(result, rows),
    blocks: [
      note(`On ${counted(rows, "row")} of ${source}.${accuracy}`),
      ...(residual_histogram ? regressionBlocks(result) : classificationBlocks(result, rows)),
    ],
  };
}
