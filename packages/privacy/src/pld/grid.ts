/**
 * Puts a privacy loss L = log(P/Q) on a grid by "connecting the dots" (Doroshenko and others 2022). The
 * mass between two points is shared between them so as to keep its weight under both P and Q. The true
 * pair is then a post-processing of the new one, and the error is of second order in the spacing.
 */

/** The probability under P of each loss (first + i) · spacing, and of an infinite one. */
export interface Grid {
  first: number;
  mass: Float64Array;
  infinite: number;
}

/** One run's privacy loss distribution. Little of its mass lies outside `low` to `high`. */
export interface Loss {
  low: number;
  high: number;
  onGrid(spacing: number): Grid;
}

/** P(L > loss) and Q(L > loss), and their complements, since computing 1 - x would lose precision. */
export interface Tails {
  pAbove: number;
  pBelow: number;
  qAbove: number;
  qBelow: number;
}

/** The relative error allowed for in a tail probability. */
const TAIL_ERROR = 64 * Number.EPSILON;

function emptyGrid(low: number, high: number, spacing: number): Omit<Grid, "infinite"> {
  const first = Math.floor(low / spacing);
  return { first, mass: new Float64Array(Math.floor(high / spacing) + 2 - first) };
}

function trimmed({ first, mass, infinite }: Grid): Grid {
  const start = mass.findIndex((p) => p > 0);
  return { first: first + start, mass: mass.subarray(start, mass.findLastIndex((p) => p > 0) + 1), infinite };
}

/**
 * Builds a loss from its tail probabilities. Mass below the grid moves up to its first point, and mass above
 * counts as infinite.
 */
export function lossFromTails(low: number, high: number, tailsAt: (loss: number) => Tails): Loss {
  const onGrid = (spacing: number): Grid => {
    const { first, mass } = emptyGrid(low, high, spacing);
    const gap = -Math.expm1(-spacing);
    let left = tailsAt(first * spacing);
    mass[0] = left.pBelow;
    for (let i = 1; i < mass.length; i++) {
      const loss = (first + i - 1) * spacing;
      const right = tailsAt((first + i) * spacing);
      const p = Math.max(0, left.pAbove < 0.5 ? left.pAbove - right.pAbove : right.pBelow - left.pBelow);
      const q = Math.max(0, left.qAbove < 0.5 ? left.qAbove - right.qAbove : right.qBelow - left.qBelow);
      // For large losses Q underflows, so it is left out. That moves mass upward, which is safe, as does the
      // rounding allowance.
      const ratio = loss < 300 ? Math.exp(loss) : 0;
      const errorScale = Math.min(left.pAbove, right.pBelow) + ratio * Math.min(left.qAbove, right.qBelow);
      const upper = Math.min(p, Math.max(0, p - ratio * q + TAIL_ERROR * errorScale) / gap);
      mass[i - 1] += p - upper;
      mass[i] = upper;
      left = right;
    }
    return trimmed({ first, mass, infinite: left.pAbove });
  };
  return { low, high, onGrid };
}

/** A loss that takes evenly spaced values from `high` down to `low`, with these chances. */
export function lossFromAtoms(low: number, high: number, chances: ArrayLike<number>, infinite = 0): Loss {
  const onGrid = (spacing: number): Grid => {
    const { first, mass } = emptyGrid(low, high, spacing);
    const gap = Math.expm1(-spacing);
    for (let k = 0; k < chances.length; k++) {
      const place = Math.max(low, high - ((high - low) * k) / (chances.length - 1)) / spacing;
      const below = Math.floor(place);
      const upper = chances[k] * Math.min(1, Math.expm1((below - place) * spacing) / gap);
      mass[below - first] += chances[k] - upper;
      mass[below - first + 1] += upper;
    }
    return trimmed({ first, mass, infinite });
  };
  return { low, high, onGrid };
}
