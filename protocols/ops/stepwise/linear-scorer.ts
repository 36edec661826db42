/**
 * The `linear` scorer. It fits least squares on the table's correlation matrix, and scores the fit on the held-out
 * rows' matrix. Once it has both matrices, it scores any set of columns locally.
 */
import { type Column, FedprepError, type Products, linearScore, quoted, submatrix } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { completeValues, spreadOf } from "../../primitives/correlation/matrix.ts";
import { chargeOutcomes, readOutcomes } from "../../primitives/models/model.ts";
import { type Scorer, type Search, heldOutColumns } from "./search.ts";

/** What the scorer needs to know about the table, or about the held-out rows. */
export interface Summary {
  /** The correlation matrix of all parties' columns and the label. Only a party that holds labels gets it. */
  correlations: Float64Array | undefined;
  /** The mean and deviation of each of this party's columns, and last of its label if it has one. */
  spreads: { mean: number; deviation: number }[];
}

/** How a column's held-out mean and deviation compare with the table's, in units of the table's deviation. */
export type Drift = [shift: number, ratio: number];

export interface Summaries {
  fitting: Summary;
  heldOut: Summary;
  /** The drift of each column in `spreads`. It does not show the columns' own units. */
  drifts: Drift[];
}

/** Summarises the table, and then the held-out rows. */
export async function summariseBoth(
  search: Search,
  summarise: (context: Context, columns: Column[]) => Promise<Summary>,
): Promise<Summaries> {
  const fitting = await summarise(search.context, search.context.data.columns);
  const heldOut = await summarise(search.sample, await heldOutColumns(search));
  const drifts = fitting.spreads.map(({ mean, deviation }, at): Drift =>
    deviation === 0
      ? [0, 0]
      : [(heldOut.spreads[at].mean - mean) / deviation, heldOut.spreads[at].deviation / deviation],
  );
  return { fitting, heldOut, drifts };
}

/** `drifts` has an entry for every row of the matrices, and `label` is the label's index among them. */
export function linearScorer(
  context: Context,
  { fitting, heldOut }: Summaries,
  drifts: Drift[],
  label: number,
): Scorer {
  if (fitting.spreads.at(-1)!.deviation === 0)
    throw new FedprepError("bad-label", `the label ${quoted(context.data.table.label!.name)} has one value`, {
      hint: "Check label:.",
    });
  const size = drifts.length;
  const labelLast = [...drifts.keys()].filter((column) => column !== label).concat(label);
  // These are the held-out rows' mean products, with each column standardised as it was in the table.
  const heldOutProducts = heldOut.correlations!.map((r, cell) => {
    const [shift, ratio] = drifts[Math.floor(cell / size)];
    const [otherShift, otherRatio] = drifts[cell % size];
    return r * ratio * otherRatio + shift * otherShift;
  });
  const products: Products = {
    fitting: submatrix(fitting.correlations!, labelLast),
    heldOut: submatrix(heldOutProducts, labelLast),
  };
  return {
    accepts: () => true,
    score: (sets) => mapPausing(context, sets, (set) => linearScore(products, set)),
  };
}

/** The scorer of a party that holds every column and the label. In a horizontal job it covers all parties' rows. */
export async function linearScorerOfOwnColumns(search: Search): Promise<Scorer> {
  const { family } = search.chosen;
  const summaries = await summariseBoth(search, async (context, columns) => {
    const label = await readOutcomes(context, family);
    const values = [...(await completeValues(context, columns)), label];
    chargeOutcomes(context, family, label, values.length, context.parties.peers);
    const names = [...columns, context.data.table.label!].map(({ name }) => name);
    const { rows, means, lengths, correlations } = await spreadOf(context, values, names);
    const spreads = means.map((mean, at) => ({ mean, deviation: lengths[at] / Math.sqrt(rows) }));
    return { correlations, spreads };
  });
  return linearScorer(search.context, summaries, summaries.drifts, summaries.drifts.length - 1);
}
