import { type Bounds, type Column, compareCodePoints, isRange, ruleChains } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { boundsFor } from "../../engine/job-bounds.ts";
import { UNIT } from "./noise.ts";

export type Range = [low: number, high: number];

/** A column's bounds in the job, carried through the rules of the earlier steps, which all parties know. */
function boundsOf({ job, history }: Context, name: string): Bounds {
  return (ruleChains(history.fitted).get(name)?.rules ?? []).reduce((bounds, rule): Bounds => {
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

/** Maps the range onto -1 to 1, and clips values outside it. Missing values stay missing. */
export function normalised(values: Float64Array, [low, high]: Range): Float64Array {
  return values.map((value) => Math.max(-1, Math.min(1, (value - (low + high) / 2) / ((high - low) / 2))));
}

/**
 * Gives the number of values, then the sums of their powers from 1 to `powers`. The values must be `normalised`,
 * so each row's term is at most 1. It is rounded to the grid.
 */
export function boundedSums(values: Float64Array, powers: number): number[] {
  const sums = new Array<number>(powers + 1).fill(0);
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    for (let [power, term] = [0, 1]; power <= powers; power++, term *= value)
      sums[power] += Math.round(term * UNIT) / UNIT;
  }
  return sums;
}
