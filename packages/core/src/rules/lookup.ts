import { assignBins } from "../binning/bins.ts";
import type { Column, NumericColumn } from "../table/columns.ts";
import type { PlainRule } from "./rule.ts";

export function applyRule(rule: PlainRule, column: Column): NumericColumn {
  if (rule.kind === "affine") {
    if (column.type !== "numeric") throw new TypeError("a text column cannot be scaled");
    return { ...column, values: column.values.map((value) => (value - rule.centre) / rule.scale) };
  }
  const bins = assignBins(column, rule);
  const [outputs, otherwise] = [rule.values, rule.else_value ?? NaN];
  const values = new Float64Array(bins.length);
  for (let row = 0; row < bins.length; row++)
    values[row] = bins[row] < outputs.length ? outputs[bins[row]] : otherwise;
  return { type: "numeric", name: column.name, values };
}
