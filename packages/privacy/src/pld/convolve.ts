/** Convolves independent privacy losses, by taking one FFT of each and raising the spectra to powers. */
import { sumOver } from "../mechanisms.ts";
import { fft, fftError, inverseFft } from "./fft.ts";
import type { Grid } from "./grid.ts";
import { type Part, type Window, cumulant } from "./window.ts";

/** The relative error allowed for in one run's masses, from computing and tilting them. */
const MASS_ERROR = 1e-12;
/** The log of a coefficient too small to be worth computing. */
const NEGLIGIBLE = -70;

const wrapped = (point: number, size: number): number => point - size * Math.floor(point / size);

/**
 * Multiplies the parts' spectra, each scaled to a total mass of 1. `error` bounds the sum over all
 * coefficients of their errors, including what the inverse transform will add.
 */
function spectrum(parts: readonly Part[], tilt: number, size: number): { data: Float64Array; error: number } {
  const data = new Float64Array(2 * size);
  const [logSize, angle, logMost, relativeError] = [0, 0, 0, 0].map(() => new Float64Array(size));
  // The added 16 epsilons cover rounding in the logarithms and angles below.
  const roundoff = fftError(size) + 16 * Number.EPSILON;
  for (const part of parts) {
    const { first, mass, steps } = part;
    const scale = cumulant(part, tilt);
    data.fill(0);
    for (let i = 0; i < mass.length; i++)
      data[2 * wrapped(first + i, size)] += Math.exp(Math.log(mass[i]) + tilt * (first + i) - scale);
    fft(data);
    for (let k = 0; k < size; k++) {
      if (logMost[k] < NEGLIGIBLE) continue;
      const modulus = Math.sqrt(data[2 * k] ** 2 + data[2 * k + 1] ** 2);
      logMost[k] += steps * Math.log(modulus + roundoff);
      if (logMost[k] < NEGLIGIBLE) continue;
      // By the mean value theorem, x^n is off by at most n · roundoff · (|x| + roundoff)^(n - 1).
      relativeError[k] += (steps * roundoff) / (modulus + roundoff);
      logSize[k] += steps * Math.log(modulus);
      angle[k] += steps * Math.atan2(data[2 * k + 1], data[2 * k]);
    }
  }
  let error = 2 * size * Math.exp(NEGLIGIBLE);
  data.fill(0);
  for (let k = 0; k < size; k++) {
    if (logMost[k] < NEGLIGIBLE) continue;
    const modulus = Math.exp(logSize[k]);
    data[2 * k] = modulus * Math.cos(angle[k]);
    data[2 * k + 1] = modulus * Math.sin(angle[k]);
    error += Math.exp(logMost[k]) * (relativeError[k] + roundoff);
  }
  return { data, error };
}

/**
 * Computes upper bounds on the total loss's masses, from the window's low end or zero, whichever is higher.
 * Mass outside the window wraps into it, which only adds mass; mass above it also counts as infinite loss.
 */
export function convolve(parts: readonly Part[], { tilt, low, high, beyond }: Window): Grid {
  const size = 2 ** Math.ceil(Math.log2(Math.max(2, high - low + 1)));
  const { data, error } = spectrum(parts, tilt, size);
  inverseFft(data);
  const scale = sumOver(parts, (part) => cumulant(part, tilt));
  const margin =
    sumOver(parts, () => MASS_ERROR) + 8 * Number.EPSILON * (Math.abs(scale) + tilt * Math.abs(high));
  const first = Math.max(0, low);
  const mass = new Float64Array(Math.max(1, high - first + 1));
  for (let i = 0; i < mass.length; i++) {
    const tilted = (Math.max(0, data[2 * wrapped(first + i, size)]) + error) / size;
    mass[i] = Math.min(1, tilted * Math.exp(scale - tilt * (first + i) + margin));
  }
  return { first, mass, infinite: beyond + sumOver(parts, ({ infinite }) => infinite) };
}
