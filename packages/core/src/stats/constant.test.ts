import { expect, test } from "vitest";
import { isConstantRange, isConstantSpread } from "./constant.ts";

const PAIRS = [
  [0, -0, true],
  [0.3, 0.1 + 0.2, true],
  [-(0.1 + 0.2), -0.3, true],
  [0.9999999999999998, 1.0000000000000004, true],
  [1e9 + 0.1, 1e9 + 0.1000001, true],
  [1e300, 1.0000000000000002e300, true],
  [1e-300, 1.0000000000000002e-300, true],
  [0.3, 0.30000000000001, false],
  [0, 1e-300, false],
  [1e-300, 2e-300, false],
  [1e15, 1e15 + 1, false],
  [2 ** 53 - 1, 2 ** 53, false],
  [-1e15 - 1, -1e15, false],
  [1_700_000_000.001, 1_700_000_000.002, false],
];

test.each(PAIRS)("a column from %d to %d is constant: %s", (min, max, expected) => {
  expect(isConstantRange(min, max)).toBe(expected);
  expect(isConstantSpread(2, min / 2 + max / 2, (max - min) / 2)).toBe(expected);
});

test("an infinite value equals only itself", () => {
  expect(isConstantRange(Infinity, Infinity)).toBe(true);
  expect(isConstantRange(Number.MAX_VALUE, Infinity)).toBe(false);
  expect(isConstantRange(-Infinity, Infinity)).toBe(false);
});

test("one whole number that differs from a million others makes a column vary", () => {
  expect(isConstantSpread(1e6, 1e15, Math.sqrt(1e-6 * (1 - 1e-6)))).toBe(false);
});
