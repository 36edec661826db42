import { countBelow } from "./quantiles.ts";
import { type Column, MISSING_CODE } from "./table.ts";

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

/** Bins are (a, b], so a value's bin is the number of splits below it. */
export function numericBin(splits: readonly number[], value: number): number {
  return Number.isNaN(value) ? splits.length + 1 : countBelow(splits, value);
}

export function categoryBins(categories: readonly string[]): Map<string, number> {
  return new Map(categories.map((category, bin) => [category, bin]));
}

/** Each row's bin. Missing values and unseen categories get the else bin. */
export function assignBins(column: Column, binning: Binning): Uint16Array {
  if (column.type === "numeric" && binning.type === "numeric") {
    const { values } = column;
    const bins = new Uint16Array(values.length);
    for (let row = 0; row < bins.length; row++) bins[row] = numericBin(binning.split_points, values[row]);
    return bins;
  }
  if (column.type === "string" && binning.type === "string") {
    const { codes } = column;
    const known = categoryBins(binning.categories);
    const other = elseBin(binning);
    const binOfCode = column.categories.map((category) => known.get(category) ?? other);
    const bins = new Uint16Array(codes.length);
    for (let row = 0; row < bins.length; row++)
      bins[row] = codes[row] === MISSING_CODE ? other : binOfCode[codes[row]];
    return bins;
  }
  throw new TypeError(`${binning.type} bins do not fit a ${column.type} column`);
}

/** Rows per bin or, given `weights`, their sum per bin. The else bin is last. */
export function sumPerBin(bins: Uint16Array, binning: Binning, weights?: Uint8Array): number[] {
  const sums = new Uint32Array(elseBin(binning) + 1);
  for (let row = 0; row < bins.length; row++) sums[bins[row]] += weights ? weights[row] : 1;
  return [...sums];
}

export function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Undoes `flat`: consecutive stretches of `items` with these lengths. */
export function unflatten<Item>(items: readonly Item[], lengths: readonly number[]): Item[][] {
  let next = 0;
  return lengths.map((length) => items.slice(next, (next += length)));
}

/** Adds up neighbouring bins, keeping only the splits at the positions `cuts`. The else bin stays. */
export function mergeAtCuts(perBin: readonly number[], cuts: readonly number[]): number[] {
  const edges = [0, ...cuts.map((cut) => cut + 1), perBin.length - 1, perBin.length];
  return edges.slice(1).map((end, bin) => total(perBin.slice(edges[bin], end)));
}
