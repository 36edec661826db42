import type { View } from "../../engine/view.ts";
import { longTable, owned } from "../../primitives/views/blocks.ts";
import { digits } from "../../primitives/views/numbers.ts";
import { verdictText, verdictsHeadline } from "../../primitives/views/verdicts.ts";
import type { SelectResult } from "./result.ts";

const MEASURES = ["iv", "chi2", "cramers_v", "tschuprows_t", "kruskal", "r", "cluster"] as const;

/** The table has the ranked columns first, and then this party's other columns. */
export function present({ variables, ranking }: SelectResult, party: string): View {
  const measures = MEASURES.filter((measure) => ranking.some((column) => measure in column));
  const ownRanked = new Set(
    ranking.filter((each) => (each.party ?? party) === party).map(({ name }) => name),
  );
  const columns: SelectResult["ranking"] = [
    ...ranking,
    ...variables.filter(({ name }) => !ownRanked.has(name)),
  ];
  const rows = columns.map((column) => [
    owned(column),
    ...measures.map((measure) => digits(column[measure])),
    verdictText(column),
  ]);
  return {
    title: "Selection",
    headline: verdictsHeadline(variables),
    blocks: [longTable(["column", ...measures, "verdict"], rows)],
  };
}
