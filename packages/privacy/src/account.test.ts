import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../test/support/fast.ts";
import * as library from "./public.ts";

const { FedprepError, account, calibrateNoise, fromGdp, fromRenyi, renyiCurve } = library;
const within = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min * (max / min) ** (i / 1e6));
const accountants = fc.constantFrom("pld", "rdp", "gdp");
const gaussian = { type: "gaussian", noise: 1 };

test("the subpath exports only what it promises", () => {
  expect(Object.keys(library).sort()).toEqual([
    "FedprepError",
    "account",
    "calibrateNoise",
    "fromGdp",
    "fromRenyi",
    "renyiCurve",
  ]);
});

test("calibrated noise meets the budget, and a little less does not", () => {
  fc.assert(
    fc.property(
      accountants,
      within(0.1, 20),
      within(0.005, 1),
      within(10, 3000).map(Math.round),
      (accountant, epsilon, sampleRate, steps) => {
        const { noise, approximate } = calibrateNoise({
          accountant,
          epsilon,
          delta: 1e-6,
          sampleRate,
          steps,
        });
        const cost = (noise) =>
          account({ accountant, mechanisms: [{ type: "gaussian", noise, sampleRate, steps }], delta: 1e-6 })
            .epsilon;
        expect(cost(noise)).toBeLessThanOrEqual(epsilon);
        expect(cost(0.999 * noise)).toBeGreaterThan(epsilon);
        expect(approximate).toBe(accountant === "gdp");
      },
    ),
    { numRuns: sweep(15) },
  );
});

test("extreme arguments give a sound value or a refusal", () => {
  const size = fc.oneof(within(1e-49, 1e49), within(1e-3, 1e3));
  const steps = fc.oneof(within(1, 1e15), within(1, 100)).map(Math.floor);
  const rate = fc.oneof(within(1e-300, 1), within(1e-6, 1), fc.constantFrom(0, 1, 1 - 2 ** -53));
  const typed = (type, fields) => fc.record({ type: fc.constant(type), steps, ...fields });
  const mechanism = fc.oneof(
    { weight: 4, arbitrary: typed("gaussian", { noise: size, sampleRate: rate }) },
    typed("laplace", { scale: size }),
    typed("discrete-laplace", { scale: size, sensitivity: size.map(Math.ceil) }),
    typed("discrete-gaussian", { variance: size, sensitivity: size.map(Math.ceil) }),
    typed("dp", { epsilon: size, delta: fc.constantFrom(0, 1e-20) }),
  );
  const target = fc.oneof(fc.record({ delta: rate }), fc.record({ epsilon: size }));
  fc.assert(
    fc.property(
      accountants,
      fc.array(mechanism, { maxLength: 2 }),
      target,
      (accountant, mechanisms, target) => {
        let cost;
        try {
          cost = account({ accountant, mechanisms, ...target });
        } catch (error) {
          return error instanceof FedprepError && error.refused;
        }
        return cost.epsilon >= 0 && cost.epsilon < Infinity && cost.delta >= 0 && cost.delta <= 1;
      },
    ),
    { numRuns: sweep(200) },
  );
});

test("nothing costs nothing, and pure mechanisms add up at a delta of 0", () => {
  const idle = [
    { ...gaussian, steps: 0 },
    { ...gaussian, sampleRate: 0 },
  ];
  for (const accountant of ["pld", "rdp", "gdp"])
    expect(account({ accountant, mechanisms: idle, delta: 1e-9 }).epsilon).toBe(0);
  const pure = [
    { type: "laplace", scale: 4, steps: 2 },
    { type: "dp", epsilon: 1 },
  ];
  expect(account({ mechanisms: pure, delta: 0 }).epsilon).toBe(1.5);
  expect(account({ mechanisms: [{ type: "dp", epsilon: 1, delta: 1e-6 }], delta: 1e-6 }).epsilon).toBe(1);
});

test.each([
  [() => account({ mechanisms: [{ ...gaussian, noise: NaN }], delta: 0.1 }), /noise: expected a number/],
  [() => account({ mechanisms: [{ ...gaussian, step: 5 }], delta: 0.1 }), /unknown option "step"/],
  [() => account({ mechanisms: [gaussian] }), /exactly one/],
  [() => account({ mechanisms: [gaussian], delta: 0 }), /no finite epsilon/],
  [() => account({ mechanisms: [gaussian], delta: 0.1, orders: [2] }), /takes no orders/],
  [() => account({ mechanisms: [{ ...gaussian, sampling: "uniform" }], delta: 0.1 }), /uniform/],
  [() => account({ mechanisms: [{ type: "laplace", scale: 1 }], delta: 0.1, accountant: "gdp" }), /laplace/],
  [() => account({ mechanisms: [{ type: "dp", epsilon: 1, delta: 0.2 }], delta: 0.1 }), /own deltas/],
  [() => renyiCurve({ mechanisms: [{ type: "dp", epsilon: 1, delta: 0.2 }] }), /no finite/],
  [() => fromRenyi({ orders: [2, 3], divergences: [1], delta: 0.1 }), /each order/],
  [() => fromGdp({ mu: -1, delta: 0.1 }), /mu/],
  [() => calibrateNoise({ epsilon: 0.1, delta: 1e-30, accountant: "rdp", orders: [2] }), /no noise meets/],
])("refusal %#", (call, message) => {
  expect(call).toThrow(FedprepError);
  expect(call).toThrow(message);
});
