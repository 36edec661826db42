/**
 * `vif` where the parties hold different columns. All parties have the same role.
 *
 * Who learns what: every party learns how many columns the others have, and the VIFs of its own columns. No
 * correlation is opened.
 *
 * Weaknesses: each VIF is an equation in the other parties' values. If they have only one column, a VIF can give its
 * correlation with the learner's column, apart from the sign.
 *
 * Flow: the parties announce their numbers of columns. Each finds locally which of its columns are constant or
 * collinear among themselves. If two or more parties have columns, they then invert the joint correlation matrix
 * under secret sharing, as shared-vifs.ts describes.
 */
import { message } from "@fedprep/channel";
import { type Disclosure, type Job, LIMITS, partyNames, total } from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import { guardEquations } from "../../primitives/correlation/equations.ts";
import { checkMatrixSize, completeValues, spreadOf } from "../../primitives/correlation/matrix.ts";
import { holdersIn } from "../../primitives/correlation/shared-inverse.ts";
import { vifsFromMatrix } from "./from-matrix.ts";
import type { Inflation } from "./result.ts";
import { sharedVifs } from "./shared-vifs.ts";

const COUNT = message("vif/columns", z.int().min(0).max(LIMITS.columns));

export function verticalDisclosures(job: Job): Disclosure[] {
  const everyone = { from: partyNames(job), to: partyNames(job) };
  return [
    { id: "column-count", ...everyone, what: "how many columns it has in this step" },
    {
      id: "own-vifs",
      ...everyone,
      what: "how well all other columns together explain each of the learner's own, as one VIF per column; no correlation is opened, but each VIF is one equation in the others' values",
    },
  ];
}

export async function verticalVifs(context: Context): Promise<Inflation[]> {
  const { columns } = context.data;
  const values = await completeValues(context, columns);
  const counts = await announce(context, "column-count", COUNT, values.length);
  const size = total(counts);
  const spansParties = holdersIn(counts) > 1;
  if (spansParties) {
    checkMatrixSize(size, LIMITS.invertedColumns, ", or open the correlations with a pearson step first");
    guardEquations(context, columns, size - values.length);
  } else checkMatrixSize(size);

  const { standardised, correlations } = await spreadOf(context, values);
  const { inflations: local, whitening } = await vifsFromMatrix(context, correlations);
  if (!spansParties) return local;

  const wanted = local.map(({ vif }) => vif !== null);
  const shared = await sharedVifs(context, counts, { standardised, whitening, wanted });
  return local.map((own, column): Inflation => {
    const { vif, converged, collinear } = shared[column];
    if (own.vif === null) return own;
    if (collinear) return { vif: null, reason: "collinear" };
    return converged ? { vif } : { vif, lower_bound: true };
  });
}
