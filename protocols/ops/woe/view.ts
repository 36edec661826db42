import { total } from "@fedprep/core";
import type { Block, Card, Overview, Series, View } from "../../engine/view.ts";
import { binNames, shownBins } from "../../primitives/views/bins.ts";
import { heading, note, owned, table } from "../../primitives/views/blocks.ts";
import { fitHeadline } from "../../primitives/views/fit.ts";
import { missingInBins } from "../../primitives/views/missing-values.ts";
import { fixed, share, whole } from "../../primitives/views/numbers.ts";
import { type Readings, readingChartAndTable } from "../../primitives/views/readings.ts";
import type { RankedColumn, WoeResult, WoeVariable } from "./result.ts";

const MOST_IN_OVERVIEW = 25;

const IV: Readings = {
  thresholds: [0.02, 0.1, 0.3, 0.5],
  readings: [
    ["useless", "plain"],
    ["weak", "plain"],
    ["medium", "busy"],
    ["strong", "good"],
    ["suspiciously strong", "doubt"],
  ],
};

const HOW_TO_READ =
  "A higher WOE means more positive rows. A bin takes in its upper end. Bins that were pooled share one WOE and label rate.";
const WITHOUT_LABELS = "The ranking and the label rates are with the party that has the label.";

interface Bin {
  name: string;
  rows: number;
  woe: number;
  /** The share of positive rows. Only a party with the label knows it, and only if the bin has rows. */
  labelRate?: number | null;
}

const ivOf = ({ ivs = [], else_iv = 0 }: WoeVariable): number => total(ivs) + else_iv;

function rowsByLabel(bins: readonly Bin[]): Series[] {
  const negatives = bins.map(({ rows, labelRate }) => Math.round(rows * (1 - (labelRate ?? 0))));
  const positives = bins.map(({ rows, labelRate }) => Math.round(rows * (labelRate ?? 0)));
  return [
    { name: "negative rows", values: negatives, colour: "sky" },
    { name: "positive rows", values: positives, colour: "amber" },
  ];
}

function columnCard(variable: WoeVariable): Card {
  const names = binNames(variable);
  const counts = [...variable.total_counts, variable.else_counts];
  const woes = [...variable.woes, variable.else_woe];
  const rates = variable.label_rates && [...variable.label_rates, variable.else_label_rate];
  const { shown, notes } = shownBins(counts);
  const bins = shown.map((at): Bin => ({
    name: names[at],
    rows: counts[at],
    woe: woes[at],
    labelRate: rates?.[at],
  }));
  const allRows = total(counts);
  // The line joins only bins that have an order, which categories and the else bin do not.
  const apart = variable.type === "string" ? shown.length : Number(shown.includes(counts.length - 1));
  return {
    title: variable.ivs ? [variable.name, " ", { small: `IV ${ivOf(variable).toFixed(4)}` }] : variable.name,
    chart: {
      kind: "bars",
      caption: rates ? "Rows by label, and WOE" : "Rows and WOE",
      names: bins.map(({ name }) => name),
      series: rates
        ? rowsByLabel(bins)
        : [{ name: "rows", values: bins.map(({ rows }) => rows), colour: "sky" }],
      stacked: true,
      line: { name: "WOE, on the right", values: bins.map(({ woe }) => woe), colour: "black", apart },
    },
    blocks: [
      table(
        ["bin", "rows", "share", ...(rates ? ["label rate"] : []), "WOE"],
        bins.map(({ name, rows, woe, labelRate }) => [
          name,
          whole(rows),
          share(rows / allRows),
          ...(rates ? [share(labelRate)] : []),
          fixed(woe),
        ]),
      ),
      ...notes,
    ],
  };
}

function informationValues(ranking: readonly RankedColumn[]): Block[] {
  if (ranking.length === 0) return [];
  const columns = ranking.map((column) => ({ name: owned(column), value: column.iv }));
  return [heading("Information value"), readingChartAndTable("IV", IV, columns)];
}

function reportBlocks({ variables, ranking }: WoeResult): Block[] {
  if (ranking.length + variables.length === 0) return [];
  const strongestFirst = variables.toSorted((one, other) => ivOf(other) - ivOf(one));
  return [
    note(ranking.length > 0 ? HOW_TO_READ : `${HOW_TO_READ} ${WITHOUT_LABELS}`),
    ...informationValues(ranking),
    ...missingInBins(variables),
    { kind: "cards", cards: strongestFirst.map(columnCard) },
  ];
}

function overviewOf(ranking: readonly RankedColumn[]): Overview | undefined {
  if (ranking.length === 0) return undefined;
  const hasParties = ranking.some(({ party }) => party !== undefined);
  const best = ranking.slice(0, MOST_IN_OVERVIEW);
  return {
    caption: "columns by information value",
    headings: ["#", "column", ...(hasParties ? ["party"] : []), "IV", ""],
    rows: best.map(({ party = "", name, iv, pooled }, at) => [
      { number: String(at + 1) },
      name,
      ...(hasParties ? [party] : []),
      { number: iv.toFixed(4) },
      pooled ? "*" : "",
    ]),
    omitted: ranking.length - best.length,
    footnote: best.some(({ pooled }) => pooled)
      ? "* some bins were pooled to meet min_class_rows"
      : undefined,
  };
}

export function present(result: WoeResult): View {
  return {
    title: "Bins and weight of evidence",
    headline: fitHeadline(result),
    overview: overviewOf(result.ranking),
    blocks: reportBlocks(result),
  };
}
