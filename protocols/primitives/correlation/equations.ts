/** Each correlation that another party learns is a linear equation in a column's values. This limits their number. */
import { type Column, counted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { chargeKnownRows } from "../leakage/label-figures.ts";
import { ownWoes } from "../leakage/own-woes.ts";

/** With fewer rows than this for each equation, the equations say much about single rows. */
const ROWS_PER_EQUATION = 10;

/** In a vertical job, call this before other parties learn `perColumn` figures about each of these columns. */
export function guardEquations(context: Context, columns: readonly Column[], perColumn: number): void {
  const rows = context.data.table.sourceRows.length;
  const equations = columns.length === 0 ? 0 : perColumn;
  context.safeguards?.checkEquations(equations, rows);
  const woes = ownWoes(context, columns);
  const figures = Math.min(woes.bins, equations * woes.columns.length);
  if (figures > 0) chargeKnownRows(context, figures);
  if (equations * ROWS_PER_EQUATION > rows)
    context.node.warn(
      `the others get ${counted(equations, "equation")} in each of its columns, which have only ${counted(rows, "row")}`,
    );
}
