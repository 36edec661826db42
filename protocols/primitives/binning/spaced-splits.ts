/** Splits at equal steps, or at equal ratios, from a column's least value to its greatest. */
import { isConstantRange } from "@fedprep/core";

type Spacing = "uniform" | "geometric";

/** A rounded split is used if it lies within this share of a bin's width from the exact one. */
const ROUNDING_ALLOWED = 1e-3;

/**
 * The point at this share of the way from `min` to `max`, rounded to 15 digits so that 10 does not come out just
 * under 10.
 */
function roundedEdge(method: Spacing, min: number, max: number, share: number): number {
  const shift = min > 0 ? 0 : 1 - min;
  const edge =
    method === "uniform"
      ? min + (max * share - min * share)
      : (min + shift) ** (1 - share) * (max + shift) ** share - shift;
  return Number(edge.toPrecision(15));
}

/**
 * The point at this share of the way from `min` to `max`, unrounded. It stays accurate in a very narrow or very
 * wide range.
 */
function exactEdge(method: Spacing, min: number, max: number, share: number): number {
  const gap = max - min;
  if (method === "uniform") return Number.isFinite(gap) ? min + gap * share : min * (1 - share) + max * share;
  const start = min > 0 ? min : 1;
  if (Number.isFinite(gap / start)) return min + start * Math.expm1(share * Math.log1p(gap / start));
  return min - start + start ** (1 - share) * 2 ** share * (max / 2 - min / 2) ** share;
}

export function spacedSplits(method: Spacing, bins: number, [min, max]: [number, number]): number[] {
  if (isConstantRange(min, max)) return [];
  const splits = Array.from({ length: bins - 1 }, (_, split) => {
    const exact = exactEdge(method, min, max, (split + 1) / bins);
    const rounded = roundedEdge(method, min, max, (split + 1) / bins);
    const width = exact - exactEdge(method, min, max, split / bins);
    // Adding zero turns -0 into 0.
    return (Math.abs(rounded - exact) <= ROUNDING_ALLOWED * width ? rounded : exact) + 0;
  });
  return [...new Set(splits)]
    .filter((split) => split >= min && split < max)
    .sort((left, right) => left - right);
}
