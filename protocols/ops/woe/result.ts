import {
  type Binning,
  type Rule,
  type WoeFit,
  compareCodePoints,
  countBelow,
  mergeAtCuts,
  total,
} from "@fedprep/core";
import type { Start } from "./counting.ts";

export type WoeVariable = Binning & {
  name: string;
  total_counts: number[];
  else_counts: number;
  woes: number[];
  else_woe: number;
  /** Only at a party that holds labels. */
  ivs?: number[];
  else_iv?: number;
  /** `null` for an empty bin. Pooled bins share one. */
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
  /** Best first. Empty at a party without labels. */
  ranking: RankedColumn[];
}

type Figures = Pick<WoeFit, "cuts" | "woes"> & Partial<WoeFit>;

/** Categories in the job's order were merged like intervals. Each gets its bin's WOE, and its share of the IV. */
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

export function describeVariable({ name, binning, totals, ordered }: Start, figures: Figures): WoeVariable {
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
