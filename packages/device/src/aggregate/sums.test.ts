import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../../test/support/fast.ts";
import { runDevice, tagged } from "../../../../test/support/mesh.ts";
import { UNEVEN, times, unevenness } from "../../../../test/support/pooled.ts";
import { sumCounts, sumReals } from "./sums.ts";

const PARTIES = ["north", "east", "south", "west"];

test("sums are exact up to 2^53, for one to four parties", async () => {
  const vector = fc.array(fc.integer({ min: 0, max: 2 ** 51 - 1 }), { minLength: 5, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(fc.array(vector, { minLength: 1, maxLength: 4 }), async (vectors) => {
      const { results } = await runDevice(PARTIES.slice(0, vectors.length), (runtime) =>
        sumCounts(runtime, "declared", vectors[PARTIES.indexOf(runtime.me)]),
      );
      const expected = times(5, (at) =>
        Number(vectors.reduce((sum, counts) => sum + BigInt(counts[at]), 0n)),
      );
      for (const result of Object.values(results)) expect(result).toEqual(expected);
    }),
    { numRuns: sweep(15) },
  );
});

test("a sum of reals is exact and rounded once, at any magnitude and sign", async () => {
  const real = fc.tuple(fc.integer({ min: -(2 ** 52), max: 2 ** 52 }), fc.integer({ min: -250, max: 190 }));
  await fc.assert(
    fc.asyncProperty(fc.array(real, { minLength: 1, maxLength: 4 }), async (terms) => {
      const { results } = await runDevice(PARTIES.slice(0, terms.length), (runtime) => {
        const [digits, exponent] = terms[PARTIES.indexOf(runtime.me)];
        return sumReals(runtime, "declared", [digits * 2 ** exponent]);
      });
      const exact = terms.reduce(
        (sum, [digits, exponent]) => sum + (BigInt(digits) << BigInt(exponent + 250)),
        0n,
      );
      for (const result of Object.values(results)) expect(result).toEqual([Number(exact) / 2 ** 250]);
    }),
    { numRuns: sweep(25) },
  );
  const cancelling = { north: 1e60, east: 1e-36, south: -1e60 };
  const { results } = await runDevice(PARTIES.slice(0, 3), (runtime) =>
    sumReals(runtime, "declared", [cancelling[runtime.me]]),
  );
  expect(results.north).toEqual([1e-36]);
});

test.each([[1e76], [-Infinity], [NaN]])("the real %d is an error, never a wrap", async (value) => {
  await expect(runDevice(PARTIES, (runtime) => sumReals(runtime, "declared", [value]))).rejects.toMatchObject(
    { code: "over-limit" },
  );
});

test("what a party receives is uniform, and no mask is used twice", async () => {
  const zeros = times(2000, () => 0);
  const { received } = await runDevice(PARTIES.slice(0, 3), async (runtime) => {
    for (let round = 0; round < 2; round++) await sumCounts(runtime, "declared", zeros);
  });
  const vectors = tagged(received.north, "aggregate/masked");
  expect(new Set(vectors.map((vector) => vector.toString("hex"))).size).toBe(4);
  for (const vector of vectors)
    expect(unevenness([...vector].map((byte) => byte / 256))).toBeLessThan(UNEVEN);
});

test.each([[-1], [0.5], [2 ** 53], [NaN]])("%d is an error, never a wrap", async (count) => {
  await expect(runDevice(PARTIES, (runtime) => sumCounts(runtime, "declared", [count]))).rejects.toThrow(
    "whole numbers from 0",
  );
});

test("masks that do not cancel are noticed", async () => {
  const outOfStep = (runtime) => {
    if (runtime.me === "east") runtime.nextPairSecret("north");
    return sumCounts(
      runtime,
      "declared",
      times(10, () => 1),
    );
  };
  await expect(runDevice(PARTIES.slice(0, 2), outOfStep)).rejects.toThrow("mask does not cancel");
});

test("an undeclared sum throws", async () => {
  await expect(runDevice(PARTIES, (runtime) => sumCounts(runtime, "other", [1]))).rejects.toMatchObject({
    code: "undeclared",
  });
});
