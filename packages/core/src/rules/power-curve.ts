/** The arithmetic that the Box-Cox and Yeo-Johnson rules share, in JavaScript and in SQL. */
import { literal, sqlCase } from "./sql-text.ts";

/** The Box-Cox transform of x, given `log` = ln x. */
export const powerCurve = (log: number, lambda: number): number =>
  lambda === 0 ? log : Math.expm1(lambda * log) / lambda;

/** `powerCurve` in SQL. Neither database has expm1, and tanh keeps the digits that exp(x) - 1 would lose. */
export function powerCurveSql(log: string, lambda: number): string {
  const half = `${literal(lambda / 2)} * ${log}`;
  return lambda === 0 ? log : `tanh(${half}) * (${expSql(`2 * ${half}`)} + 1) / ${literal(lambda)}`;
}

/** exp in SQL, with guards: PostgreSQL raises an error where exp would round to 0 or to infinity. */
export const expSql = (power: string): string =>
  sqlCase(
    [
      [`${power} < -745`, "0"],
      [`${power} > ${literal(Math.log(Number.MAX_VALUE))}`, literal(Infinity)],
    ],
    `exp(${power})`,
  );

export const log1pSql = (x: string): string =>
  sqlCase([[`${x} < 1e-5`, `${x} * (1 - ${x} * (5e-1 - ${x} / 3))`]], `ln(1 + ${x})`);

/**
 * ln((shift + x) / (shift + reference)). It keeps all its digits when x is close to the reference, where a
 * difference of two logarithms would lose them.
 */
export function logRatio(x: number, reference: number, shift: number): number {
  const base = shift + reference;
  return Math.abs(x - reference) < base / 2
    ? Math.log1p((x - reference) / base)
    : Math.log(shift + x) - Math.log(base);
}

/** `logRatio` in SQL. Neither database has log1p, but ln(1 + t) is 2 atanh(t / (2 + t)). */
export function logRatioSql(x: string, reference: number, shift: number): string {
  const base = shift + reference;
  const distance = `(${x} - ${literal(reference)})`;
  const step = `(${distance} / ${literal(base)})`;
  return sqlCase(
    [[`abs${distance} < ${literal(base / 2)}`, `2 * atanh(${step} / (2 + ${step}))`]],
    `ln(${shift} + ${x}) - (${literal(Math.log(base))})`,
  );
}
