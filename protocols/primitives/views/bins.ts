/** Names a column's bins, and chooses which of them to show. */
import { type Binning, counted } from "@fedprep/core";
import type { Block } from "../../engine/view.ts";
import { note } from "./blocks.ts";

const MOST_BINS = 40;

/** The else bin is last. */
export function binNames(binning: Binning): string[] {
  if (binning.type === "string") return [...binning.categories, "missing or other"];
  const splits = binning.split_points.map((split) => String(Number(split.toPrecision(12))));
  const inner = splits.slice(1).map((split, at) => `${splits[at]} to ${split}`);
  return [
    ...(splits.length === 0 ? ["any value"] : [`≤ ${splits[0]}`, ...inner, `> ${splits.at(-1)}`]),
    "missing",
  ];
}

/**
 * The positions of the bins that are worth showing. An empty else bin is left out. Of very many bins only
 * the largest are shown, and `notes` then says so.
 */
export function shownBins(counts: readonly number[]): { shown: number[]; notes: Block[] } {
  const filled = [...counts.keys()].filter((bin) => bin < counts.length - 1 || counts[bin] > 0);
  const shown = filled
    .toSorted((one, other) => counts[other] - counts[one])
    .slice(0, MOST_BINS)
    .sort((one, other) => one - other);
  if (shown.length === filled.length) return { shown, notes: [] };
  return { shown, notes: [note(`These are the largest ${MOST_BINS} of ${counted(filled.length, "bin")}.`)] };
}
