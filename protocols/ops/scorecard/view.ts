import { counted } from "@fedprep/core";
import type { Block, View } from "../../engine/view.ts";
import { binNames } from "../../primitives/views/bins.ts";
import { figures, note, paragraph, table } from "../../primitives/views/blocks.ts";
import { fitHeadline } from "../../primitives/views/fit.ts";
import { brief, fixed } from "../../primitives/views/numbers.ts";
import type { Points, ScorecardResult } from "./result.ts";

const MOST_BINS = 200;

function pointsOf(column: Points): Block[] {
  if ("points_per_unit" in column)
    return [paragraph(`${brief(column.points_per_unit)} points for each unit above ${brief(column.centre)}`)];
  const names = binNames(column);
  const points = [...column.points, column.else_points];
  const byBin = table(
    ["bin", "points"],
    points.slice(0, MOST_BINS).map((each, bin) => [names[bin], fixed(each, 1)]),
  );
  if (points.length <= MOST_BINS) return [byBin];
  return [byBin, note(`The step's own file has all ${counted(points.length, "bin")}.`)];
}

export function present(result: ScorecardResult): View {
  const { factor, offset, base_points, variables } = result;
  return {
    title: "Scorecard",
    headline: fitHeadline(result, "gave points to"),
    blocks: [
      note(
        "A score is the base points, which are with the party that has the label, plus the points for every party's columns.",
      ),
      figures({
        "base points": base_points?.toFixed(1),
        factor: factor.toFixed(2),
        offset: offset.toFixed(2),
      }),
      {
        kind: "tiles",
        tiles: variables.map((column) => ({
          title: [column.name, " ", column.after ? { small: `after step ${column.after}` } : ""],
          blocks: pointsOf(column),
        })),
      },
    ],
  };
}
