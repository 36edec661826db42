/** The ways to cut a numeric column that need no label. `bin` and `woe` share them. */
import {
  type Disclosure,
  type Feature,
  FedprepError,
  type Job,
  LIMITS,
  LazyOrder,
  type NumericColumn,
  columnName,
  entryFor,
  kMeansCentres,
  mapOf,
  preciseSum,
  quoted,
  risingNumbers,
  unflatten,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { isPooled, ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { readTogether } from "../../engine/read-columns.ts";
import { checkSum, checkSummable } from "../correlation/matrix.ts";
import { approximateSplits } from "../quantiles/approximate-quantiles.ts";
import { justBelow, orderStatistics } from "../quantiles/pooled-quantiles.ts";
import { pooledDisclosure } from "../sums/pooled-sums.ts";
import { type Binned, binColumns, intoBins, quantileDisclosure } from "./binning.ts";
import { spacedSplits } from "./spaced-splits.ts";

export const SPLIT_METHODS = ["quantile", "uniform", "geometric", "kmeans", "custom"] as const;

const rising = (number: z.ZodNumber): z.ZodArray<z.ZodNumber> =>
  z
    .array(number)
    .max(LIMITS.bins - 1)
    .refine(risingNumbers, "they must rise");

export const splitOptions = {
  quantiles: rising(z.number().gt(0).lt(1))
    .min(1)
    .optional()
    .describe("For `quantile`: the shares at which to split, in place of `bins`."),
  error: z
    .number()
    .min(1e-6)
    .max(0.1)
    .optional()
    .describe(
      "For `quantile`: lets each split's rank be off by this share of the values, for fewer rounds and less memory.",
    ),
  split_points: z
    .union(
      [rising(z.number()), mapOf(columnName, rising(z.number()))],
      "expected rising numbers, or such a list for each column",
    )
    .optional()
    .describe(
      "For `custom`: one list for all columns, or a list by column, which then are the step's columns.",
    ),
};

export interface Splitting extends z.output<z.ZodObject<typeof splitOptions>> {
  method: (typeof SPLIT_METHODS)[number];
  bins: number;
}

export const SPLIT_USES = { quantiles: ["quantile"], error: ["quantile"], split_points: ["custom"] } as const;

export function splitFault(
  { method, quantiles, error, split_points }: Omit<Splitting, "method"> & { method: string },
  dp: unknown,
): string | undefined {
  if (method === "custom" && split_points === undefined) return "method: custom needs split_points";
  return dp && (method !== "quantile" || (quantiles ?? error))
    ? "dp takes only plain quantile bins"
    : undefined;
}

export const customColumns = ({ split_points }: Pick<Splitting, "split_points">): string[] | undefined =>
  split_points && !Array.isArray(split_points) ? Object.keys(split_points) : undefined;

/** K-means groups this many quantile bins. */
const FINE_BINS = 256;

export const extremesDisclosure = (job: Job): Disclosure =>
  pooledDisclosure(
    job,
    "extremes",
    "each numeric column's number of values, its exact minimum and maximum, and the row counts of up to 170 ranges probed around each",
  );

export function splitDisclosures(job: Job, { method, bins, quantiles, error }: Splitting): Disclosure[] {
  if (method === "custom") return [];
  if (method === "uniform" || method === "geometric") return [extremesDisclosure(job)];
  if (method === "kmeans")
    return [
      quantileDisclosure(job, FINE_BINS),
      pooledDisclosure(job, "bin-sums", "the number and the sum of the values in each of those bins"),
    ];
  if (error === undefined) return [quantileDisclosure(job, quantiles ? quantiles.length + 1 : bins)];
  const what = `the row counts, to within ${error} of all, of up to 660 ranges probed around each split, which place the nearby values roughly; and the exact value at a split that more than half as many rows share`;
  return [pooledDisclosure(job, "probe-ranks", what)];
}

const finite = (column: NumericColumn): NumericColumn => ({
  ...column,
  values: column.values.filter(Number.isFinite),
});

/** Of the finite values. Nothing for a column that has none. */
export async function extremes(
  context: Context,
  columns: readonly NumericColumn[],
): Promise<([min: number, max: number] | undefined)[]> {
  const orders = await mapPausing(context, columns, (column) => new LazyOrder(finite(column).values));
  const found = await orderStatistics(context, "extremes", orders, (count) => [0, count - 1]);
  return found.map(({ count, valueAt }) =>
    count === 0 ? undefined : [valueAt(0) + 0, valueAt(count - 1) + 0],
  );
}

/** Midway between two centres, which are measured from `origin`. */
function splitBetween(origin: number, lower: number, upper: number): number {
  const middle = (lower + upper) / 2;
  const split = origin + middle;
  // Far from 0 the sum can round up to a value that is nearer to the upper centre.
  return split - origin - middle > 1e-9 * (upper - lower) ? justBelow(split) : split;
}

async function kMeansSplits(
  context: Context,
  columns: readonly NumericColumn[],
  bins: number,
): Promise<number[][]> {
  const numbers = columns.map(finite);
  for (const { name, values } of numbers) checkSummable(name, values);
  const fine = await binColumns(context, numbers, FINE_BINS);
  // Around the middle split, so that 1e9 + noise keeps its digits.
  const origins = fine.map(({ binning }) =>
    binning.type === "numeric" ? (binning.split_points.at(binning.split_points.length >> 1) ?? 0) : 0,
  );
  const own = await mapPausing(context, fine, ({ bins: stored, totals }, index) => {
    const binOf = stored.subarray();
    const members = totals.slice(0, -1).map((): number[] => []);
    numbers[index].values.forEach((value, row) => members[binOf[row]].push(value));
    return [
      totals.slice(0, -1),
      members.map((values) => preciseSum(Float64Array.from(values), (value) => value - origins[index])),
    ];
  });
  const lists = own.flat();
  const pooled = unflatten(
    await ownPart(context, "horizontal").devices.sumReals("bin-sums", lists.flat()),
    lists.map(({ length }) => length),
  );
  return mapPausing(context, origins, (origin, index) => {
    const [counts, sums] = [pooled[2 * index], pooled[2 * index + 1]];
    if (counts.length === 1) return [];
    checkSum(numbers[index].name, Math.max(...sums.map(Math.abs)), numbers[index].values);
    const centres = kMeansCentres(counts, sums, bins);
    return [
      ...new Set(centres.slice(1).map((centre, cluster) => splitBetween(origin, centres[cluster], centre))),
    ];
  });
}

function givenSplits({ split_points = [] }: Splitting, name: string): number[] {
  const splits = Array.isArray(split_points) ? split_points : entryFor(split_points, name);
  if (splits) return splits;
  throw new FedprepError("bad-column", `split_points has no list for ${quoted(name)}`, {
    hint: "Add one, or take it out of the step's columns.",
  });
}

async function findSplits(
  context: Context,
  columns: readonly NumericColumn[],
  how: Splitting,
): Promise<number[][]> {
  const { method, bins, quantiles, error } = how;
  if (method === "custom") return columns.map(({ name }) => givenSplits(how, name));
  if (method === "kmeans") return kMeansSplits(context, columns, bins);
  if (method === "quantile") return approximateSplits(context, columns, quantiles ?? bins, error!);
  return (await extremes(context, columns)).map((range) => (range ? spacedSplits(method, bins, range) : []));
}

/** `binColumns` by any method. */
export async function binBy(
  context: Context,
  features: readonly Feature[],
  how: Splitting,
): Promise<Binned[]> {
  if (how.method === "quantile" && how.error === undefined)
    return binColumns(context, features, how.quantiles ?? how.bins);
  const numeric = features.filter(({ type }) => type === "numeric");
  const text = await binColumns(
    context,
    features.filter(({ type }) => type === "string"),
    how.bins,
  );
  const binned: Binned[] = [];
  // Together they share the rounds. Alone, a party need hold only one column at a time.
  for (const batch of isPooled(context.job) ? [numeric] : numeric.map((feature) => [feature])) {
    const columns = (await readTogether(context, batch)) as NumericColumn[];
    const splits = await findSplits(context, columns, how);
    binned.push(
      ...(await mapPausing(context, columns, (column, at) =>
        intoBins(context, column, { type: "numeric", split_points: splits[at] }),
      )),
    );
  }
  return features.map(({ type }) => (type === "numeric" ? binned : text).shift()!);
}
