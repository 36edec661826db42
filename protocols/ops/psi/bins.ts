/** The bins in which each column is compared. README.md has the rules. */
import {
  type Binning,
  type Column,
  type Feature,
  LazyOrder,
  MISSING_CODE,
  type NumericColumn,
  type Table,
  assignBins,
  isConstantRange,
  readFeatures,
  speltAs,
  sumPerBin,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { binColumns } from "../../primitives/binning/binning.ts";
import { binWithNoise } from "../../primitives/dp/bins.ts";
import type { Noise } from "../../primitives/dp/noise.ts";
import { justBelow, orderStatistics } from "../../primitives/quantiles/pooled-quantiles.ts";
import { sumLists } from "../../primitives/sums/pooled-sums.ts";

export interface Compared {
  name: string;
  binning: Binning;
  /** Numbers that an earlier step gave a bin each. */
  special: readonly number[];
  /** The column whose values go into the bins, in the working table or in a sample. */
  sourceIn(table: Table): Feature;
}

function asItIs(name: string, binning: Binning): Compared {
  const sourceIn = (table: Table): Feature => table.columns.find((column) => column.name === name)!;
  return { name, binning, special: [], sourceIn };
}

function asBinnedBefore({ data: { table } }: Context, name: string): Compared | undefined {
  const earlier = table.bins?.get(name);
  if (earlier === undefined) return undefined;
  const { rule, withSpecial } = earlier;
  const binning: Binning =
    rule.type === "string"
      ? { type: "string", categories: rule.categories }
      : { type: "numeric", split_points: (withSpecial ?? rule).split_points };
  const special = withSpecial?.special ?? [];
  return { name, binning, special, sourceIn: (each) => each.bins!.get(name)!.source };
}

/** The splits that leave a constant, and all that differs from it only by rounding, in a bin of its own. */
function splitsAround(constant: number): number[] {
  if (!Number.isFinite(constant)) return [Math.sign(constant) * Number.MAX_VALUE];
  let [low, high] = [constant, constant];
  while (isConstantRange(justBelow(low), constant)) low = justBelow(low);
  while (isConstantRange(constant, -justBelow(-high))) high = -justBelow(-high);
  return [justBelow(low), high + 0].filter(Number.isFinite);
}

/** Gives each list's sum over all parties that have the column. */
export async function pooledRows(context: Context, lists: number[][]): Promise<number[][]> {
  return isPooled(context.job) ? sumLists(context, "bin-counts", lists) : lists;
}

/** A single bin can show no drift, so a constant column gets three: below, equal and above. */
async function withConstantsApart(context: Context, all: Compared[]): Promise<Compared[]> {
  const single = all.filter(({ binning }) => binning.type === "numeric" && binning.split_points.length === 0);
  if (single.length === 0) return all;
  const sources = (await readFeatures(
    single.map((each) => each.sourceIn(context.data.table)),
  )) as NumericColumn[];
  const orders = sources.map(
    ({ values }, at) => new LazyOrder(values.filter((value) => !single[at].special.includes(value))),
  );
  // An earlier step may have left one bin in a column that varies. So this opens its median, and not its ends.
  const middleOf = (count: number): number => (count - 1) >> 1;
  const medians = await orderStatistics(context, "probe-ranks", orders, (count) => [middleOf(count)]);
  const tried = medians.map(({ count, valueAt }, at) => {
    const split_points = count === 0 ? [] : splitsAround(valueAt(middleOf(count)));
    return { ...single[at], binning: { type: "numeric" as const, split_points } };
  });
  const counts = await pooledRows(
    context,
    tried.map((each, at) => countRows(each, sources[at])),
  );
  const constants = tried.filter(({ binning }, at) => {
    const intervals = counts[at].slice(0, binning.split_points.length + 1);
    return intervals.filter((rows) => rows > 0).length === 1;
  });
  return all.map((each) => constants.find(({ name }) => name === each.name) ?? each);
}

export async function chooseBins(
  context: Context,
  { bins, split_points }: { bins: number; split_points?: number[] },
  noise: Noise | undefined,
): Promise<Compared[]> {
  const given = context.data.columns.map(({ name, type }) =>
    type === "numeric" && split_points ? asItIs(name, { type, split_points }) : asBinnedBefore(context, name),
  );
  const others = context.data.columns.filter((_, at) => given[at] === undefined);
  const fitted = await (noise
    ? binWithNoise(context, noise, others, bins)
    : binColumns(context, others, bins));
  const all = context.data.columns.map(({ name }, at) => given[at] ?? asItIs(name, fitted.shift()!.binning));
  return noise || split_points ? all : withConstantsApart(context, all);
}

/** The rows in each bin. After those come each special value's or the unseen categories', and last the missing values. */
export function countRows({ binning, special }: Compared, source: Column): number[] {
  if (binning.type === "string" && source.type === "string") {
    const counts = sumPerBin(assignBins(speltAs(source, binning.categories), binning), binning);
    const missing = source.codes.reduce((rows, code) => rows + Number(code === MISSING_CODE), 0);
    return [...counts.slice(0, -1), counts.at(-1)! - missing, missing];
  }
  const bins = assignBins(source, binning);
  const [counts, specialRows] = [sumPerBin(bins, binning), special.map(() => 0)];
  if (source.type === "numeric" && special.length > 0)
    for (const [row, value] of source.values.entries()) {
      if (!special.includes(value)) continue;
      specialRows[special.indexOf(value)]++;
      counts[bins[row]]--;
    }
  return counts.toSpliced(-1, 0, ...specialRows);
}
