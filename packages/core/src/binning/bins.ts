import { type Column, MISSING_CODE } from "../table/columns.ts";

/** How a column's values map to bins. After these bins comes one more, the else bin. */
export type Binning = { type: "numeric"; split_points: number[] } | { type: "string"; categories: string[] };

/** Rows and positive rows per bin, the else bin last. */
export interface BinCounts {
  totals: number[];
  positives: number[];
}

export function elseBin(binning: Binning): number {
  return binning.type === "numeric" ? binning.split_points.length + 1 : binning.categories.length;
}

const indexes = new WeakMap<readonly string[], ReadonlyMap<string, number>>();

/** Maps each category to its bin. The map is cached, so the list must never change. */
export function categoryBins(categories: readonly string[]): ReadonlyMap<string, number> {
  if (!indexes.has(categories))
    indexes.set(categories, new Map(categories.map((category, bin) => [category, bin])));
  return indexes.get(categories)!;
}

/** Each row's bin, in a byte where that is enough. */
export type RowBins = Uint8Array | Uint16Array;

/** Bins are (a, b], so a value's bin is the number of splits below it. The search has no branch to mispredict. */
function placeNumbers(values: Float64Array, splits: readonly number[], bins: RowBins): void {
  const size = 1 << (32 - Math.clz32(splits.length));
  const padded = new Float64Array(size).fill(Infinity);
  padded.set(splits);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let bin = 0;
    for (let step = size >> 1; step > 0; step >>= 1) bin += step & -+(padded[bin + step - 1] < value);
    bins[row] = value === value ? bin : splits.length + 1;
  }
}

/** Returns each row's bin. Missing values and unseen categories get the else bin. */
export function assignBins(
  column: Column,
  binning: Binning,
  Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer,
): RowBins {
  const other = elseBin(binning);
  const { length } = column.type === "numeric" ? column.values : column.codes;
  const bins = other < 256 ? new Uint8Array(new Memory(length)) : new Uint16Array(new Memory(2 * length));
  if (column.type === "numeric" && binning.type === "numeric") {
    placeNumbers(column.values, binning.split_points, bins);
    return bins;
  }
  if (column.type === "string" && binning.type === "string") {
    const { codes } = column;
    const known = categoryBins(binning.categories);
    const binOfCode = column.categories.map((category) => known.get(category) ?? other);
    for (let row = 0; row < length; row++)
      bins[row] = codes[row] === MISSING_CODE ? other : binOfCode[codes[row]];
    return bins;
  }
  throw new TypeError(`${binning.type} bins do not fit a ${column.type} column`);
}

/** Counts the rows in each bin or, given `weights`, sums their weights. The else bin is last. */
export function sumPerBin(bins: RowBins, binning: Binning, weights?: Uint8Array): number[] {
  const sums = new Uint32Array(elseBin(binning) + 1);
  if (weights) for (let row = 0; row < bins.length; row++) sums[bins[row]] += weights[row];
  else for (let row = 0; row < bins.length; row++) sums[bins[row]]++;
  return [...sums];
}

export function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Splits `items` into consecutive slices with these lengths. It is the inverse of `flat`. */
export function unflatten<Item>(items: readonly Item[], lengths: readonly number[]): Item[][] {
  let next = 0;
  return lengths.map((length) => items.slice(next, (next += length)));
}

/** Adds up neighbouring bins, keeping only the splits at the positions `cuts`. The else bin stays. */
export function mergeAtCuts(perBin: readonly number[], cuts: readonly number[]): number[] {
  const edges = [0, ...cuts.map((cut) => cut + 1), perBin.length - 1, perBin.length];
  return edges.slice(1).map((end, bin) => total(perBin.slice(edges[bin], end)));
}
