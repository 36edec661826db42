import { total } from "../bins.ts";

export const ASSOCIATIONS = ["cramers_v", "tschuprows_t"] as const;
export type Association = (typeof ASSOCIATIONS)[number];

/**
 * Computes Cramér's V or Tschuprow's T from a contingency table's χ². `rows` is the table's total count, and
 * `lines` and `columns` are its numbers of non-empty lines and columns.
 */
export function associationOf(
  measure: Association,
  chi2: number,
  rows: number,
  lines: number,
  columns: number,
): number {
  if (Math.min(lines, columns) < 2) return 0;
  const freedom =
    measure === "cramers_v" ? Math.min(lines, columns) - 1 : Math.sqrt((lines - 1) * (columns - 1));
  return Math.sqrt(chi2 / rows / freedom);
}

/** Pearson's χ², with no correction, and the measures made from it. Empty lines and columns do not count. */
export function associations(table: readonly (readonly number[])[]): Record<Association | "chi2", number> {
  const lines = table.filter((line) => total(line) > 0);
  const columns = (lines[0] ?? []).map((_, column) => total(lines.map((line) => line[column])));
  const rows = total(columns);
  let chi2 = 0;
  for (const line of lines) {
    const share = total(line) / rows;
    for (const [column, all] of columns.entries())
      if (all > 0) chi2 += (line[column] - share * all) ** 2 / (share * all);
  }
  const of = (measure: Association): number =>
    associationOf(measure, chi2, rows, lines.length, columns.filter((all) => all > 0).length);
  return { chi2, cramers_v: of("cramers_v"), tschuprows_t: of("tschuprows_t") };
}
