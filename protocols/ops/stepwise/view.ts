import { listed } from "@fedprep/core";
import type { View } from "../../engine/view.ts";
import { beside, longTable, owned } from "../../primitives/views/blocks.ts";
import { fixed } from "../../primitives/views/numbers.ts";
import { verdictText, verdictsHeadline } from "../../primitives/views/verdicts.ts";
import type { StepwiseResult } from "./result.ts";

export function present({ variables, path }: StepwiseResult): View {
  const verdicts = longTable(
    ["column", "verdict"],
    variables.map((column) => [column.name, verdictText(column)]),
  );
  const rounds = longTable(
    ["round", "columns moved", "held-out score"],
    path.map(({ columns, score }, at) => [String(at + 1), listed(columns.map(owned)), fixed(score, 4)]),
    "round",
  );
  return {
    title: "Stepwise selection",
    headline: verdictsHeadline(variables),
    blocks: variables.length + path.length > 0 ? [beside(verdicts, rounds)] : [],
  };
}
