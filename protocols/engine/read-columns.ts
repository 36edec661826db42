import { type Column, type Feature, FedprepError, counted, readFeatures } from "@fedprep/core";
import type { Context } from "./op.ts";

/** For work that needs these columns in memory at once. */
export function readTogether(
  { spill, table }: Pick<Context, "spill" | "table">,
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
