/** VIFs from a correlation matrix that this party can see. Nothing here is sent to another party. */
import type { Context } from "../../engine/context.ts";
import type { Found } from "../../engine/findings.ts";
import { type StepInfo, changesTable } from "../../engine/step-plan.ts";
import { OPENED_CORRELATIONS } from "../../primitives/correlation/opened-matrix.ts";
import type { Inflation } from "./result.ts";

/** Gives each column's VIF, and the weights of uncorrelated combinations of the columns. */
export async function vifsFromMatrix(
  context: Context,
  correlations: Float64Array,
): Promise<{ inflations: Inflation[]; whitening: Float64Array[] }> {
  const { vifs, collinear, whitening } = await context.devices.decompose(correlations);
  const inflations = vifs.map((vif, column): Inflation => {
    if (correlations[column * (vifs.length + 1)] === 0) return { vif: null, reason: "constant" };
    return collinear[column] ? { vif: null, reason: "collinear" } : { vif: Math.max(1, vif) };
  });
  return { inflations, whitening };
}

/** Finds the last step that opened the correlations of all of this step's columns, if the table has not changed since. */
export function earlierCorrelations({ columns, earlier }: StepInfo): Found<void> | undefined {
  const covers = (theirs: string[] | undefined): boolean =>
    theirs === undefined || (columns?.every((name) => theirs.includes(name)) ?? false);
  const sinceLastChange = earlier.slice(earlier.findLastIndex(changesTable) + 1);
  return OPENED_CORRELATIONS.allIn(sinceLastChange).findLast(({ step }) => covers(step.columns));
}

/** Gives the VIFs of this party's columns, from the matrix that an earlier step opened. */
export async function vifsFromEarlierStep(context: Context, opened: Found<void>): Promise<Inflation[]> {
  const { me } = context.parties;
  const { columns, matrix } = OPENED_CORRELATIONS.read(context, opened);
  const named = context.step.columns;
  const used = [...columns.keys()].filter((column) => named?.includes(columns[column].name) ?? true);
  const { inflations } = await vifsFromMatrix(
    context,
    Float64Array.from(used.flatMap((row) => used.map((column) => matrix[row][column] ?? 0))),
  );
  return inflations.filter((_, index) => (columns[used[index]].party ?? me) === me);
}
