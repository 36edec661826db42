/** The rules that replace a value by its bin's index, and the index by its interval. */
import { type Rule, countBelow } from "@fedprep/core";
import { deriveFrom } from "../../primitives/features/new-columns.ts";
import { justBelow } from "../../primitives/quantiles/pooled-quantiles.ts";
import type { BinVariable } from "./result.ts";

/**
 * Replaces a value by its bin's index. Each special value gets an interval one double wide, so a plain lookup will
 * do.
 */
export function indexRule({ name, split_points }: BinVariable, special: readonly number[]): Rule {
  const edges = [
    ...new Set([...split_points, ...special.flatMap((value) => [justBelow(value), value + 0])]),
  ].sort((left, right) => left - right);
  const binOf = (top: number): number =>
    special.includes(top) ? split_points.length + 1 + special.indexOf(top) : countBelow(split_points, top);
  return {
    kind: "lookup",
    column: name,
    type: "numeric",
    split_points: edges,
    values: [...edges, Infinity].map(binOf),
    else_value: null,
  };
}

/** Replaces a bin's index by text such as `(20, 30]`, or `[9999]` for a special value. */
export function intervalRule({ name, split_points }: BinVariable, special: readonly number[]): Rule {
  const labels = ["-inf", ...split_points].map((low, bin) =>
    bin < split_points.length ? `(${low}, ${split_points[bin]}]` : `(${low}, inf)`,
  );
  return deriveFrom(name, name, "numeric", "label", {
    labels: [...labels, ...special.map((value) => `[${value}]`)],
  });
}
