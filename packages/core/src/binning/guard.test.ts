import fc from "fast-check";
import { expect, test } from "vitest";
import { fitCategoryWoe, fitIntervalWoe, poolWeakBins, total } from "../index.ts";

const bin = fc.tuple(fc.nat(9), fc.nat(9));
const countsOf = (table) => ({
  totals: table.map(([pos, neg]) => pos + neg),
  positives: table.map(([pos]) => pos),
});
const column = fc
  .tuple(
    fc.array(
      bin.filter(([pos, neg]) => pos + neg > 0),
      { minLength: 1, maxLength: 12 },
    ),
    bin,
  )
  .map(([bins, missing]) => countsOf([...bins, missing]));
const poolsOf = (...args) => poolWeakBins(...args).map(({ bins }) => bins);

test("no weak pool is left, no row is lost, and intervals pool only with neighbours", () => {
  fc.assert(
    fc.property(column, fc.boolean(), fc.nat(5), (counts, ordered, least) => {
      const pools = poolsOf(counts, ordered, least);
      expect(pools.flat().sort((a, b) => a - b)).toEqual(
        [...counts.totals.keys()].filter((at) => counts.totals[at] > 0),
      );
      for (const bins of pools) {
        const positives = total(bins.map((at) => counts.positives[at]));
        const negatives = total(bins.map((at) => counts.totals[at])) - positives;
        if (pools.length > 1) expect(Math.min(positives, negatives)).toBeGreaterThanOrEqual(least);
        const intervals = bins.filter((at) => at !== counts.totals.length - 1);
        if (ordered) expect(intervals).toEqual(intervals.map((_, offset) => intervals[0] + offset));
      }
    }),
    { numRuns: 1000 },
  );
});

test.each([true, false])("a lone row's label does not steer where it is pooled (ordered: %s)", (ordered) => {
  const withLabel = (label) =>
    poolsOf(
      countsOf([
        [40, 5],
        [label, 1 - label],
        [5, 60],
        [0, 0],
      ]),
      ordered,
      3,
    );
  expect(withLabel(1)).toEqual([[0, 1], [2]]);
  expect(withLabel(0)).toEqual(withLabel(1));
});

test("pooled intervals lose their split, and pooled categories and the else bin share a WOE", () => {
  const counts = countsOf([
    [10, 10],
    [0, 8],
    [5, 25],
    [1, 0],
  ]);
  const [pooled, alone] = [Math.log(11 / 16 / (18 / 43)), Math.log(5 / 16 / (25 / 43))];
  expect(fitIntervalWoe(counts, [0, 1], 3)).toMatchObject({
    cuts: [1],
    woes: [pooled, alone, pooled],
    pooled: true,
  });
  const categories = fitCategoryWoe(counts, 3);
  expect(categories.woes).toEqual([pooled, pooled, alone, pooled]);
  expect(total(categories.ivs)).toBeCloseTo((11 / 16 - 18 / 43) * pooled + (5 / 16 - 25 / 43) * alone, 12);
});

test("with too few positives in all, every WOE is 0", () => {
  expect(
    fitCategoryWoe(
      countsOf([
        [2, 50],
        [0, 50],
        [0, 9],
      ]),
      3,
    ).woes,
  ).toEqual([0, 0, 0]);
});
