/** Keeps `special` values out of the search for splits, and counts their rows. */
import { type Feature, readFeature } from "@fedprep/core";
import type { FinalBins } from "./result.ts";

export interface OrdinaryFeatures {
  /** The step's features, in which every special value reads as missing. */
  features: readonly Feature[];
  /**
   * For each column, this party's rows per bin and then per special value. Call it once the features have been
   * read.
   */
  rowCounts: (binned: readonly FinalBins[]) => number[][];
}

export function withoutSpecialValues(
  features: readonly Feature[],
  special: readonly number[] = [],
): OrdinaryFeatures {
  const specialRows = features.map(() => special.map(() => 0));
  const ordinary = (feature: Feature, at: number): Feature => ({
    type: "numeric",
    name: feature.name,
    async read() {
      const column = await readFeature(feature);
      const values = column.type === "numeric" ? column.values : new Float64Array();
      specialRows[at] = special.map((code) =>
        values.reduce((rows, value) => rows + Number(value === code), 0),
      );
      return values.map((value) => (special.includes(value) ? NaN : value));
    },
  });
  return {
    features: special.length > 0 ? features.map(ordinary) : features,
    rowCounts: (binned) => binned.map(({ totals }, at) => [...totals, ...specialRows[at]]),
  };
}
