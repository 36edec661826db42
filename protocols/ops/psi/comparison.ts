/** Computes the index from the bin counts, and arranges the result. */
import { elseBin, stabilityTerms, total } from "@fedprep/core";
import type { Compared } from "./counts.ts";
import type { BinRows, Comparison, Contributions, PsiResult } from "./result.ts";

export interface SampleCounts {
  sample: string;
  /** For each column, the counts in the order of `countRows`. */
  counts: number[][];
}

/** Splits a list that is in the order of `countRows` into named fields. */
function binRows({ binning, special }: Compared, counts: number[]): BinRows {
  const ordinary = elseBin(binning);
  return {
    total_counts: counts.slice(0, ordinary),
    ...(special.length > 0 && { special_counts: counts.slice(ordinary, -1) }),
    ...(binning.type === "string" && { unseen_counts: counts[ordinary] }),
    else_counts: counts.at(-1)!,
  };
}

function contributionsOf(compared: Compared, terms: number[]): Contributions {
  const { total_counts, special_counts, unseen_counts, else_counts } = binRows(compared, terms);
  return {
    contributions: total_counts,
    ...(special_counts && { special_contributions: special_counts }),
    ...(unseen_counts !== undefined && { unseen_contribution: unseen_counts }),
    else_contribution: else_counts,
  };
}

/** `expected` are the working table's counts. */
export function compareCounts(
  compared: readonly Compared[],
  expected: number[][],
  actual: readonly SampleCounts[],
): PsiResult["variables"] {
  return compared.map((each, column) => {
    const { name, binning, special } = each;
    const samples = actual.map(({ sample, counts }): Comparison => {
      const terms = stabilityTerms(expected[column], counts[column]);
      return { sample, psi: total(terms), ...binRows(each, counts[column]), ...contributionsOf(each, terms) };
    });
    return {
      name,
      psi: Math.max(...samples.map((comparison) => comparison.psi)),
      ...binning,
      ...(special.length > 0 && { special: [...special] }),
      ...binRows(each, expected[column]),
      samples,
    };
  });
}
