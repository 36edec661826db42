import fc from "fast-check";
import { expect, test } from "vitest";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { pooledSummary } from "../../../test/support/statistics.ts";

const run = (columns) =>
  federate(
    "horizontal",
    splitRows(columns, ["north", "east"], (row) => row % 2),
    [{ op: "scale" }],
  );

test("the mean and the deviation over n are the pooled ones, and missing stays missing", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(0, 1e9),
      fc.uniqueArray(fc.integer({ min: -999, max: 999 }), { minLength: 4 }),
      async (offset, steps) => {
        const x = [null, ...steps.map((step) => offset + step / 8)];
        const { resultOf, outcomes } = await run({ x });
        const { mean, central_moment_2 } = pooledSummary(x);
        expect(resultOf("east").variables).toEqual([
          { name: "x", mean: expect.closeTo(mean, 6), std: expect.closeTo(Math.sqrt(central_moment_2), 9) },
        ]);
        expect([...outcomes.north.table.columns[0].values.slice(0, 2)]).toEqual([
          NaN,
          expect.closeTo((x[2] - mean) / Math.sqrt(central_moment_2), 5),
        ]);
      },
    ),
    { numRuns: 10 },
  );
});

test("a constant column becomes zeros, and an empty one stays", async () => {
  const { resultOf, outcomes } = await run({ constant: [0.1, 0.1, 0.1], empty: [null, null, null] });
  expect(resultOf("north").variables).toMatchObject([
    { mean: 0.1, std: 0 },
    { mean: null, reason: "empty" },
  ]);
  expect([...outcomes.north.table.columns[0].values]).toEqual([0, 0]);
});
