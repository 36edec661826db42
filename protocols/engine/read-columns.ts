import { type Column, type Feature, FedprepError, type Table, counted, readFeatures } from "@fedprep/core";
import type { Context } from "./context.ts";

/** Reads features for work that needs them all in memory at once. It refuses if they exceed the memory limit. */
export function readTogether(
  { node: { spill }, data: { table } }: Context,
  features: readonly Feature[],
): Promise<Column[]> {
  const bytes = features.length * table.sourceRows.length * Float64Array.BYTES_PER_ELEMENT;
  if (features.length < 2 || bytes <= (spill?.limit ?? Infinity)) return readFeatures(features);
  throw new FedprepError(
    "over-limit",
    `the step needs ${counted(features.length, "column")} in memory at once, ${Math.ceil(bytes / 1e6)} MB, which is over the memory limit`,
    { hint: "List fewer columns, put woe and select first, or raise the limit." },
  );
}

/** Reads the features with these names, of those that this party holds, in the table's order. */
export const readNamed = ({ columns }: Table, names: readonly string[]): Promise<Column[]> =>
  readFeatures(columns.filter(({ name }) => names.includes(name)));
