/** Prints what each step of a job came to, from the parties' views of it. */
import { join } from "node:path";
import { counted, listed, printable } from "@fedprep/core";
import { type Overview, type View, presentStep } from "@fedprep/protocols";
import type { Simulation } from "../simulate/simulate.ts";
import { shortPath, tabulate } from "./layout.ts";

const MOST_RANKED = 10;
const MOST_PARTIES_NAMED = 3;

/** One party's view of a step. Its `result` is only compared with the other parties'. */
interface PartyView {
  party: string;
  result: unknown;
  view: View;
}

/** The view of one or more parties that got the same result, as all do in a horizontal job. */
interface SharedView {
  parties: string[];
  view: View;
}

function overviewLines(step: string, { caption, headings, rows, omitted, footnote }: Overview): string[] {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : cell.number)));
  const numberColumns = (rows.at(0) ?? []).flatMap((cell, at) => (typeof cell === "string" ? [] : at));
  return [
    `${step}: ${caption}`,
    ...(rows.length > 0 ? tabulate(headings ? [headings, ...cells] : cells, numberColumns) : []),
    ...(omitted ? [`  and ${omitted} more, in ${step}.json`] : []),
    ...(footnote ? [`  ${footnote}`] : []),
  ];
}

/** Parties are named only if their results differ. */
function partiesOf({ parties }: SharedView, all: readonly SharedView[]): string[] {
  return all.length > 1 ? [listed(parties, MOST_PARTIES_NAMED)] : [];
}

/** The top entries of all the parties' rankings, if those have any. */
function mergedRanking(views: readonly SharedView[]): Overview | undefined {
  const entries = views.flatMap((shared) =>
    (shared.view.ranking?.entries ?? []).map(({ column, figure, rank }) => ({
      rank,
      cells: [column, ...partiesOf(shared, views), { number: figure }],
    })),
  );
  if (entries.length === 0) return undefined;
  const [{ caption }] = views.flatMap(({ view }) => view.ranking ?? []);
  return {
    caption: `${caption} among ${counted(entries.length, "column")}`,
    rows: entries
      .sort((one, other) => other.rank - one.rank)
      .slice(0, MOST_RANKED)
      .map(({ cells }) => cells),
  };
}

function joinedHeadlines(views: readonly SharedView[]): string {
  const headlines = views.flatMap((shared) =>
    shared.view.headline ? [shared.view.headline, ...partiesOf(shared, views)].join(" at ") : [],
  );
  return printable(headlines.join("; ")) || "nothing for this party";
}

function sharedViews(views: readonly PartyView[]): SharedView[] {
  const byResult = new Map<string, SharedView>();
  for (const { party, result, view } of views) {
    const key = JSON.stringify(result);
    byResult.set(key, { view, parties: [...(byResult.get(key)?.parties ?? []), party] });
  }
  return [...byResult.values()];
}

/** One summary of a step for all the parties. */
export function stepLines(step: string, views: readonly PartyView[]): string[] {
  const overview = views.find(({ view }) => view.overview)?.view.overview;
  if (overview) return overviewLines(step, overview);
  const shared = sharedViews(views);
  const ranking = mergedRanking(shared);
  return ranking ? overviewLines(step, ranking) : [`${step}: ${joinedHeadlines(shared)}`];
}

export function summarise({ parties }: Simulation): string {
  const entries = Object.entries(parties);
  const viewsOf = (at: number): PartyView[] =>
    entries.map(([party, { steps }]) => ({
      party,
      result: steps[at].result,
      view: presentStep(steps[at], party),
    }));
  const steps = entries[0][1].steps.flatMap(({ name }, at) => stepLines(name, viewsOf(at)));
  return [
    ...steps,
    "Results, with the other files beside them:",
    ...tabulate(
      entries.map(([party, { folder }]) => [party, join(shortPath(folder), "report.html")]),
      [],
    ),
  ].join("\n");
}
