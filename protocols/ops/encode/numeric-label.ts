/**
 * The sums of a label that is a quantity, for the encoders that give a category its mean label.
 *
 * Who learns what: categories are pooled by their counts first, and only each pool's sum is opened. In a
 * horizontal job all parties get those sums. In a vertical one only the owner of the column does. The label
 * holder knows every label, so from a sum it could work out which rows were added up.
 *
 * Weaknesses: the mean of a pool whose labels are all alike shows each of them. The guard pools such a category
 * only if they equal one of `guardedValues`.
 */
import { badMessage, message } from "@fedprep/channel";
import {
  type Job,
  LIMITS,
  holdsOnlyNumbers,
  labelHolders,
  powerOfTwoAbove,
  preciseSum,
  quoted,
  standardise,
  total,
  unflatten,
} from "@fedprep/core";
import { GRAM_LENGTH } from "@fedprep/device";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { among, isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import { GRAM_PRECISION, flagSize } from "../../primitives/correlation/across-parties.ts";
import { labelCounts } from "../../primitives/leakage/label-figures.ts";

/** For each column, its pools, each as a list of bins. */
export type Pools = number[][][];

/** Bounds the memory of a shared product, in which each pool is a whole column. */
const POOLS_AT_ONCE = 32;
/** The guard ignores a value of the label that fewer rows than this have. */
const FEWEST_ROWS = 3;
/** A value is common if at least this share of the rows have it. */
const COMMON_SHARE = 0.01;
export const MOST_GUARDED_VALUES = 5;

export const perColumn = <Item extends z.ZodType>(item: Item): z.ZodArray<z.ZodArray<Item>> =>
  z.array(z.array(item).max(LIMITS.categories + 1)).max(LIMITS.columns);

const POOLS = message(
  "encode/pools",
  z.object({
    pools: perColumn(z.array(z.int().min(0)).max(LIMITS.categories + 1)),
    /** A label is `mean` plus `unit` times its value in the shared product. */
    mean: z.number(),
    unit: z.number().positive(),
  }),
);

/** A party that names a positive class has said that the label is binary. */
export const mayHaveNumericLabel = (job: Job): boolean =>
  labelHolders(job).every((party) => job.parties[party].positive === 1);

/** Whether the label is a quantity: it holds only numbers, and at some party more than two different ones. */
export async function hasNumericLabel(context: Context): Promise<boolean> {
  if (!mayHaveNumericLabel(context.job)) return false;
  const [label, values] = [context.data.table.label!, labelCounts(context).length];
  const own = Number(values > 2 && holdsOnlyNumbers(label));
  const [parties] = isPooled(context.job) ? await context.devices.sumCounts("label-kind", [own]) : [own];
  if (parties > 0 && values <= 3)
    context.node.warn(
      `the label ${quoted(label.name)} has more than two values, so each category gets its mean; if it should have two classes, correct it`,
    );
  return parties > 0;
}

/**
 * Vertical: the label's values from which enough of a pool's rows must differ. They are 0; the least and the
 * greatest common value, since a mean at an end of the label's range shows that every row is there; and the two
 * commonest, which are the classes of a label that has a few stray values.
 */
export function guardedValues(labels: Float64Array): number[] {
  const counts = new Map<number, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  const shared = [...counts].filter(([, rows]) => rows >= FEWEST_ROWS).sort(([one], [other]) => one - other);
  const common = shared.filter(([, rows]) => rows >= COMMON_SHARE * labels.length);
  const commonest = shared.toSorted(([, one], [, other]) => other - one).slice(0, 2);
  return [
    ...new Set([0, ...[...common.slice(0, 1), ...common.slice(-1), ...commonest].map(([value]) => value)]),
  ];
}

/** For this party's own columns: local in a vertical job, and a secure sum in a horizontal one. */
export async function sumOwn(
  context: Context,
  columns: readonly Binned[],
  pools: Pools,
  labels: Float64Array,
): Promise<number[][]> {
  const own = await mapPausing(context, columns, ({ bins, totals }, at) => {
    const members = totals.map((): number[] => []);
    bins.subarray().forEach((bin, row) => members[bin].push(labels[row]));
    return pools[at].map((pool) =>
      preciseSum(Float64Array.from(pool.flatMap((bin) => members[bin])), Number),
    );
  });
  if (!isPooled(context.job)) return own;
  context.safeguards?.chargeLabels({ figures: own.flat().length, rows: labels.length });
  return unflatten(
    await context.devices.sumReals("label-sums", own.flat()),
    own.map(({ length }) => length),
  );
}

/** Gives the owner the product of the label holder's one column with each of its own. `mine` makes this party's. */
async function multiplyAcross(
  context: Context,
  owner: string,
  pools: number,
  mine: (start: number, end: number) => Float64Array[],
): Promise<number[]> {
  const [holder] = labelHolders(context.job);
  const members = context.parties.all.filter((party) => party === holder || party === owner);
  const pair = members.length === context.parties.all.length ? context : among(context, members, "vertical");
  const [rows, products] = [context.data.table.sourceRows.length, [] as number[]];
  for (let start = 0; start < pools; start += POOLS_AT_ONCE) {
    context.node.progress("summing labels", start / pools);
    const size = Math.min(POOLS_AT_ONCE, pools - start);
    const shares = pair.devices.shares(GRAM_PRECISION);
    const counts = members.map((party) => (party === holder ? 1 : size));
    const gram = await shares.gram({ rows, counts, mine: mine(start, start + size) });
    const [labelAt, firstFlag] = members[0] === holder ? [0, 1] : [size, 0];
    const withLabel = gram.pick(1, size, (_, flag) => labelAt * (size + 1) + firstFlag + flag);
    products.push(...((await shares.reveal("label-means", withLabel, [owner])) ?? []));
  }
  return products;
}

/** Vertical, at the label holder: lets an owner work out the label's sum in each of these pools of its bins. */
export async function offerSums(
  context: Context,
  owner: string,
  pools: Pools,
  labels: Float64Array,
): Promise<void> {
  const { values, mean, length } = standardise(labels, GRAM_LENGTH);
  // The owner learns the unit, which shows the label's deviation only to within a factor of two.
  const roughLength = powerOfTwoAbove(length);
  await context.channel.reveal("label-means", owner, POOLS, { pools, mean, unit: roughLength / GRAM_LENGTH });
  const inUnits = values.map((value) => value * (length / roughLength));
  await multiplyAcross(context, owner, pools.flat().length, () => [inUnits]);
}

/** Whether each non-empty bin is in just one pool, and no other bin is in any. */
function fitsBins(pools: Pools, binned: readonly Binned[]): boolean {
  const filled = binned.map(({ totals }) => [...totals.keys()].filter((bin) => totals[bin] > 0));
  const pooled = pools.map((each) => each.flat().sort((one, other) => one - other));
  return JSON.stringify(pooled) === JSON.stringify(filled) && pools.flat().every(({ length }) => length > 0);
}

export interface SummedPool {
  bins: number[];
  rows: number;
  sum: number;
}

/** Vertical, at the owner: the other half of `offerSums`. Gives each column's pools. */
export async function receiveSums(context: Context, columns: readonly Binned[]): Promise<SummedPool[][]> {
  const [holder] = labelHolders(context.job);
  const { pools, mean, unit } = await context.channel.receive(holder, POOLS);
  if (!fitsBins(pools, columns)) throw badMessage(holder, "pools that do not fit the categories");
  const all = columns.flatMap((column, at) => pools[at].map((bins) => ({ column, bins })));
  const size = flagSize(context.data.table.sourceRows.length);
  const products = await multiplyAcross(context, context.parties.me, all.length, (start, end) =>
    all.slice(start, end).map(({ column, bins }) => {
      const members = new Set(bins);
      return Float64Array.from(column.bins.subarray(), (bin) => (members.has(bin) ? size : 0));
    }),
  );
  const summed = all.map(({ column, bins }, at) => {
    const rows = total(bins.map((bin) => column.totals[bin]));
    return { bins, rows, sum: (products[at] / size) * unit + mean * rows };
  });
  return unflatten(
    summed,
    pools.map(({ length }) => length),
  );
}
