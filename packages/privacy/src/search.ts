/** Searches in one dimension. */

/** Bisects to the point where `holds` becomes false, and returns a point at which it is still true. */
export function boundary(holds: (x: number) => boolean, inside: number, outside: number): number {
  for (;;) {
    const middle = inside / 2 + outside / 2;
    if (!(Math.abs(inside - outside) > 1e-15 * Math.abs(middle)) || middle === inside || middle === outside)
      return inside;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
}

/** Approximately minimises a unimodal function, by golden-section search on a log scale. */
export function minimise(f: (x: number) => number, from: number, to: number): { at: number; value: number } {
  const golden = (3 - Math.sqrt(5)) / 2;
  let [near, far] = [Math.log(from), Math.log(to)];
  let best = near + golden * (far - near);
  let value = f(Math.exp(best));
  while (Math.abs(far - near) > 0.03) {
    const probe = best + golden * (far - best);
    const found = f(Math.exp(probe));
    if (found < value) [near, best, value] = [best, probe, found];
    else [near, far] = [probe, near];
  }
  return { at: Math.exp(best), value };
}

export const [LEAST_NOISE, MOST_NOISE] = [1e-3, 1e15];

export interface Search {
  guess: number;
  /** The relative amount by which the answer may exceed the least sufficient noise. */
  tolerance: number;
  /**
   * After this many tries the tolerance doubles on each try, which bounds the time if the cost is
   * discontinuous.
   */
  patience?: number;
}

/**
 * Finds the least noise whose cost is at most `target`, or Infinity. The answer has always been evaluated, so
 * it meets the target even if the cost is not quite monotone. Evaluations can be slow, so it uses the secant
 * method.
 */
export function leastNoise(
  cost: (noise: number) => number,
  target: number,
  { guess, tolerance, patience = 100 }: Search,
): number {
  let [tooLittle, enough] = [0, Infinity];
  let last: { excess: number; move: number } | undefined;
  let noise = guess;
  for (let tries = 1; ; tries++) {
    const spent = cost(noise);
    if (spent <= target) enough = noise;
    else tooLittle = noise;
    if (tries > patience) tolerance *= 2;
    if (enough <= Math.max(LEAST_NOISE, tooLittle * (1 + tolerance)) || tooLittle >= MOST_NOISE)
      return enough;

    const excess = Math.log(spent / target);
    const slope = last ? (excess - last.excess) / last.move : -2;
    const usable = slope < 0 && Number.isFinite(slope) && Number.isFinite(excess);
    const wanted = usable ? Math.abs(excess / slope) : 4 * Math.abs(last?.move ?? 1);
    // A step of at least most of the tolerance lands on the other side, and ends the search.
    const step = Math.min(2 ** tries / 4, Math.max(wanted, 0.9 * tolerance));
    let next = Math.min(MOST_NOISE, Math.max(LEAST_NOISE, noise * Math.exp(spent <= target ? -step : step)));
    const stalled =
      last && tooLittle > 0 && enough < Infinity && !(Math.abs(excess) < Math.abs(last.excess) / 2);
    if (stalled || next <= tooLittle || next >= enough) next = Math.sqrt(tooLittle * enough);
    last = { excess, move: Math.log(next / noise) };
    noise = next;
  }
}
