import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../test/support/fast.ts";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { noise, times } from "../../../test/support/pooled.ts";
import { pooledSummary } from "../../../test/support/statistics.ts";

const STEPS = [{ op: "describe" }];
const spread = (columns, count = 3) =>
  splitRows(columns, ["north", "east", "south"].slice(0, count), (row) => (row * row + (row % 5)) % count);

function expectSummary(found, cells) {
  const expected = pooledSummary(cells);
  // An odd power can cancel, so its error is measured against the next even one.
  const { std, moment_2, moment_4, count } = expected;
  const sizes = {
    skewness: 1,
    kurtosis: 1,
    central_moment_3: std ** 3,
    mean: moment_2 ** 0.5,
    moment_3: moment_4 ** 0.75,
  };
  Object.assign(sizes, {
    sum: count * sizes.mean,
    sum_3: count * sizes.moment_3,
    q1: sizes.mean,
    q2: sizes.mean,
    q3: sizes.mean,
  });
  for (const [field, value] of Object.entries(expected))
    expect(Math.abs((found[field] ?? NaN) - value), field).toBeLessThanOrEqual(
      1e-12 * Math.max(Math.abs(value), sizes[field] ?? 0),
    );
}

test("every field is the pooled table's, at any offset and scale, however the rows are spread", async () => {
  const shape = fc.tuple(
    fc.constantFrom(0, 1e9, -1e15),
    fc.constantFrom(2 ** -30, 1, 1e15),
    fc.integer({ min: 6, max: 200 }),
    fc.integer({ min: 1, max: 3 }),
  );
  await fc.assert(
    fc.asyncProperty(shape, async ([offset, scale, rows, parties]) => {
      fc.pre(scale > Math.abs(offset) * 1e-15 || scale === 1);
      const x = times(rows, (row) =>
        row % 7 === 3 ? null : offset + (scale * Math.round(2 ** 24 * noise(rows, row) ** 3)) / 2 ** 20,
      );
      const { resultOf } = await federate("horizontal", spread({ x }, parties), STEPS);
      expectSummary(resultOf("north").variables[0], x);
    }),
    { numRuns: sweep(20) },
  );
});

test("NIST's NumAcc4 gives its certified mean and standard deviation", async () => {
  const x = [10000000.2, ...times(1_000, (row) => (row % 2 ? 10000000.3 : 10000000.1))];
  const { resultOf } = await federate("horizontal", spread({ x }), STEPS);
  expect(resultOf("east").variables[0]).toMatchObject({
    mean: expect.closeTo(10000000.2, 8),
    std: expect.closeTo(0.1, 8),
  });
});

const AWKWARD = {
  constant: [0.1, 0.1, 0.1, 0.1, 0.1],
  empty: [null, null, null, null, null],
  few: [1, null, 3, null, null],
  endless: [1, 2, 3, 4, Infinity],
  huge: [-1e308, 1e308, 0, 1, 2],
  plan: ["b", "a", null, "b", "é"],
};

test.each([
  ["horizontal", spread(AWKWARD)],
  ["vertical", { north: AWKWARD, east: { other: [1, 2, 3, 4, 5] } }],
])("%s: an undefined figure is null beside a reason, and categories are counted", async (partition, data) => {
  const { variables } = (await federate(partition, data, STEPS)).resultOf("north");
  expect(variables).toMatchObject([
    { mean: 0.1, var: 0, skewness: 0, kurtosis: 0 },
    { count: 0, count_na: 5, sum: 0, mean: null, min: null, reason: "empty" },
    { mean: 2, var: 2, q1: 1.5, skewness: null, reason: "too-few" },
    { min: 1, q3: 4, max: null, mean: null, reason: "infinite" },
    { std: expect.closeTo(1e308 * Math.SQRT1_2, -294), q2: 1, var: null, reason: "overflow" },
    {
      datatype: "string",
      count: 4,
      count_na: 1,
      distinct: 3,
      categories: ["a", "b", "é"],
      total_counts: [1, 2, 1],
    },
  ]);
  expect(variables[0]).not.toHaveProperty("reason");
});

test("a vertical step sends nothing, and a horizontal one only masked sums", async () => {
  const vertical = await federate("vertical", { bank: AWKWARD, telco: AWKWARD }, STEPS);
  expect(vertical.outcomes.bank.records[1]).toMatchObject({ step: "describe", revealed: [] });
  const after = ({ received }, party) =>
    received[party]
      .slice(received[party].findLastIndex(({ tag }) => tag === "setup/done") + 1)
      .map(({ tag }) => tag);
  expect(after(vertical, "bank")).toEqual(["end"]);
  expect(new Set(after(await federate("horizontal", spread(AWKWARD), STEPS), "east"))).toEqual(
    new Set(["aggregate/masked", "end"]),
  );
});
