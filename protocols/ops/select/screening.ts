/** The tests for missing values, a dominant value and outliers. In a vertical job each party runs them locally. */
import {
  type Column,
  type Feature,
  MISSING_CODE,
  type NumericColumn,
  isConstantRange,
  total,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled, ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { readTogether } from "../../engine/read-columns.ts";
import { meansAndDeviations } from "../../primitives/moments/moments.ts";
import { pooledQuantiles } from "../../primitives/quantiles/interpolated-quantiles.ts";
import { modes } from "../../primitives/quantiles/modes.ts";
import type { Reason } from "../../primitives/selection/elimination.ts";
import type { Encodings } from "./lineage.ts";
import type { SelectOptions } from "./options.ts";

/** Whether each pooled share is over the limit. Each pair is this party's numerator and denominator. */
async function overShare(context: Context, pairs: number[][], limit: number): Promise<boolean[]> {
  const sums = await ownPart(context, "horizontal").devices.sumCounts("shares", pairs.flat());
  return pairs.map((_, at) => sums[2 * at] / sums[2 * at + 1] > limit);
}

/** Whether `upper` is above `lower` by more than rounding. */
const isAbove = (upper: number, lower: number): boolean => upper > lower && !isConstantRange(lower, upper);

async function outliers(
  context: Context,
  columns: readonly Column[],
  limit: number,
  fences: (numeric: NumericColumn[]) => Promise<(number[] | undefined)[]>,
): Promise<boolean[]> {
  const numeric = columns.filter((column) => column.type === "numeric");
  const found = await fences(numeric);
  const pairs = await mapPausing(context, numeric, ({ values }, at) => {
    const [low, high] = found[at] ?? [];
    return [
      values.filter((value) => isAbove(low, value) || isAbove(value, high)).length,
      values.filter((value) => !Number.isNaN(value)).length,
    ];
  });
  const over = await overShare(context, pairs, limit);
  return columns.map(({ type }) => type === "numeric" && over.shift()!);
}

async function tooOftenMissing(
  context: Context,
  columns: readonly Column[],
  encodings: Encodings,
  limit: number,
): Promise<boolean[]> {
  const pairs = await mapPausing(context, columns, (column) => {
    const missing =
      column.type === "numeric"
        ? column.values.filter(Number.isNaN)
        : column.codes.filter((code) => code === MISSING_CODE);
    return [missing.length, context.data.table.sourceRows.length];
  });
  // A `woe` step also replaces missing values, so for a column that it encoded, its count of them is used.
  return (await overShare(context, pairs, limit)).map((over, at) => {
    const { variable, replaced } = encodings.get(columns[at].name) ?? {};
    return variable && replaced
      ? variable.else_counts / (variable.else_counts + total(variable.total_counts)) > limit
      : over;
  });
}

/** Gives the names of the columns that fail, each with the first test that it failed. */
export async function screen(
  context: Context,
  features: readonly Feature[],
  encodings: Encodings,
  chosen: SelectOptions,
): Promise<Map<string, Reason>> {
  type Test = (columns: Column[], limit: number) => Promise<boolean[]>;
  const tests: [Reason, number | undefined, Test][] = [
    ["missing", chosen.max_missing, (columns, limit) => tooOftenMissing(context, columns, encodings, limit)],
    [
      "mode",
      chosen.max_mode,
      async (columns, limit) =>
        (await modes(context, columns, (rows) => Math.floor(limit * rows * (1 + 1e-15)) + 1)).map(
          (mode) => mode !== undefined,
        ),
    ],
    [
      "outliers",
      chosen.max_z_outliers,
      (columns, limit) =>
        outliers(context, columns, limit, async (numeric) =>
          (await meansAndDeviations(context, numeric)).map((found) =>
            found?.std ? [-3, 3].map((z) => found.mean + z * found.std) : undefined,
          ),
        ),
    ],
    [
      "outliers",
      chosen.max_iqr_outliers,
      (columns, limit) =>
        outliers(context, columns, limit, async (numeric) =>
          (await pooledQuantiles(context, numeric, [0.25, 0.75])).map(
            (q) => q && [q[0] - 1.5 * (q[1] - q[0]), q[1] + 1.5 * (q[1] - q[0])],
          ),
        ),
    ],
  ];
  const failed = new Map<string, Reason>();
  const asked = tests.filter(([, limit]) => limit !== undefined);
  if (asked.length === 0) return failed;
  // Secure sums take all columns at once, to save rounds. Local tests take one column at a time, to save memory.
  const batches = isPooled(context.job) ? [features] : features.map((feature) => [feature]);
  for (const batch of batches) {
    let columns = await readTogether(context, batch);
    for (const [reason, limit, test] of asked) {
      const fails = await test(columns, limit!);
      for (const { name } of columns.filter((_, at) => fails[at])) failed.set(name, reason);
      columns = columns.filter((_, at) => !fails[at]);
    }
  }
  return failed;
}
