/**
 * Chooses what part of the total loss to compute. A transform's rounding is relative to the largest mass,
 * and would drown a small delta. So the masses are first tilted by e^(tilt · loss), which commutes with
 * convolution and lifts the tail that matters.
 */
import { type Target, sumOver } from "../mechanisms.ts";
import { minimise } from "../search.ts";
import type { Grid } from "./grid.ts";

export type Part = Grid & { steps: number };

/** `low` and `high` count grid points. */
export interface Window {
  tilt: number;
  low: number;
  high: number;
  /** An upper bound on the untilted mass above `high`. */
  beyond: number;
}

/** The log of the tilted mass that may lie outside the window, on each side. */
const OUTSIDE = Math.log(1e-13);

/** log E[e^(slope · point)], by Horner's rule towards the end that weighs most, so nothing overflows. */
export function cumulant({ first, mass }: Grid, slope: number): number {
  const ratio = Math.exp(-Math.abs(slope));
  let sum = 0;
  if (slope > 0) for (let i = 0; i < mass.length; i++) sum = sum * ratio + mass[i];
  else for (let i = mass.length - 1; i >= 0; i--) sum = sum * ratio + mass[i];
  return Math.log(sum) + slope * (slope > 0 ? first + mass.length - 1 : first);
}

export function chooseWindow(parts: readonly Part[], spacing: number, target: Target): Window {
  const total = (slope: number): number => sumOver(parts, (part) => cumulant(part, slope));
  const best = (f: (slope: number) => number): ReturnType<typeof minimise> => minimise(f, 1e-8, 2);

  // Chernoff's bound finds the slope that centres the masses near the answer.
  const logBound = (slope: number): number => {
    const power = slope / spacing;
    return total(slope) - power * Math.log1p(1 / power) - Math.log1p(power);
  };
  const { at: centring, value } = best((slope) =>
    target.delta === undefined
      ? logBound(slope) - (slope * target.epsilon) / spacing
      : (logBound(slope) - Math.log(target.delta)) / slope,
  );
  const point = target.delta === undefined ? target.epsilon / spacing : value;

  // That slope inflates a long tail, and so widens the window. Reduce it as far as the spare precision
  // allows.
  const spare = Math.log(Math.min(1e4, 1e8 / sumOver(parts, () => 1)));
  const weight = (slope: number): number => total(slope) - slope * point;
  const allowed = weight(centring) + spare;
  let tilt = centring;
  while (tilt > centring / 4 && weight(tilt * 0.85) <= allowed) tilt *= 0.85;

  const scale = total(tilt);
  const reach = (side: number): number =>
    best((slope) => (total(tilt + side * slope) - scale - OUTSIDE) / slope).value;
  const high = Math.ceil(reach(1));
  const low = Math.floor(Math.min(-reach(-1), Math.max(0, point - 2 / centring)));
  const rounding = 4 * Number.EPSILON * sumOver(parts, ({ mass }) => mass.length);
  return { tilt, low, high, beyond: Math.exp(OUTSIDE + scale - tilt * high + rounding) };
}
