import { total } from "@fedprep/core";
import type { Binned } from "../../primitives/binning/binning.ts";

export interface BinVariable {
  name: string;
  split_points: number[];
  total_counts: number[];
  else_counts: number;
  /** The rows with each of the step's `special` values, in that order. */
  special_counts?: number[];
}

export interface BinResult {
  variables: BinVariable[];
}

/** A column's final bins, with this party's rows in each. */
export type FinalBins = Pick<Binned, "name" | "binning" | "totals">;

/**
 * Each list of `counts` has the rows per bin and then per special value. Its else bin still includes the special
 * values.
 */
export function describeVariables(binned: readonly FinalBins[], counts: readonly number[][]): BinVariable[] {
  return binned.map(({ name, binning, totals }, at) => {
    const elseBin = totals.length - 1;
    const special_counts = counts[at].slice(elseBin + 1);
    return {
      name,
      split_points: binning.type === "numeric" ? binning.split_points : [],
      total_counts: counts[at].slice(0, elseBin),
      else_counts: counts[at][elseBin] - total(special_counts),
      ...(special_counts.length > 0 && { special_counts }),
    };
  });
}
