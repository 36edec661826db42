/** The bins in which each column is compared. README.md has the rules. */
import {
  type Binning,
  type Feature,
  LazyOrder,
  type NumericColumn,
  type Table,
  isConstantRange,
  readFeatures,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { binColumns } from "../../primitives/binning/binning.ts";
import { binWithNoise } from "../../primitives/dp/bins.ts";
import type { Noise } from "../../primitives/dp/noise.ts";
import { justBelow, orderStatistics } from "../../primitives/quantiles/pooled-quantiles.ts";
import { type Compared, countRows, pooledRows } from "./counts.ts";

function byOwnValues(name: string, binning: Binning): Compared {
  const sourceIn = (table: Table): Feature => table.columns.find((column) => column.name === name)!;
  return { name, binning, special: [], sourceIn };
}

function byEarlierBins(table: Table, name: string): Compared | undefined {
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

/** A single bin can show no drift, so a constant column gets three: below, equal and above. */
async function splitConstantColumns(context: Context, all: Compared[]): Promise<Compared[]> {
  const single = all.filter(({ binning }) => binning.type === "numeric" && binning.split_points.length === 0);
  if (single.length === 0) return all;
  const sources = (await readFeatures(
    single.map((each) => each.sourceIn(context.data.table)),
  )) as NumericColumn[];
  const orders = sources.map(
    ({ values }, at) => new LazyOrder(values.filter((value) => !single[at].special.includes(value))),
  );
  // An earlier step may have left one bin in a column that varies. So this opens its median, and not its minimum and maximum.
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
    type === "numeric" && split_points
      ? byOwnValues(name, { type, split_points })
      : byEarlierBins(context.data.table, name),
  );
  const others = context.data.columns.filter((_, at) => given[at] === undefined);
  const fitted = await (noise
    ? binWithNoise(context, noise, others, bins)
    : binColumns(context, others, bins));
  const all = context.data.columns.map(
    ({ name }, at) => given[at] ?? byOwnValues(name, fitted.shift()!.binning),
  );
  return noise || split_points ? all : splitConstantColumns(context, all);
}
