/** Correlations between the columns of different parties in a vertical job, computed under secret sharing. */
import { standardise, total } from "@fedprep/core";
import { GRAM_LENGTH } from "@fedprep/device";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { checkMatrixSize, normalise } from "./matrix.ts";

export const GRAM_PRECISION = { fractionBits: 50, largest: 8 };

/** The value that stands for 1 in a shared product of 0/1 columns. It is a power of two, so counts stay exact. */
export const flagSize = (rows: number): number => 2 ** Math.floor(Math.log2(GRAM_LENGTH / Math.sqrt(rows)));

export interface CorrelationRequest {
  /** This party's columns. */
  mine: readonly Float64Array[];
  /** Each party's number of columns. */
  counts: readonly number[];
  /** The parties to which the correlations are opened. */
  learners: readonly string[];
  /** If set, only the matrix's row for the column at this index is opened. */
  only?: number;
}

/** Gives the learners the correlation matrix, row by row, with zeros for a constant column. Others get `undefined`. */
export async function correlateAcross(
  context: Context,
  disclosure: string,
  { mine, counts, learners, only }: CorrelationRequest,
): Promise<Float64Array | undefined> {
  const rows = context.data.table.sourceRows.length;
  const size = total(counts);
  checkMatrixSize(size);
  const shares = context.devices.shares(GRAM_PRECISION);
  const standardised = await mapPausing(context, mine, (values) => standardise(values, GRAM_LENGTH).values);
  const gram = await shares.cosines({ rows, counts, mine: standardised }, (fraction) =>
    context.node.progress("multiplying columns", fraction),
  );
  const opened = await shares.reveal(
    disclosure,
    only === undefined ? gram : gram.slice(only, only + 1),
    learners,
  );
  if (opened === undefined) return undefined;
  return only === undefined
    ? normalise(opened, (column) => opened[column * (size + 1)] < 0.5)
    : Float64Array.from(opened);
}
