/**
 * Rényi divergences of the Poisson-sampled Gaussian (Mironov, Talwar and Zhang 2019). With r the
 * likelihood ratio without sampling, the divergence is log(A) / (order - 1), where
 * A = E[(1 - q + qr)^order]. Both routes sum A - 1 from positive terms, since A itself rounds to 1 at
 * small rates and many steps would multiply that error.
 */
import { LOG_ROOT_TWO_PI, expRemainder, logAdd, logExpm1, logSum } from "./special.ts";

const MOST_POINTS = 4000;

/** Computes log A by the binomial expansion, for any integer order up to `most`. */
function wholeMoments(rate: number, noise: number, most: number): (order: number) => number {
  const [logFactorial, ofPower, terms] = [0, 0, 0].map(() => new Float64Array(most + 1));
  const logMiss = Math.log1p(-rate);
  for (let k = 2; k <= most; k++) {
    logFactorial[k] = logFactorial[k - 1] + Math.log(k);
    ofPower[k] = k * Math.log(rate) + logExpm1((k * (k - 1)) / (2 * noise ** 2)) - logFactorial[k];
  }
  return (order) => {
    for (let k = 2; k <= order; k++) terms[k] = ofPower[k] + (order - k) * logMiss - logFactorial[order - k];
    return logAdd(0, logFactorial[order] + logSum(terms.subarray(2, order + 1)));
  };
}

/**
 * Computes log A by the trapezoid rule, which at this spacing is exact to rounding since the integrand is
 * analytic. The paper's series alternates, and converges slowly at high rates. Returns `undefined` if too
 * many points are needed.
 */
function fractionalMoment(rate: number, noise: number, order: number): number | undefined {
  const spacing = 0.4 * Math.min(1, noise);
  const points = Math.ceil((Math.max(2, order) / noise + 20) / spacing);
  if (points > MOST_POINTS) return undefined;
  const terms = new Float64Array(points);
  for (let i = 0; i < points; i++) {
    const z = i * spacing - 10;
    const loss = sampledLoss(rate, (z - 0.5 / noise) / noise);
    // The log of x^order - 1 - order (x - 1) at x = e^loss. The last part has mean zero.
    const excess =
      order * loss < 600
        ? Math.log(Math.max(0, expRemainder(order * loss) - order * expRemainder(loss)))
        : order * loss + Math.log1p(-order * Math.exp((1 - order) * loss));
    terms[i] = excess - (z * z) / 2;
  }
  return logAdd(0, logSum(terms) + Math.log(spacing) - LOG_ROOT_TWO_PI);
}

/** log(1 - q + q e^loss): a privacy loss after sampling at the rate q. */
export function sampledLoss(rate: number, loss: number): number {
  if (rate === 1) return loss;
  return loss < 700 ? Math.log1p(rate * Math.expm1(loss)) : logAdd(Math.log1p(-rate), Math.log(rate) + loss);
}

/** One step's divergence at each order. */
export function sampledGaussianRenyi(rate: number, noise: number, orders: readonly number[]): number[] {
  const unsampled = (order: number): number => order / (2 * noise ** 2);
  if (rate === 1) return orders.map(unsampled);
  const whole = wholeMoments(rate, noise, Math.ceil(Math.max(...orders)));
  // Two upper bounds by convexity: of log A in the order, and of A in the rate.
  const bound = (order: number): number => {
    const [below, part] = [Math.floor(order), order % 1];
    const chord = (1 - part) * whole(below) + part * whole(below + 1);
    return Math.min(chord, sampledLoss(rate, (order - 1) * unsampled(order)));
  };
  const moment = (order: number): number =>
    Number.isInteger(order) ? whole(order) : (fractionalMoment(rate, noise, order) ?? bound(order));
  return orders.map((order) => moment(order) / (order - 1));
}
