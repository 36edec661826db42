import { type Binning, type Rule, type WoeFit, mergeAtCuts, total } from "@fedprep/core";

export type WoeVariable = Binning & {
  name: string;
  total_counts: number[];
  else_counts: number;
  woes: number[];
  else_woe: number;
  /** Only at a party that holds labels. */
  ivs?: number[];
  else_iv?: number;
};

export interface RankedColumn {
  /** The column's owner, in a vertical job. */
  party?: string;
  name: string;
  iv: number;
  /** Whether `min_class_rows` pooled any of its bins. */
  pooled: boolean;
}

export interface WoeResult {
  variables: WoeVariable[];
  /** Best first. Empty at a party without labels. */
  ranking: RankedColumn[];
}

/** `binning` and `totals` are those of the starting bins. */
export function describeVariable(
  name: string,
  binning: Binning,
  totals: number[],
  { cuts, woes, ivs }: Pick<WoeFit, "cuts" | "woes"> & Partial<WoeFit>,
): WoeVariable {
  const counts = binning.type === "numeric" ? mergeAtCuts(totals, cuts) : totals;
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
  };
}

export function rankEntry(name: string, { ivs, pooled }: WoeFit, party?: string): RankedColumn {
  return { ...(party !== undefined && { party }), name, iv: total(ivs), pooled };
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
