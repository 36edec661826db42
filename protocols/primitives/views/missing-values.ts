/** Shows which columns have missing values, the worst first. */
import { counted, total } from "@fedprep/core";
import type { Block } from "../../engine/view.ts";
import { beside, heading, longTable, paragraph } from "./blocks.ts";
import { share, whole } from "./numbers.ts";

export function missingValues(columns: readonly { name: string; missing: number; rows: number }[]): Block[] {
  if (columns.length === 0) return [];
  const incomplete = columns
    .filter(({ missing }) => missing > 0)
    .sort((one, other) => other.missing / other.rows - one.missing / one.rows);
  if (incomplete.length === 0) return [paragraph("No value is missing.")];
  return [
    heading(`Missing values, in ${incomplete.length} of ${counted(columns.length, "column")}`),
    beside(
      {
        kind: "ranked-bars",
        caption: "Share of the rows",
        bars: incomplete.map(({ name, missing, rows }) => ({ name, value: missing / rows })),
        shares: true,
      },
      longTable(
        ["column", "rows", "share"],
        incomplete.map(({ name, missing, rows }) => [name, whole(missing), share(missing / rows)]),
      ),
    ),
  ];
}

interface BinnedColumn {
  name: string;
  total_counts: number[];
  special_counts?: number[];
  else_counts: number;
}

/** Shows the missing values of binned columns, which are the rows in their else bins. */
export function missingInBins(columns: readonly BinnedColumn[]): Block[] {
  return missingValues(
    columns.map(({ name, total_counts, special_counts = [], else_counts }) => ({
      name,
      missing: else_counts,
      rows: total([...total_counts, ...special_counts, else_counts]),
    })),
  );
}
