/** Two-sided tail probabilities, with a small relative error even far into the tail. */

/** Lentz's method, for 1 / (b₁ + a₂ / (b₂ + …)). `term` gives aₙ and bₙ from n = 2. */
function continuedFraction(first: number, term: (n: number) => [number, number]): number {
  const nonZero = (value: number): number => (Math.abs(value) < 1e-300 ? 1e-300 : value);
  let [value, above, below] = [nonZero(first), nonZero(first), 0];
  for (let n = 2, change = 0; Math.abs(change - 1) > 1e-15 && n < 100_000; n++) {
    const [a, b] = term(n);
    [above, below] = [nonZero(b + a / above), 1 / nonZero(b + a * below)];
    value *= change = above * below;
  }
  return 1 / value;
}

export function normalTails(z: number): number {
  const size = Math.abs(z);
  const density = Math.exp((-z * z) / 2) * Math.sqrt(2 / Math.PI);
  if (size >= 2) return density && density * continuedFraction(size, (n) => [n - 1, size]);
  let [sum, term] = [0, size];
  for (let n = 3; term > 1e-18; n += 2) [sum, term] = [sum + term, (term * z * z) / n];
  return 1 - density * sum;
}

/** ln Γ(a + ½) - ln Γ(a). */
function halfStep(a: number): number {
  if (a < 30) return halfStep(a + 1) + Math.log(a / (a + 0.5));
  return Math.log(a) / 2 - 1 / (8 * a) + 1 / (192 * a ** 3) - 1 / (640 * a ** 5) + 17 / (14336 * a ** 7);
}

/** The regularised incomplete beta function, divided by xᵃ(1-x)ᵇ / B(a, b). */
function betaFraction(a: number, b: number, x: number): number {
  const term = (n: number): [number, number] => {
    const m = (n - 1) >> 1;
    const coefficient =
      n % 2 === 0
        ? (-(a + m) * (a + b + m)) / ((a + 2 * m) * (a + 2 * m + 1))
        : (m * (b - m)) / ((a + 2 * m - 1) * (a + 2 * m));
    return [coefficient * x, 1];
  };
  return continuedFraction(1, term) / a;
}

export function studentTails(t: number, freedom: number): number {
  const [a, ratio] = [freedom / 2, (t * t) / freedom];
  if (ratio === Infinity) return 0;
  const front = Math.exp(halfStep(a) - (a + 0.5) * Math.log1p(ratio)) * Math.sqrt(ratio / Math.PI);
  const x = 1 / (1 + ratio);
  return x < (a + 1) / (a + 2.5)
    ? front * betaFraction(a, 0.5, x)
    : 1 - front * betaFraction(0.5, a, ratio * x);
}
