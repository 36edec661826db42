/** Fills missing values. README.md has who learns what. */
import {
  type Column,
  LazyOrder,
  type NumericColumn,
  type Rule,
  STEP_KEYS,
  quoted,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import { type Context, type Op, type Outcome, mapPausing, ownPart } from "../../engine/op.ts";
import { pooledDisclosure } from "../../primitives/binning/binning.ts";
import { frequentDisclosure, frequentTexts } from "../../primitives/categories/frequent-texts.ts";
import { RESHAPING, categoryText, derive, onlyFor } from "../../primitives/features/new-columns.ts";
import { tallyOf } from "../../primitives/categories/pooled-categories.ts";
import { countBelowKey, valueOfKey } from "../../primitives/quantiles/pooled-quantiles.ts";
import { type Search, searchKeys } from "../../primitives/quantiles/key-search.ts";
import { columnMeans, orderDisclosure, pooledQuantiles } from "../../primitives/moments/moments.ts";

const options = strictObject(
  {
    method: z
      .enum(["mean", "median", "mode", "constant"])
      .default("median")
      .describe("`mean` and `median` take numeric columns, and `constant` those of its value's type."),
    value: z
      .union([z.number(), categoryText], "expected a number, or text that does not spell a missing value")
      .optional()
      .describe("For `constant`."),
    indicator: z.boolean().default(false).describe("Adds `COLUMN__missing`, which is 1 where the value was."),
  },
  STEP_KEYS,
)
  .superRefine(onlyFor({ value: ["constant"] }))
  .refine(
    ({ method, value }) => method !== "constant" || value !== undefined,
    "method: constant needs a value",
  );

type Options = z.output<typeof options>;
type Filling = number | string | undefined;

export interface ImputeResult {
  variables: { name: string; value: number | string | null; reason?: "empty" | "no-mode" }[];
}

/** Looking for a rarer mode would show every value of a column that repeats none. */
const leastForMode = (allRows: number): number => Math.max(2, allRows / 100);

/** The first of those with the most rows. */
const commonest = (rows: readonly number[]): number => rows.indexOf(Math.max(...rows));

/** Nothing for a column in which no value has `least` rows. */
export async function modes(
  context: Context,
  columns: readonly Column[],
  least = leastForMode,
): Promise<Filling[]> {
  const searches = await mapPausing(
    context,
    columns.filter((column) => column.type === "numeric"),
    ({ values }): Search => {
      const own = new LazyOrder(values.filter(Number.isFinite));
      return {
        countBelow: (key) => countBelowKey(own, key),
        follow: (ranges, allRows) => ranges.filter(({ rows }) => rows >= least(allRows)),
      };
    },
  );
  const numbers = (
    await searchKeys(ownPart(context, "horizontal"), "probe-counts", "finding modes", searches)
  ).map(({ ranges }) =>
    ranges.length === 0 ? undefined : valueOfKey(ranges[commonest(ranges.map(({ rows }) => rows))].low),
  );
  const texts = await frequentTexts(
    context,
    columns.filter((column) => column.type === "string").map(tallyOf),
    least,
  );
  const words = texts.map((found): Filling => found.texts[commonest(found.rows)]);
  return columns.map(({ type }) => (type === "numeric" ? numbers : words).shift());
}

async function fillings(
  context: Context,
  columns: readonly Column[],
  { method, value }: Options,
): Promise<Filling[]> {
  if (method === "constant") return columns.map(() => value);
  if (method === "mode") return modes(context, columns);
  const numeric = columns as NumericColumn[];
  if (method === "median") return (await pooledQuantiles(context, numeric, [0.5])).map((found) => found?.[0]);
  return columnMeans(context, numeric);
}

export async function fitImputer(
  context: Context,
  columns: readonly Column[],
  chosen: Options,
): Promise<Outcome<ImputeResult>> {
  const values = await fillings(context, columns, chosen);
  const reason = chosen.method === "mode" ? "no-mode" : "empty";
  for (const { name } of columns.filter((_, at) => values[at] === undefined))
    context.warn(
      `column ${quoted(name)} is not filled, since ${reason === "empty" ? "it is empty" : "no value is in two rows and 1% of them"}`,
    );
  const rules = columns.flatMap((column, at): Rule[] => [
    ...(chosen.indicator ? [derive(`${column.name}__missing`, [column], "is-missing")] : []),
    ...(values[at] === undefined ? [] : [derive(column.name, [column], "fill", { value: values[at] })]),
  ]);
  return {
    result: {
      variables: columns.map(({ name }, at) => ({
        name,
        value: values[at] ?? null,
        ...(values[at] === undefined && { reason }),
      })),
    },
    rules,
  };
}

export const impute: Op<typeof options, ImputeResult> = {
  ...RESHAPING,
  columnTypes: ["numeric", "string"],
  takes: ({ method, value }) =>
    method === "mode" ? ["numeric", "string"] : typeof value === "string" ? ["string"] : ["numeric"],
  options,

  disclosures(job, { method }) {
    if (job.partition === "vertical" || method === "constant") return [];
    if (method === "mean")
      return [pooledDisclosure(job, "moments", "each column's number of values, and their mean")];
    if (method === "median") return [orderDisclosure(job, "median")];
    return [
      pooledDisclosure(
        job,
        "probe-counts",
        "the numbers that are in two rows and 1% of them, with their row counts; and the row counts of ranges an eighth as wide as any that holds that many, which outline the column, and in a small table place most values",
      ),
      frequentDisclosure(job, "the categories that are in two rows and 1% of them"),
    ];
  },

  run: (context, chosen) => fitImputer(context, context.columns, chosen),
};
