/** Each column's least and greatest value over all parties' rows. */
import { type Disclosure, type Job, LazyOrder, type NumericColumn } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import { orderStatistics } from "./pooled-quantiles.ts";

export const extremesDisclosure = (job: Job): Disclosure =>
  pooledDisclosure(
    job,
    "extremes",
    "each numeric column's number of values, its exact minimum and maximum, and the row counts of up to 170 ranges probed around each",
  );

/** Finds each column's least and greatest finite value. A column with no finite value gets `undefined`. */
export async function extremes(
  context: Context,
  columns: readonly NumericColumn[],
): Promise<([min: number, max: number] | undefined)[]> {
  const orders = await mapPausing(
    context,
    columns,
    ({ values }) => new LazyOrder(values.filter(Number.isFinite)),
  );
  const found = await orderStatistics(context, "extremes", orders, (count) => [0, count - 1]);
  return found.map(({ count, valueAt }) =>
    count === 0 ? undefined : [valueAt(0) + 0, valueAt(count - 1) + 0],
  );
}
