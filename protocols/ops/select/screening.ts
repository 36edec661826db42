/** The tests of a column by itself. In a vertical job its owner makes them, and nothing leaves it. */
import {
  type Column,
  type Disclosure,
  type Feature,
  type Job,
  MISSING_CODE,
  type NumericColumn,
  isConstantRange,
  total,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled, ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { readTogether } from "../../engine/read-columns.ts";
import { frequentDisclosure } from "../../primitives/categories/frequent-texts.ts";
import { meansAndDeviations, orderDisclosure, pooledQuantiles } from "../../primitives/moments/moments.ts";
import { modes } from "../../primitives/quantiles/modes.ts";
import type { Reason } from "../../primitives/selection/elimination.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import type { Encodings } from "./lineage.ts";
import type { SelectOptions } from "./options.ts";

export function screeningDisclosures(
  job: Job,
  { max_missing, max_mode, max_z_outliers, max_iqr_outliers }: SelectOptions,
): Disclosure[] {
  if (job.partition === "vertical") return [];
  const common = `that are in over ${max_mode} of the rows`;
  const cases: [number | undefined, Disclosure][] = [
    [
      max_missing ?? max_z_outliers ?? max_iqr_outliers,
      pooledDisclosure(job, "shares", "each column's number of values, and of those that a test counts"),
    ],
    [
      max_mode,
      pooledDisclosure(
        job,
        "probe-counts",
        `the numbers ${common}, and the row counts of ranges an eighth as wide as any that holds so many`,
      ),
    ],
    [max_mode, frequentDisclosure(job, `the categories ${common}`)],
    [max_z_outliers, pooledDisclosure(job, "moments", "each numeric column's mean and variance")],
    [max_iqr_outliers, orderDisclosure(job, "quartiles")],
  ];
  return cases.flatMap(([limit, disclosure]) => (limit === undefined ? [] : disclosure));
}

/** Each pair is a part and its whole, at this party. */
async function overShare(context: Context, pairs: number[][], limit: number): Promise<boolean[]> {
  const sums = await ownPart(context, "horizontal").devices.sumCounts("shares", pairs.flat());
  return pairs.map((_, at) => sums[2 * at] / sums[2 * at + 1] > limit);
}

/** A difference that is only rounding does not count. */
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
  encoded: Encodings,
  limit: number,
): Promise<boolean[]> {
  const pairs = await mapPausing(context, columns, (column) => {
    const missing =
      column.type === "numeric"
        ? column.values.filter(Number.isNaN)
        : column.codes.filter((code) => code === MISSING_CODE);
    return [missing.length, context.data.table.sourceRows.length];
  });
  // A WOE stands in for a missing value too, so that step's own count is the one meant.
  return (await overShare(context, pairs, limit)).map((over, at) => {
    const { variable, replaced } = encoded.get(columns[at].name) ?? {};
    return variable && replaced
      ? variable.else_counts / (variable.else_counts + total(variable.total_counts)) > limit
      : over;
  });
}

/** The columns that fail, each with the first test that it does.  */
export async function screen(
  context: Context,
  features: readonly Feature[],
  encoded: Encodings,
  chosen: SelectOptions,
): Promise<Map<string, Reason>> {
  type Test = (columns: Column[], limit: number) => Promise<boolean[]>;
  const tests: [Reason, number | undefined, Test][] = [
    ["missing", chosen.max_missing, (columns, limit) => tooOftenMissing(context, columns, encoded, limit)],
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
  // Together they share the rounds. Alone, a party need hold only one column at a time.
  for (const batch of asked.length === 0
    ? []
    : isPooled(context.job)
      ? [features]
      : features.map((feature) => [feature])) {
    let columns = await readTogether(context, batch);
    for (const [reason, limit, test] of asked) {
      const fails = await test(columns, limit!);
      for (const { name } of columns.filter((_, at) => fails[at])) failed.set(name, reason);
      columns = columns.filter((_, at) => !fails[at]);
    }
  }
  return failed;
}
