import { counted } from "@fedprep/core";
import type { View } from "../../engine/view.ts";
import { paragraph } from "../../primitives/views/blocks.ts";

export interface FilterResult {
  /** This party's rows that stay in the working table. */
  rows: number;
  /** Its rows before the step. */
  rows_before: number;
  /** By sample, its rows that stay. */
  sample_rows: Record<string, number>;
}

export function present({ rows, rows_before, sample_rows }: FilterResult): View {
  const kept = `${counted(rows, "row")} kept, and ${counted(rows_before - rows, "row")} left out`;
  return {
    title: "Filtered rows",
    headline: kept,
    blocks: [
      paragraph(
        `The table keeps ${counted(rows, "row")}, and leaves out ${counted(rows_before - rows, "row")}.`,
      ),
      ...Object.entries(sample_rows).map(([name, count]) =>
        paragraph(`Sample ${name} keeps ${counted(count, "row")}.`),
      ),
    ],
  };
}
