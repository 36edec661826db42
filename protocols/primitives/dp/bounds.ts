import { type Bounds, type Column, compareCodePoints, isRange, ruleChains } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { boundsFor } from "../../engine/job-bounds.ts";
import { UNIT } from "./noise.ts";

export type Range = [low: number, high: number];

/** A column's bounds in the job, carried through the rules of the earlier steps, which all parties know. */
export function boundsOf({ job, history: { fitted } }: Context, name: string): Bounds {
  return (ruleChains(fitted).get(name)?.rules ?? []).reduce((bounds, rule): Bounds => {
    if (rule.kind === "affine")
      return (bounds as Range).map((edge) => (edge - rule.centre) / rule.scale) as Range;
    const outputs = [...rule.values, rule.else_value ?? rule.values[0]];
    const [low, high] = [Math.min(...outputs), Math.max(...outputs)];
    return [low, high > low ? high : low + 1];
  }, boundsFor(job, name)!);
}

export const rangeOf = (context: Context, { name }: Column): Range => boundsOf(context, name) as Range;

export function categoriesOf(context: Context, { name }: Column): string[] {
  const bounds = boundsOf(context, name);
  return isRange(bounds) ? [] : bounds.toSorted(compareCodePoints);
}

/** From -1 at the low end of the range to 1 at the high end, and no further. Missing stays missing. */
export function normalised(values: Float64Array, [low, high]: Range): Float64Array {
  return values.map((value) => Math.max(-1, Math.min(1, (value - (low + high) / 2) / ((high - low) / 2))));
}

/** The number of values, and the sums of their first powers. Each row's term is on the grid, and at most 1. */
export function boundedSums(values: Float64Array, powers: number): number[] {
  const sums = new Array<number>(powers + 1).fill(0);
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    for (let [power, term] = [0, 1]; power <= powers; power++, term *= value)
      sums[power] += Math.round(term * UNIT) / UNIT;
  }
  return sums;
}
