import type { Block, Text, View } from "../../engine/view.ts";
import { badge, beside, longTable } from "../../primitives/views/blocks.ts";
import { fitHeadline } from "../../primitives/views/fit.ts";
import { fixed } from "../../primitives/views/numbers.ts";
import { type Readings, readingBadge, readingChart } from "../../primitives/views/readings.ts";
import type { Inflation, VifResult } from "./result.ts";

const VIF: Readings = {
  thresholds: [5, 10],
  readings: [
    ["low", "good"],
    ["high", "doubt"],
    ["very high", "bad"],
  ],
};

/** A constant or collinear column has no VIF, and ranks above all the others. */
const rankOf = ({ vif }: Inflation): number => vif ?? Number.MAX_VALUE;

function figureOf(column: Inflation): string {
  if (column.vif === null) return column.reason;
  return `${column.lower_bound ? "over " : ""}${column.vif.toFixed(2)}`;
}

function readingOf(column: Inflation): Text {
  if (column.vif === null) return badge(column.reason, "bad");
  return [readingBadge(VIF, column.vif), column.lower_bound ? " or more" : ""];
}

function reportBlocks({ variables }: VifResult): Block[] {
  if (variables.length === 0) return [];
  const highestFirst = variables.toSorted((one, other) => rankOf(other) - rankOf(one));
  const bars = highestFirst.flatMap(({ name, vif }) => (vif === null ? [] : { name, value: vif }));
  const table = longTable(
    ["column", "VIF", "reading"],
    highestFirst.map((column) => [column.name, fixed(column.vif, 2), readingOf(column)]),
  );
  return [bars.length > 0 ? beside(readingChart(VIF, bars), table) : beside(table)];
}

export function present(result: VifResult): View {
  return {
    title: "Variance inflation",
    headline: fitHeadline(result),
    ranking: {
      caption: "the highest VIF",
      entries: result.variables.map((each) => ({
        column: each.name,
        figure: figureOf(each),
        rank: rankOf(each),
      })),
    },
    blocks: reportBlocks(result),
  };
}
