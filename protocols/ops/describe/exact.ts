/** `describe` without `dp`. In a horizontal job the figures come from secure sums, and otherwise they are computed locally. */
import {
  type Column,
  type Frame,
  LazyOrder,
  type NumericColumn,
  categoryCounts,
  interpolate,
  isConstantRange,
  momentsFrom,
  powerOfTwoAbove,
  powerSums,
  summaryPositions,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { binColumns } from "../../primitives/binning/binning.ts";
import { orderStatistics } from "../../primitives/quantiles/pooled-quantiles.ts";
import { sumLists, sumRealLists } from "../../primitives/sums/pooled-sums.ts";
import {
  type NumericSummary,
  type Summaries,
  type TextSummary,
  summariseNumbers,
  summariseText,
} from "./result.ts";

async function describeNumbers(context: Context, columns: NumericColumn[]): Promise<NumericSummary[]> {
  if (columns.length === 0) return [];
  const own = await mapPausing(context, columns, ({ values }) => new LazyOrder(values));
  const indexesOf = (count: number): number[] =>
    summaryPositions(count).flatMap((at) => [Math.floor(at), Math.ceil(at)]);
  const orders = await mapPausing(
    context,
    await orderStatistics(context, "order-statistics", own, indexesOf),
    ({ count, valueAt }) => ({
      count,
      points: summaryPositions(count).map((position) => interpolate(valueAt, position)),
    }),
  );
  // Powers are summed around the median and in units of the range, so that they keep their digits.
  const frames = orders.map(({ points: [min, , centre, , max] }): Frame | undefined =>
    Number.isFinite(min) && Number.isFinite(max) ? { centre, scale: powerOfTwoAbove(max - min) } : undefined,
  );
  let sums = await mapPausing(context, frames, (frame, index) => {
    if (frame === undefined) return [];
    const [min, , , , max] = orders[index].points;
    // Every value of a constant column counts as equal to the median.
    return isConstantRange(min, max) ? [0, 0, 0, 0] : powerSums(own[index].values, frame);
  });
  if (isPooled(context.job)) sums = await sumRealLists(context, "power-sums", sums);

  return orders.map(({ count, points }, index) => {
    const frame = frames[index];
    const reason =
      count === 0 ? "empty" : frame === undefined ? "infinite" : count < 4 ? "too-few" : "overflow";
    return summariseNumbers(count, points, frame && momentsFrom(count, frame, sums[index]), reason);
  });
}

async function describeText(
  context: Context,
  columns: Extract<Column, { type: "string" }>[],
): Promise<TextSummary[]> {
  if (!isPooled(context.job) || columns.length === 0)
    return mapPausing(context, columns, (column) => summariseText(column.categories, categoryCounts(column)));
  const binned = await binColumns(context, columns, 0);
  const counts = await sumLists(
    context,
    "categories",
    binned.map(({ totals }) => totals.slice(0, -1)),
  );
  return binned.map(({ binning }, index) =>
    summariseText(binning.type === "string" ? binning.categories : [], counts[index]),
  );
}

export async function describeExactly(context: Context): Promise<Summaries> {
  const { devices } = context;
  const { columns, table } = context.data;
  const own = table.sourceRows.length;
  const [rows] = isPooled(context.job) ? await devices.sumCounts("row-count", [own]) : [own];
  const numbers = await describeNumbers(
    context,
    columns.filter((column) => column.type === "numeric"),
  );
  return {
    rows,
    numbers,
    texts: await describeText(
      context,
      columns.filter((column) => column.type === "string"),
    ),
  };
}
