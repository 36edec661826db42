import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../../test/support/fast.ts";
import { account, fromGdp } from "../index.ts";
import { convolve } from "./convolve.ts";
import { lossOf } from "./losses.ts";
import { pldBound } from "./pld.ts";
import { chooseWindow } from "./window.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const span = (reach, step = 1) =>
  Array.from({ length: Math.round((2 * reach) / step) + 1 }, (_, i) => i * step - reach);
const normalised = (weights, total = sum(weights)) => weights.map((weight) => weight / total);
const within = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min * (max / min) ** (i / 1e6));
const product = (a, b) => a.flatMap((x) => b.map((y) => x * y));
/** Delta by its definition, from the chance of every outcome on two neighbouring tables. */
const hockeyStick = (p, q, epsilon) => sum(p.map((_, i) => Math.max(0, p[i] - Math.exp(epsilon) * q[i])));

function expectJustAbove(found, truth, share, slack = 0) {
  expect(found).toBeGreaterThanOrEqual(truth * (1 - slack));
  expect(found).toBeLessThanOrEqual(truth * (1 + share));
}

test("composed Gaussians come out just above their closed form, however small delta is", () => {
  fc.assert(
    fc.property(within(0.1, 10), within(1, 1e5).map(Math.round), within(1e-60, 1e-3), (mu, steps, delta) => {
      const list = [{ type: "gaussian", noise: Math.sqrt(steps) / mu, sampleRate: 1, steps }];
      const { epsilon } = fromGdp({ mu, delta });
      expectJustAbove(pldBound(list, { delta }, Infinity), epsilon, 0.002);
      expectJustAbove(pldBound(list, { epsilon }, 100 * delta), delta, 0.3);
    }),
    { numRuns: sweep(30) },
  );
});

test("two sampled steps match a double integral, in both directions", () => {
  const points = span(9, 0.03);
  const bell = (mean) => normalised(points.map((x) => Math.exp(-((x - mean) ** 2) / 2)));
  const [without, shifted] = [bell(0), bell(1.25)];
  const sampled = without.map((p, i) => 0.7 * p + 0.3 * shifted[i]);
  const [p, q] = [product(sampled, sampled), product(without, without)];
  const step = { type: "gaussian", noise: 0.8, sampleRate: 0.3, steps: 2 };
  for (const epsilon of [0.1, 0.5, 3])
    expectJustAbove(account({ mechanisms: [step], epsilon }).delta, hockeyStick(p, q, epsilon), 1e-3, 1e-4);

  const parts = [{ ...lossOf(step, "add", 1e-15).onGrid(1e-3), steps: 2 }];
  const { first, mass } = convolve(parts, chooseWindow(parts, 1e-3, { epsilon: 0.4 }));
  const added = sum(mass.map((m, i) => m * Math.max(0, 1 - Math.exp(0.4 - (first + i) * 1e-3))));
  expectJustAbove(added, hockeyStick(q, p, 0.4), 1e-3, 1e-4);
});

test("repeated (epsilon, delta) mechanisms meet the optimal composition theorem", () => {
  fc.assert(
    fc.property(
      within(0.01, 2),
      fc.integer({ min: 1, max: 100 }),
      within(1e-7, 1e-3),
      (each, steps, delta) => {
        const truthful = 1 / (1 + Math.exp(-each));
        let p = [1];
        for (let run = 0; run < steps; run++)
          p = [...p, 0].map((x, k) => x * truthful + (p[k - 1] ?? 0) * (1 - truthful));
        const exact = (epsilon) => 1 - (1 - 1e-10) ** steps * (1 - hockeyStick(p, p.toReversed(), epsilon));
        const { epsilon } = account({
          mechanisms: [{ type: "dp", epsilon: each, delta: 1e-10, steps }],
          delta,
        });
        expect(exact(epsilon)).toBeLessThanOrEqual(delta * (1 + 1e-6));
        expect(exact(0.99 * epsilon)).toBeGreaterThan(delta);
      },
    ),
    { numRuns: sweep(40) },
  );
});

test("one Laplace release has its closed form", () => {
  for (const epsilon of [0, 0.5, 1.9])
    expectJustAbove(
      account({ mechanisms: [{ type: "laplace", scale: 1.5, sensitivity: 3 }], epsilon }).delta,
      -Math.expm1((epsilon - 2) / 2),
      1e-3,
    );
});

test("unlike mechanisms match a list of every joint outcome", () => {
  const points = span(50);
  const outcomes = (shift, answer) =>
    [
      normalised(points.map((x) => Math.exp(-((x - 2 * shift) ** 2) / 6))),
      normalised(points.map((x) => Math.exp(-Math.abs(x - 3 * shift) / 2))),
      answer,
    ].reduce(product);
  const p = outcomes(0, [0.001, 0.999 * 0.75, 0.999 * 0.25, 0]);
  const q = outcomes(1, [0, 0.999 * 0.25, 0.999 * 0.75, 0.001]);
  const mechanisms = [
    { type: "discrete-gaussian", variance: 3, sensitivity: 2 },
    { type: "discrete-laplace", scale: 2, sensitivity: 3 },
    { type: "dp", epsilon: Math.log(3), delta: 0.001 },
  ];
  for (const epsilon of [0, 1, 4, 7]) {
    const truth = hockeyStick(p, q, epsilon);
    expectJustAbove(account({ mechanisms, epsilon }).delta, truth, 1e-3, 1e-9);
    expect(account({ mechanisms, epsilon, accountant: "rdp" }).delta).toBeGreaterThan(truth);
  }
});

test("very wide discrete noise costs what its continuous twin does", () => {
  const cost = (mechanism) => account({ mechanisms: [{ ...mechanism, steps: 20 }], delta: 1e-6 }).epsilon;
  for (const size of [2 ** 18, 2 ** 44]) {
    const gaussian = cost({ type: "discrete-gaussian", variance: 4 * size ** 2, sensitivity: size });
    expectJustAbove(gaussian, cost({ type: "gaussian", noise: 2 }), 1e-3);
    const laplace = cost({ type: "discrete-laplace", scale: 8 * size, sensitivity: size });
    expectJustAbove(laplace, cost({ type: "laplace", scale: 8 }), 1e-3, 1e-3);
  }
});
