/**
 * In a vertical job the label holder's WOEs and mean labels for its own columns pass no guard, since they stay with it.
 * Whatever a peer is then told of those columns is a figure about the labels.
 */
import { type Column, type Rule, flowOf, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { labelsInTable } from "../../engine/step-plan.ts";
import { chargeKnownRows } from "./label-figures.ts";

export interface OwnWoes {
  columns: Column[];
  bins: number;
}

export function ownWoes(
  { job, step, parties: { spec }, history: { fitted } }: Context,
  columns: readonly Column[],
): OwnWoes {
  if (job.partition !== "vertical" || spec.label === undefined) return { columns: [], bins: 0 };
  const supervised = new Set(step.earlier.filter(labelsInTable).map(({ name }) => name));
  const figures = new Set(fitted.flatMap(({ name, rules }) => (supervised.has(name) ? rules : [])));
  const behind = (some: readonly Column[]): Rule[] =>
    figures.size === 0
      ? []
      : flowOf(
          fitted,
          some.map(({ name }) => name),
        ).rules.filter((rule) => figures.has(rule));
  const used = behind(columns);
  return {
    columns: columns.filter(
      (column) => used.some((rule) => rule.column === column.name) || behind([column]).length > 0,
    ),
    bins: total(used.map((rule) => (rule.kind === "lookup" ? rule.values.length + 1 : 0))),
  };
}

/**
 * Call it in a step whose values decide which columns it leaves. Later steps tell peers which columns there are, so if
 * the values are figures about the labels, each column that they could remove or add is such a figure too.
 */
export function chargeColumnChoice(context: Context, rules: readonly Rule[]): void {
  if (!context.step.apply) return;
  const { columns } = context.data;
  const { peers } = context.parties;
  if (peers.length === 0 || ownWoes(context, columns).columns.length === 0) return;
  const figures = new Set([...columns.map(({ name }) => name), ...rules.map(({ column }) => column)]).size;
  chargeKnownRows(context, figures);
}

/** The fewest rows of one class among those that share a value of one of the columns. */
export function leastClassRows(columns: readonly Column[], outcomes: Float64Array): number {
  let least = outcomes.length;
  for (const column of columns) {
    const counts = new Map<number, [number, number]>();
    for (const [row, value] of (column.type === "numeric" ? column.values : column.codes).entries()) {
      if (!counts.has(value)) counts.set(value, [0, 0]);
      counts.get(value)![Number(outcomes[row] > 0)]++;
    }
    for (const both of counts.values()) least = Math.min(least, ...both);
  }
  return least;
}
