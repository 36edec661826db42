import type { Cell, Ranking, Text, View } from "../../engine/view.ts";
import { badge, longTable } from "../../primitives/views/blocks.ts";
import { fitHeadline } from "../../primitives/views/fit.ts";
import { digits, fixed } from "../../primitives/views/numbers.ts";
import type { PvaluesResult } from "./result.ts";

type Tested = PvaluesResult["variables"][number];

/** A column that could not be tested ranks above all the others. */
function rankingEntry(tested: Tested): Ranking["entries"][number] {
  if (tested.p_value === null) return { column: tested.name, figure: tested.reason, rank: Number.MAX_VALUE };
  return { column: tested.name, figure: tested.p_value.toPrecision(2), rank: tested.p_value };
}

function remarkOn(tested: Tested): Text {
  if (tested.p_value === null) return badge(tested.reason, "bad");
  return tested.p_value > 0.05 ? badge("over 0.05", "doubt") : "";
}

function tableRow(tested: Tested): Cell[] {
  const { name, weight, std_err, p_value } = tested;
  const shown = p_value !== null && p_value < 1e-4 ? { number: "< 0.0001" } : fixed(p_value, 4);
  return [name, digits(weight), digits(std_err), shown, remarkOn(tested)];
}

export function present(result: PvaluesResult): View {
  const { variables, intercept, test } = result;
  const all = intercept ? [{ name: "(intercept)", ...intercept }, ...variables] : variables;
  return {
    title: "Significance",
    headline: fitHeadline(result),
    ranking: { caption: "the highest p-values", entries: variables.map(rankingEntry) },
    blocks: [longTable(["column", "weight", "standard error", `p-value (${test})`, ""], all.map(tableRow))],
  };
}
