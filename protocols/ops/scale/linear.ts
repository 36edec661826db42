/** The methods of `scale` that subtract a centre and divide by a spread. */
import { FedprepError, type NumericColumn, isConstantRange, quoted, roundingGap } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { finiteValues, meansAndDeviations } from "../../primitives/moments/moments.ts";
import { extremes } from "../../primitives/quantiles/extremes.ts";
import { findQuantiles } from "../../primitives/quantiles/interpolated-quantiles.ts";
import { type FigureName, type Scaled, affineRule, snapRule } from "./variable.ts";

export const LINEAR_METHODS = ["standard", "minmax", "robust"] as const;
export type LinearMethod = (typeof LINEAR_METHODS)[number];

interface LinearFit {
  /** The two figures for the result. The first is the centre. */
  figures: [number, number];
  /** It is 0 where the values differ by no more than rounding. */
  spread: number;
  /** How far from the centre the values can lie. It is set only if they differ, but just by rounding. */
  rounding?: number | undefined;
}

const FIGURE_NAMES: Record<LinearMethod, [FigureName, FigureName]> = {
  standard: ["mean", "std"],
  minmax: ["min", "max"],
  robust: ["median", "iqr"],
};

/** Replaces `spread` by 0 if `low` and `high`, the values between which it was measured, differ only by rounding. */
function unlessRounding(spread: number, [low, high]: [number, number]): Omit<LinearFit, "figures"> {
  return low < high && isConstantRange(low, high)
    ? { spread: 0, rounding: high - low + roundingGap(high) }
    : { spread };
}

/** Gives each column's centre and spread, or `undefined` for a column with no values. */
async function fit(
  context: Context,
  method: LinearMethod,
  columns: NumericColumn[],
): Promise<(LinearFit | undefined)[]> {
  if (method === "standard")
    return (await meansAndDeviations(context, columns)).map(
      (found) => found && { figures: [found.mean, found.std], spread: found.std, rounding: found.rounding },
    );
  if (method === "minmax") {
    const finite = columns.map((column) => ({ ...column, values: finiteValues(column) }));
    return (await extremes(context, finite)).map(
      (range) => range && { figures: range, ...unlessRounding(range[1] - range[0], range) },
    );
  }
  return (await findQuantiles(context, columns, [0.25, 0.5, 0.75])).map((found) => {
    if (found === undefined) return undefined;
    const [lower, median, upper] = found.quantiles;
    const judged = unlessRounding(upper - lower, found.outer);
    return { figures: [median, judged.spread], ...judged };
  });
}

function checkNoOverflow({ name, values }: NumericColumn, centre: number, scale: number): void {
  const overflows = (value: number): boolean =>
    Number.isFinite(value) && !Number.isFinite((value - centre) / scale);
  if (Number.isFinite(scale) && !values.some(overflows)) return;
  throw new FedprepError("over-limit", `column ${quoted(name)} has values that are too far apart to scale`, {
    hint: "Cap it with clip, or use method: arcsinh.",
  });
}

export async function scaleLinearly(
  context: Context,
  method: LinearMethod,
  columns: NumericColumn[],
): Promise<Scaled[]> {
  const [first, second] = FIGURE_NAMES[method];
  const fits = await fit(context, method, columns);
  return mapPausing(context, columns, (column, at): Scaled => {
    const { name } = column;
    const found = fits[at];
    if (found === undefined)
      return {
        variable: { name, [first]: null, [second]: null, reason: "empty" },
        rules: [affineRule(column, 0, 1)],
      };
    const { figures, spread, rounding } = found;
    const [centre] = figures;
    const scale = spread || 1;
    checkNoOverflow(column, centre, scale);
    return {
      variable: { name, [first]: figures[0], [second]: figures[1] },
      rules: [
        ...(rounding === undefined ? [] : [snapRule(column, centre, rounding)]),
        affineRule(column, centre, scale),
      ],
    };
  });
}
