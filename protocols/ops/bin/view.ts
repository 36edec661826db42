import { total } from "@fedprep/core";
import type { Card, View } from "../../engine/view.ts";
import { binNames, shownBins } from "../../primitives/views/bins.ts";
import { table } from "../../primitives/views/blocks.ts";
import { fitHeadline } from "../../primitives/views/fit.ts";
import { missingInBins } from "../../primitives/views/missing-values.ts";
import { share, whole } from "../../primitives/views/numbers.ts";
import type { BinResult, BinVariable } from "./result.ts";

function columnCard({
  name,
  split_points,
  total_counts,
  else_counts,
  special_counts = [],
}: BinVariable): Card {
  const counts = [...total_counts, ...special_counts, else_counts];
  const specialNames = special_counts.map((_, at) => `special value ${at + 1}`);
  const names = binNames({ type: "numeric", split_points }).toSpliced(-1, 0, ...specialNames);
  const { shown, notes } = shownBins(counts);
  const rows = total(counts);
  return {
    title: name,
    chart: {
      kind: "bars",
      caption: "Rows",
      names: shown.map((bin) => names[bin]),
      series: [{ name: "rows", values: shown.map((bin) => counts[bin]), colour: "sky" }],
    },
    blocks: [
      table(
        ["bin", "rows", "share"],
        shown.map((bin) => [names[bin], whole(counts[bin]), share(counts[bin] / rows)]),
      ),
      ...notes,
    ],
  };
}

export function present(result: BinResult): View {
  const { variables } = result;
  return {
    title: "Bins",
    headline: fitHeadline(result),
    blocks: [...missingInBins(variables), { kind: "cards", cards: variables.map(columnCard) }],
  };
}
