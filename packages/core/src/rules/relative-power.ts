/**
 * Box-Cox and Yeo-Johnson measured from a reference value. Each is an increasing affine image of the textbook
 * transform, and keeps values distinct where that would round them to one number or overflow.
 */
import { z } from "zod";
import { expSql, log1pSql, logRatio, logRatioSql, powerCurve, powerCurveSql } from "./power-curve.ts";
import { rowFunction } from "./row-function.ts";
import { literal, sqlCase } from "./sql-text.ts";

const settings = z.object({
  lambda: z.number(),
  reference: z.number(),
  /** Where the result is 0: at the reference, or at the limit that the curve approaches and never reaches. */
  zero: z.enum(["reference", "limit"]),
});

export type RelativePower = z.output<typeof settings>;

/** The curve has a limit only if its exponent is not 0. */
const hasZero = (exponent: number, zero: RelativePower["zero"]): boolean =>
  zero === "reference" || exponent !== 0;

/** `log` is the logarithm of a value's ratio to the reference. */
const curve = (log: number, { lambda, zero }: RelativePower): number =>
  zero === "limit" ? Math.exp(lambda * log) / lambda : powerCurve(log, lambda);

const curveSql = (log: string, { lambda, zero }: RelativePower): string =>
  zero === "limit"
    ? `${expSql(`${literal(lambda)} * ${log}`)} / ${literal(lambda)}`
    : powerCurveSql(log, lambda);

/**
 * Mirrors the settings. Yeo-Johnson of x under λ is minus Yeo-Johnson of -x under 2 - λ, so the formulas
 * below need only handle a reference of 0 or more.
 */
const mirrored = ({ lambda, reference, zero }: RelativePower): RelativePower => ({
  lambda: 2 - lambda,
  reference: -reference,
  zero,
});

/** Below 0 the result is `atZero` plus `factor` times the textbook transform. */
function belowZero(chosen: RelativePower): { atZero: number; factor: number } {
  const log = -Math.log1p(chosen.reference);
  return { atZero: curve(log, chosen), factor: Math.exp(chosen.lambda * log) };
}

function yeoJohnson(chosen: RelativePower): (x: number) => number {
  const { lambda, reference } = chosen;
  if (reference < 0) {
    const opposite = yeoJohnson(mirrored(chosen));
    return (x) => 0 - opposite(-x);
  }
  const { atZero, factor } = belowZero(chosen);
  return (x) =>
    x >= 0
      ? curve(logRatio(x, reference, 1), chosen)
      : atZero - factor * powerCurve(Math.log1p(-x), 2 - lambda);
}

function yeoJohnsonSql(chosen: RelativePower, x: string): string {
  const { lambda, reference } = chosen;
  if (reference < 0) return `-(${yeoJohnsonSql(mirrored(chosen), `(-${x})`)})`;
  const { atZero, factor } = belowZero(chosen);
  return sqlCase(
    [[`${x} >= 0`, curveSql(logRatioSql(x, reference, 1), chosen)]],
    `${literal(atZero)} - ${literal(factor)} * (${powerCurveSql(log1pSql(`abs(${x})`), 2 - lambda)})`,
  );
}

const common = { takes: ["numeric"], gives: "numeric", inexact: true, sinceFormat: 3 } as const;

export const RELATIVE_POWER_FUNCTIONS = {
  "relative-box-cox": rowFunction({
    ...common,
    domain: "numbers above 0",
    settings: settings.refine(({ lambda, reference, zero }) => reference > 0 && hasZero(lambda, zero)),
    make: (chosen) => (x: number) => (x > 0 ? curve(logRatio(x, chosen.reference, 0), chosen) : undefined),
    sql: (chosen, x) => sqlCase([[`${x} > 0`, curveSql(logRatioSql(x, chosen.reference, 0), chosen)]]),
  }),
  "relative-yeo-johnson": rowFunction({
    ...common,
    settings: settings.refine(({ lambda, reference, zero }) =>
      hasZero(reference < 0 ? 2 - lambda : lambda, zero),
    ),
    make: yeoJohnson,
    sql: yeoJohnsonSql,
  }),
};
