import type { RuleOf } from "../rules/rule.ts";
import { type Feature, type TextColumn, takeFeature, takeText } from "./columns.ts";

/** The splits that a step found, and the special values that each got a bin of their own. */
export interface SpecialBins {
  split_points: number[];
  special: readonly number[];
}

/** How a step binned a column, whether or not it was applied. */
export interface EarlierBins {
  /** The column as it was before that step. */
  source: Feature;
  rule: RuleOf<"lookup">;
  /** Set by a step that allows special values. The rule then has extra splits around those values. */
  withSpecial: SpecialBins | undefined;
  /** Whether that step has the guard `min_class_rows`, which pools small bins. */
  isGuarded: boolean;
}

/** A party's working table. It holds only the features that the job's steps can use. */
export interface Table {
  /** For each row, its position in the file, from 0. */
  sourceRows: Uint32Array;
  /** Each row's id, as `idKey` builds it. */
  ids?: string[];
  label?: TextColumn;
  columns: Feature[];
  /**
   * How earlier steps binned each column, by its current name. It is kept only if a step of the job reads it.
   */
  bins?: ReadonlyMap<string, EarlierBins>;
}

export function takeRows({ sourceRows, ids, label, columns, bins }: Table, rows: Uint32Array): Table {
  return {
    sourceRows: rows.map((row) => sourceRows[row]),
    ids: ids && Array.from(rows, (row) => ids[row]),
    label: label && takeText(label, rows),
    columns: columns.map((feature) => takeFeature(feature, rows)),
    ...(bins && {
      bins: new Map(
        [...bins].map(([name, each]) => [name, { ...each, source: takeFeature(each.source, rows) }]),
      ),
    }),
  };
}
