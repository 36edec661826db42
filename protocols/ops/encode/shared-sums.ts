/**
 * In a vertical job, gives a feature holder the sum of a numeric label in each pool of its categories.
 *
 * Who learns what: only the feature holder gets the sums. The label holder knows every label, so from a sum it could
 * work out which rows were added up.
 *
 * Flow: the label holder sends the pools, and the label's mean and rough scale. The two parties multiply the label by
 * a flag for each pool on secret shares, and open the products to the feature holder.
 */
import { badMessage, message } from "@fedprep/channel";
import { LIMITS, labelHolders, powerOfTwoAbove, standardise, total, unflatten } from "@fedprep/core";
import { GRAM_LENGTH } from "@fedprep/device";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { among } from "../../engine/parts.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import { GRAM_PRECISION, flagSize } from "../../primitives/correlation/across-parties.ts";
import type { Pools, SummedPool } from "./pools.ts";

/** Limits the memory of one shared product, in which each pool takes a whole column. */
const POOLS_AT_ONCE = 32;
/** The schema of a list for each column, with at most one item for each bin. */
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

/**
 * Multiplies the label holder's one column by each of the owner's columns, one per pool. Only the owner gets the
 * products. `mine` makes this party's columns for the pools from `start` to `end`.
 */
async function multiplyShared(
  context: Context,
  owner: string,
  pools: number,
  mine: (start: number, end: number) => Float64Array[],
): Promise<number[]> {
  const [holder] = labelHolders(context.job);
  const members = context.parties.all.filter((party) => party === holder || party === owner);
  const pair = members.length === context.parties.all.length ? context : among(context, members, "vertical");
  const rows = context.data.table.sourceRows.length;
  const products: number[] = [];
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

/** At the label holder: lets `owner` work out the label's sum in each of these pools of its bins. */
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
  await multiplyShared(context, owner, pools.flat().length, () => [inUnits]);
}

/** Whether each non-empty bin is in just one pool, and no other bin is in any. */
function fitsBins(pools: Pools, binned: readonly Binned[]): boolean {
  const filled = binned.map(({ totals }) => [...totals.keys()].filter((bin) => totals[bin] > 0));
  const pooled = pools.map((each) => each.flat().sort((one, other) => one - other));
  return JSON.stringify(pooled) === JSON.stringify(filled) && pools.flat().every(({ length }) => length > 0);
}

/** At a feature holder: gets each column's pools with their label sums, while the label holder calls `offerSums`. */
export async function receiveSums(context: Context, columns: readonly Binned[]): Promise<SummedPool[][]> {
  const [holder] = labelHolders(context.job);
  const { pools, mean, unit } = await context.channel.receive(holder, POOLS);
  if (!fitsBins(pools, columns)) throw badMessage(holder, "pools that do not fit the categories");
  const all = columns.flatMap((column, at) => pools[at].map((bins) => ({ column, bins })));
  const size = flagSize(context.data.table.sourceRows.length);
  const products = await multiplyShared(context, context.parties.me, all.length, (start, end) =>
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
