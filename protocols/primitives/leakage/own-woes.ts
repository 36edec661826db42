/**
 * In a vertical job, `min_class_rows` does not apply to the WOEs and mean labels of the label holder's own columns,
 * since they stay with it. So whatever a later step tells a peer about those columns is a figure about the labels.
 */
import { type Column, type Rule, flowOf, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { labelsInTable } from "../../engine/step-plan.ts";
import { chargeKnownRows } from "./label-figures.ts";

export interface OwnWoes {
  /** The columns that hold such WOEs or mean labels, or are made from columns that do. */
  columns: Column[];
  /** The number of bins behind those columns, else bins included. */
  bins: number;
}

/** Finds which of these columns derive from this party's labels. Only a vertical job's label holder gets any. */
export function ownWoes(context: Context, columns: readonly Column[]): OwnWoes {
  const { job, step, parties } = context;
  const { fitted } = context.history;
  if (job.partition !== "vertical" || parties.spec.label === undefined) return { columns: [], bins: 0 };
  const supervised = new Set(step.earlier.filter(labelsInTable).map(({ name }) => name));
  const labelRules = new Set(fitted.flatMap(({ name, rules }) => (supervised.has(name) ? rules : [])));
  const labelRulesBehind = (some: readonly Column[]): Rule[] =>
    labelRules.size === 0
      ? []
      : flowOf(
          fitted,
          some.map(({ name }) => name),
        ).rules.filter((rule) => labelRules.has(rule));
  const used = labelRulesBehind(columns);
  return {
    columns: columns.filter(
      (column) => used.some((rule) => rule.column === column.name) || labelRulesBehind([column]).length > 0,
    ),
    bins: total(used.map((rule) => (rule.kind === "lookup" ? rule.values.length + 1 : 0))),
  };
}

/**
 * Call this in a step that adds or drops columns according to the features' values. Later steps tell peers which
 * columns exist. So if the values derive from the labels, each column that could be added or dropped is a figure
 * about the labels.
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
