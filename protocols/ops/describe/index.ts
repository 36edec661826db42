/** Summary statistics of each feature. README.md has who learns what. */
import {
  type Column,
  type Disclosure,
  type Frame,
  type Job,
  LazyOrder,
  type NumericColumn,
  STEP_KEYS,
  categoryCounts,
  interpolate,
  isConstantRange,
  momentsFrom,
  powerOfTwoAbove,
  powerSums,
  strictObject,
  summaryPositions,
  unflatten,
} from "@fedprep/core";
import type { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { binColumns, categoryDisclosure } from "../../primitives/binning/binning.ts";
import { checkDp, dpOption, noisyDisclosure } from "../../primitives/dp/option.ts";
import { orderStatistics } from "../../primitives/quantiles/pooled-quantiles.ts";
import { pooledDisclosure, sumLists } from "../../primitives/sums/pooled-sums.ts";
import { describeWithNoise } from "./noisy.ts";
import {
  type DescribeResult,
  type NumericSummary,
  type Summaries,
  type TextSummary,
  summariseNumbers,
  summariseText,
} from "./result.ts";
import { present } from "./view.ts";

const options = strictObject({ dp: dpOption }, STEP_KEYS);

async function describeNumbers(context: Context, columns: NumericColumn[]): Promise<NumericSummary[]> {
  if (columns.length === 0) return [];
  const own = await mapPausing(context, columns, ({ values }) => new LazyOrder(values));
  const around = (count: number): number[] =>
    summaryPositions(count).flatMap((at) => [Math.floor(at), Math.ceil(at)]);
  const orders = await mapPausing(
    context,
    await orderStatistics(context, "order-statistics", own, around),
    ({ count, valueAt }) => ({
      count,
      points: summaryPositions(count).map((position) => interpolate(valueAt, position)),
    }),
  );
  const frames = orders.map(({ points: [min, , centre, , max] }): Frame | undefined =>
    Number.isFinite(min) && Number.isFinite(max) ? { centre, scale: powerOfTwoAbove(max - min) } : undefined,
  );
  let sums = await mapPausing(context, frames, (frame, index) => {
    if (frame === undefined) return [];
    const [min, , , , max] = orders[index].points;
    // Every value of a constant column counts as equal to the median.
    return isConstantRange(min, max) ? [0, 0, 0, 0] : powerSums(own[index].values, frame);
  });
  if (isPooled(context.job))
    sums = unflatten(
      await context.devices.sumReals("power-sums", sums.flat()),
      sums.map(({ length }) => length),
    );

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

async function describeExactly(context: Context): Promise<Summaries> {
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

type Options = z.output<typeof options>;

function disclosures(job: Job, { dp }: Options): Disclosure[] {
  if (dp)
    return [
      noisyDisclosure(
        job,
        dp,
        "the rows in all, in each category and in cells of a grid around the quartiles, and the first four powers of each numeric column",
      ),
    ];
  if (job.partition === "vertical") return [];
  return [
    pooledDisclosure(job, "row-count", "the number of rows"),
    pooledDisclosure(
      job,
      "order-statistics",
      "each numeric column's exact minimum and maximum, the exact values on both sides of its quartiles, and the row counts " +
        "of the ranges probed around those (up to 170 each), which place the nearby values roughly, and in a small table most values",
    ),
    pooledDisclosure(job, "power-sums", "the first four powers of each numeric column"),
    categoryDisclosure(job),
  ];
}

export const describe: Op<typeof options, DescribeResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present,
  examples: [{ columns: ["amount", "visits", "home"] }],

  plan(job, { dp }, step) {
    checkDp(job, dp, step);
    return {
      reads: { features: { types: ["numeric", "string"] } },
      writes: {},
      privacy: { disclosures: disclosures(job, { dp }), dp },
    };
  },

  async run(context, { dp }) {
    const { rows, numbers, texts } = await (dp ? describeWithNoise(context, dp) : describeExactly(context));
    const variables = context.data.columns.map(({ name, type }) => {
      const summary = (type === "numeric" ? numbers : texts).shift()!;
      return { name, total_count: rows, count_na: Math.max(0, rows - summary.count), ...summary };
    });
    return { result: { variables } };
  },
};
