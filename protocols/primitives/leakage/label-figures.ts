/** Counts the figures about the labels that a vertical job's label holder releases, and charges them to its policy. */
import { type BinCounts, categoryCounts, counted, folded, parseNumber, total, truthOf } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";

/**
 * Each figure is one linear equation in the labels, and enough of them can be solved. A rare class
 * needs fewer. This threshold and the size of that class are rules of thumb, not guarantees.
 */
const ROWS_PER_FIGURE = 10;

/**
 * Call this in a vertical job before `sent` figures about these columns' bins go to `owner`. It charges them to the
 * policy, and warns if there are too many. For a numeric label, `rareRows` stands in for the size of the rarer class.
 */
export function chargeFigures(
  context: Context,
  owner: string,
  columns: readonly BinCounts[],
  sent: number,
  noun: string,
  rareRows?: number,
): void {
  if (columns.length === 0) return;
  const rows = total(columns[0].totals);
  const positives = total(columns[0].positives);
  const rarer = rareRows ?? Math.min(positives, rows - positives);
  context.safeguards?.chargeLabels({ figures: sent, rows, rareRows: rarer });
  const figures = context.channel.countLabelFigures(owner, sent);
  if (figures > Math.min(rows / ROWS_PER_FIGURE, rarer)) {
    context.node.warn(
      `${owner} gets ${counted(figures, noun)} about ${counted(rows, "row")}, ${rarer} of them in the rarer class, ` +
        "and may be able to solve for the labels; use fewer columns, bins or steps",
    );
  }
}

/** Counts this party's rows for each distinct value of the label. */
export function rowsPerLabelValue(context: Context): number[] {
  const label = context.data.table.label!;
  const counts = new Map<string | number, number>();
  for (const [code, rows] of categoryCounts(label).entries()) {
    const text = label.categories[code];
    const value = parseNumber(text) ?? truthOf(text) ?? folded(text);
    counts.set(value, (counts.get(value) ?? 0) + rows);
  }
  return [...counts.values()];
}

/** The number of rows that do not have the commonest label. */
export const uncommonRows = (context: Context): number =>
  context.data.table.sourceRows.length -
  rowsPerLabelValue(context).reduce((most, each) => Math.max(most, each), 0);

/**
 * At a vertical job's label holder: charges figures about rows that the learner can identify. Every row that does not
 * have the commonest label counts as rare.
 */
export function chargeKnownRows(context: Context, figures: number): void {
  const rows = context.data.table.sourceRows.length;
  context.safeguards?.chargeLabels({
    figures,
    rows,
    rareRows: uncommonRows(context),
  });
}
