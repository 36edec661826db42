import { type BinCounts, categoryCounts, counted, folded, parseNumber, total, truthOf } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";

/**
 * Each figure is one linear equation in the labels, and enough of them can be solved. A rare class
 * needs fewer. This threshold and the size of that class are rules of thumb, not guarantees.
 */
const ROWS_PER_FIGURE = 10;

/**
 * Vertical, before figures about these columns' bins go to `owner`: puts them to the policy, and warns of
 * too many. `rareRows` is for a label that has no two classes.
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
  const [rows, positives] = [total(columns[0].totals), total(columns[0].positives)];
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

/** The rows with each of the label's values. */
export function labelCounts({
  data: {
    table: { label },
  },
}: Context): number[] {
  const counts = new Map<string | number, number>();
  for (const [code, rows] of categoryCounts(label!).entries()) {
    const text = label!.categories[code];
    const value = parseNumber(text) ?? truthOf(text) ?? folded(text);
    counts.set(value, (counts.get(value) ?? 0) + rows);
  }
  return [...counts.values()];
}

/** The rows that do not have the commonest label. */
export const uncommonRows = (context: Context): number =>
  context.data.table.sourceRows.length - labelCounts(context).reduce((most, each) => Math.max(most, each), 0);

/** Vertical, at the label holder: for figures about rows that the learner can name. All but the commonest label count as rare. */
export function chargeKnownRows(context: Context, figures: number): void {
  const rows = context.data.table.sourceRows.length;
  context.safeguards?.chargeLabels({
    figures,
    rows,
    rareRows: uncommonRows(context),
  });
}
