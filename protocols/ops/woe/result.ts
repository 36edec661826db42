/** The result of `woe`, and the rules that follow from it. */
import {
  type Binning,
  type Rule,
  type WoeFit,
  compareCodePoints,
  countBelow,
  mergeAtCuts,
  total,
} from "@fedprep/core";
import type { CountedColumn } from "../../primitives/label-counts/label-counts.ts";
import type { StartingBins } from "./starting-bins.ts";

export type WoeVariable = Binning & {
  name: string;
  total_counts: number[];
  else_counts: number;
  woes: number[];
  else_woe: number;
  /** Each bin's information value. Only a party that holds labels gets these, and the label rates. */
  ivs?: number[];
  else_iv?: number;
  /** Each bin's share of positive rows, or `null` if it is empty. Bins that were pooled have the same rate. */
  label_rates?: (number | null)[];
  else_label_rate?: number | null;
};

export interface RankedColumn {
  /** The column's owner, in a vertical job. */
  party?: string;
  name: string;
  iv: number;
  chi2: number;
  cramers_v: number;
  tschuprows_t: number;
  /** Whether `min_class_rows` pooled any of its bins. */
  pooled: boolean;
}

export interface WoeResult {
  variables: WoeVariable[];
  /** All parties' columns, highest information value first. It is empty at a party without labels. */
  ranking: RankedColumn[];
}

type Figures = Pick<WoeFit, "cuts" | "woes"> & Partial<WoeFit>;

/**
 * Categories that the job put in order were merged like intervals. This lists them singly again, sorted by code point.
 * Each gets its bin's WOE, and its share of the bin's IV.
 */
function byCategory(
  listed: string[],
  totals: number[],
  { cuts, woes, ivs, rates }: Figures,
): [string[], number[], Figures] {
  const order = [
    ...[...listed.keys()].sort((one, other) => compareCodePoints(listed[one], listed[other])),
    listed.length,
  ];
  const merged = mergeAtCuts(totals, cuts);
  const binOf = (place: number): number => countBelow(cuts, place) + Number(place === listed.length);
  return [
    order.slice(0, -1).map((place) => listed[place]),
    order.map((place) => totals[place]),
    {
      cuts: [],
      rates,
      woes: order.map((place) => woes[binOf(place)]),
      ivs: ivs && order.map((place) => (ivs[binOf(place)] * totals[place]) / (merged[binOf(place)] || 1)),
    },
  ];
}

export function describeVariable(
  { name, binning, totals, ordered }: StartingBins,
  figures: Figures,
): WoeVariable {
  if (binning.type === "string" && ordered) {
    const [categories, counts, each] = byCategory(binning.categories, totals, figures);
    return describeVariable(
      { name, binning: { type: "string", categories }, totals: counts, ordered: false },
      each,
    );
  }
  const { cuts, woes, ivs, rates } = figures;
  const counts = binning.type === "numeric" ? mergeAtCuts(totals, cuts) : totals;
  const labelRates = rates && woes.map((woe, bin) => (counts[bin] === 0 ? null : rates.get(woe)!));
  return {
    name,
    ...(binning.type === "numeric"
      ? { ...binning, split_points: cuts.map((cut) => binning.split_points[cut]) }
      : binning),
    total_counts: counts.slice(0, -1),
    else_counts: counts.at(-1)!,
    woes: woes.slice(0, -1),
    else_woe: woes.at(-1)!,
    ...(ivs && { ivs: ivs.slice(0, -1), else_iv: ivs.at(-1) }),
    ...(labelRates && { label_rates: labelRates.slice(0, -1), else_label_rate: labelRates.at(-1) }),
  };
}

export function rankEntry(name: string, { ivs, pooled, association }: WoeFit, party?: string): RankedColumn {
  return { ...(party !== undefined && { party }), name, iv: total(ivs), ...association, pooled };
}

export function ruleFor(variable: WoeVariable): Rule {
  const binning: Binning =
    variable.type === "numeric"
      ? { type: "numeric", split_points: variable.split_points }
      : { type: "string", categories: variable.categories };
  return {
    kind: "lookup",
    column: variable.name,
    ...binning,
    values: variable.woes,
    else_value: variable.else_woe,
  };
}

/** The result at a party with labels. `starts`, `counts` and `fits` are for its own columns. */
export function resultWithLabels(
  starts: readonly StartingBins[],
  counts: readonly CountedColumn[],
  fits: readonly WoeFit[],
  ranking: readonly RankedColumn[],
): WoeResult {
  return {
    variables: starts.map((start, at) => describeVariable({ ...start, totals: counts[at].totals }, fits[at])),
    ranking: ranking.toSorted((left, right) => right.iv - left.iv),
  };
}
