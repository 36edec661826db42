import { QuantileSummary, kMeansCentres } from "@fedprep/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../test/support/fast.ts";
import { federate, reshaped, splitRows } from "../../../test/support/federation.ts";
import { awkwardNumber, noise, times } from "../../../test/support/pooled.ts";

// The first four are worked examples of the gators library.
test.each([
  [{ method: "uniform", bins: 3 }, [0.1, 0.2, 0.2, 0.4], [0.2, 0.3]],
  [{ method: "geometric", bins: 3 }, [1, 10, 100, 1000], [10, 100]],
  [{ method: "geometric", bins: 3 }, [0.1, 1, 10, 100, Infinity], [1, 10]],
  [
    { method: "kmeans", bins: 3 },
    [10, 12, 15, 18, 100, 105, 110, 500, 520, 550],
    [(13.75 + 105) / 2, (105 + 1570 / 3) / 2],
  ],
  [{ method: "geometric", bins: 2 }, [-1, 98], [8]],
  [{ quantiles: [0.29, 0.5] }, times(101, (row) => row), [29, 50]],
  ...["uniform", "geometric", "kmeans"].flatMap((method) => [
    [{ method }, [5, 5], []],
    [{ method }, [null], []],
  ]),
])("%j splits %j", async (options, x, splits) => {
  const { result } = await reshaped({ x }, { op: "bin", ...options });
  expect(result.variables[0].split_points).toEqual(splits.map((split) => expect.closeTo(split, 11)));
});

test("special values take no part in the fit, and get bins and labels of their own", async () => {
  const x = [1, 2, 3, 4, 9999, 9999, 0, null, 10_000];
  const { table, result } = await reshaped(
    { x },
    { op: "bin", bins: 2, special: [9999, 0], labels: "interval" },
  );
  expect(result.variables).toEqual([
    { name: "x", split_points: [3], total_counts: [3, 2], else_counts: 1, special_counts: [2, 1] },
  ]);
  const [low, high] = ["(-inf, 3]", "(3, inf)"];
  expect(table.x).toEqual([low, low, low, high, "[9999]", "[9999]", "[0]", null, high]);
});

test("k-means finds the least sum of squares of any cuts", () => {
  const squares = (part) =>
    part.reduce((sum, x) => sum + (x - part.reduce((a, b) => a + b) / part.length) ** 2, 0);
  const least = (all, k) =>
    k === 1
      ? squares(all)
      : Math.min(
          ...times(
            all.length - k + 1,
            (cut) => squares(all.slice(0, cut + 1)) + least(all.slice(cut + 1), k - 1),
          ),
        );
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.integer({ min: -99, max: 99 }), { minLength: 4, maxLength: 9 }),
      fc.integer({ min: 2, max: 4 }),
      (values, k) => {
        const centres = kMeansCentres(
          values.map(() => 1),
          values.sort((a, b) => a - b),
          k,
        );
        expect(
          values.reduce((sum, x) => sum + Math.min(...centres.map((centre) => (x - centre) ** 2)), 0),
        ).toBeCloseTo(least(values, k), 6);
      },
    ),
  );
});

test("a summary, and a merge of two, keep every rank within the bound in far fewer values", () => {
  const [left, right] = [150_000, 30_000].map((rows) =>
    new Float64Array(rows).map((_, row) => (Math.imul(row + rows, 2_654_435_761) >>> 14) % 50_021),
  );
  const merged = QuantileSummary.of(left, 0.01).merge(QuantileSummary.of(right, 0.01));
  expect([merged.count, merged.slack <= 1_800, merged.values.length < 1_000]).toEqual([180_000, true, true]);
  const all = [...left, ...right];
  for (const bound of times(40, (step) => 1_300 * step)) {
    const missed = all.filter((value) => value < bound).length - merged.countBelow(bound);
    expect(missed >= 0 && missed <= merged.slack, `${bound}`).toBe(true);
  }
});

const THREE = ["a", "b", "c"];

test("with error, each exact split has one near it in rank, and no bin is empty", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(awkwardNumber, { minLength: 3, maxLength: 400, size: "max" }),
      fc.constantFrom(0.1, 0.02, 1e-6),
      async (x, error) => {
        const steps = [
          { op: "bin", name: "exact", bins: 4, apply: false },
          { op: "bin", bins: 4, error },
        ];
        const { resultOf } = await federate(
          "horizontal",
          splitRows({ x }, THREE, (row) => row % 3),
          steps,
        );
        const [[exact], [rough]] = [resultOf("a", "exact").variables, resultOf("a").variables];
        const present = x.filter((value) => value !== null && !Number.isNaN(value));
        const rank = (split) => present.filter((value) => value <= split).length;
        const ranks = [0, ...rough.split_points.map(rank), present.length];
        for (const split of exact.split_points)
          expect(Math.min(...ranks.map((each) => Math.abs(each - rank(split))))).toBeLessThanOrEqual(
            error * present.length,
          );
        expect(rough.total_counts).toEqual(ranks.slice(1).map((each, bin) => each - ranks[bin]));
        if (present.length > 0) expect(rough.total_counts).not.toContain(0);
      },
    ),
    { numRuns: sweep(25) },
  );
});

test("error takes a few rounds where exact quantiles take 23", async () => {
  const data = splitRows({ x: times(6_000, (row) => Math.exp(9 * noise(row))) }, THREE, (row) => row % 3);
  const { outcomes } = await federate("horizontal", data, [
    { op: "bin", apply: false },
    { op: "bin", error: 0.01 },
  ]);
  expect(outcomes.a.records.slice(1).map(({ rounds }) => rounds)).toEqual([23, 5]);
});

test("a vertical woe takes the methods of bin", async () => {
  const [id, x, y] = [
    times(80, String),
    times(80, (row) => row),
    times(80, (row) => Number(noise(row) < 0.5)),
  ];
  const { resultOf } = await federate("vertical", { bank: { id, y }, telco: { id, x } }, [
    { op: "woe", method: "uniform", bins: 2 },
  ]);
  const positives = [y.slice(0, 40), y.slice(40)].map((half) => half.filter(Boolean).length);
  const odds = (some, all) => some / (all - some);
  expect(resultOf("telco").variables[0]).toMatchObject({
    split_points: [39.5],
    woes: [0, 1].map((bin) =>
      expect.closeTo(Math.log(odds(positives[bin], 40) / odds(positives[0] + positives[1], 80)), 12),
    ),
  });
});

test.each([
  [{ method: "custom" }, /needs split_points/],
  [{ method: "uniform", quantiles: [0.5] }, /quantiles: it needs method: quantile/],
  [{ method: "custom", split_points: [2, 1] }, /rise|rising/],
  [{ method: "kmeans", dp: { epsilon: 1, delta: 1e-6 } }, /dp takes only plain/],
])("refuses %j", (options, message) =>
  expect(reshaped({ x: [1] }, { op: "bin", ...options })).rejects.toThrow(message),
);
