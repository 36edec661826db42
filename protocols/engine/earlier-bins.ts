/**
 * Remembers the bins that steps have put columns in, for later steps that compare or cross those bins. A
 * column's present values would not do: two bins can share a WOE, and a step may not have been applied.
 */
import { type EarlierBins, type Rule, type RuleOf, type Table, inputsOf } from "@fedprep/core";
import type { Outcome } from "./op.ts";
import type { Step } from "./planned-step.ts";

/** The column that this rule only copies or changes in place, if there is one. */
export function continuedColumn(rule: Rule): string | undefined {
  if (rule.kind === "drop") return undefined;
  const [{ column }, ...others] = inputsOf(rule);
  const isCopy = rule.kind === "function" && rule.function === "copy";
  return others.length === 0 && (column === rule.column || isCopy) ? column : undefined;
}

const isOneInterval = (rule: RuleOf<"lookup"> | undefined): boolean =>
  rule?.type === "numeric" && rule.split_points.length === 0;

/** Gives the bins as they stand after a step. `table` is as that step found it. */
export function binsAfter(
  table: Table,
  { rules = [], specialBins }: Pick<Outcome<object>, "rules" | "specialBins">,
  { apply, privacy }: Step,
): Map<string, EarlierBins> {
  const bins = new Map(table.bins);
  const isGuarded = privacy.minClassRows !== undefined;
  const untouched = new Map(table.columns.map((column) => [column.name, column]));
  for (const rule of rules) {
    const source = untouched.get(rule.column);
    untouched.delete(rule.column);
    if (rule.kind === "lookup" && source) {
      // Once a column is in one bin, only its earlier values can show whether it is constant.
      if (isOneInterval(rule) && isOneInterval(bins.get(rule.column)?.rule)) continue;
      bins.set(rule.column, { source, rule, withSpecial: specialBins?.get(rule.column), isGuarded });
    } else if (apply) {
      const continued = continuedColumn(rule);
      const kept = continued === undefined ? undefined : bins.get(continued);
      if (kept) bins.set(rule.column, kept);
      else bins.delete(rule.column);
    }
  }
  return bins;
}
