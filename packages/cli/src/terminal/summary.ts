import { counted, listed } from "@fedprep/core";
import type { StepResult } from "@fedprep/protocols";
import type { Simulation } from "../simulate/simulate.ts";
import { shortPath, tabulate } from "./layout.ts";

const MOST_RANKED = 25;

type Ranking = Extract<StepResult, { op: "woe" }>["result"]["ranking"];

function rankingTable(name: string, ranking: Ranking): string[] {
  const owned = ranking.some(({ party }) => party !== undefined);
  const rows = ranking
    .slice(0, MOST_RANKED)
    .map(({ party = "", name, iv, pooled }, index) => [
      String(index + 1),
      name,
      ...(owned ? [party] : []),
      iv.toFixed(4),
      pooled ? "*" : "",
    ]);
  const header = ["#", "column", ...(owned ? ["party"] : []), "IV", ""];
  return [
    `${name}: columns by information value`,
    ...tabulate([header, ...rows], [0, header.indexOf("IV")]),
    ...(ranking.length > MOST_RANKED ? [`  and ${ranking.length - MOST_RANKED} more, in ${name}.json`] : []),
    ...(rows.some((row) => row.at(-1) === "*") ? ["  * some bins were pooled to meet min_class_rows"] : []),
  ];
}

/** `views` are the parties' results for one step. */
function describeStep(views: [party: string, step: StepResult][]): string[] {
  const [[, first]] = views;
  if (first.op === "align") return [`${first.name}: ${counted(first.result.rows, "row")} in common`];
  const ranking = views
    .map(([, step]) => (step.op === "woe" ? step.result.ranking : []))
    .find(({ length }) => length > 0);
  if (ranking) return rankingTable(first.name, ranking);
  const fitted = views.map(
    ([party, { result }]) =>
      `${counted("variables" in result ? result.variables.length : 0, "column")} at ${party}`,
  );
  return [`${first.name}: fitted ${listed(fitted)}`];
}

export function summarise({ parties }: Simulation): string {
  const entries = Object.entries(parties);
  const steps = entries[0][1].steps.flatMap((_, index) =>
    describeStep(entries.map(([party, { steps }]) => [party, steps[index]])),
  );
  return [
    ...steps,
    "Results:",
    ...tabulate(
      entries.map(([party, { folder }]) => [party, shortPath(folder)]),
      [],
    ),
  ].join("\n");
}
