import fc from "fast-check";
import { expect, test } from "vitest";
import { awkwardNumber, pooledCounts, pooledSplits } from "../../../test/support/pooled.ts";
import {
  assignBins,
  compareCodePoints,
  localOrder,
  quantileSplits,
  sortPresent,
  sumPerBin,
} from "./index.ts";

const valuesOf = (cells) => Float64Array.from(cells, (cell) => cell ?? NaN);
const splitsOf = (cells, bins) => quantileSplits(localOrder(sortPresent(valuesOf(cells))), bins);

test("splits and bins follow the definition, and leave no bin empty", () => {
  fc.assert(
    fc.property(
      fc.array(awkwardNumber, { maxLength: 60, size: "max" }),
      fc.integer({ min: 2, max: 30 }),
      (cells, bins) => {
        const binning = { type: "numeric", split_points: splitsOf(cells, bins) };
        expect(binning.split_points).toEqual(pooledSplits(cells, bins));
        const counts = sumPerBin(assignBins({ type: "numeric", values: valuesOf(cells) }, binning), binning);
        expect(counts).toEqual(pooledCounts(cells, [], binning).map(({ neg }) => neg));
        if (cells.some((cell) => cell !== null)) expect(counts.slice(0, -1)).not.toContain(0);
      },
    ),
    { numRuns: 500 },
  );
});

test("a constant column has one bin, and a lopsided 0/1 column two", () => {
  expect(splitsOf([5, 5, 5], 10)).toEqual([]);
  expect(splitsOf([0, ...Array(999).fill(1)], 10)).toEqual([0]);
  expect(splitsOf([1, ...Array(999).fill(0)], 10)).toEqual([0]);
});

test("categories sort as their UTF-8 bytes do", () => {
  const text = fc.string({
    unit: fc.constantFrom("a", "é", "\uffee", "😀", "😁", "\u{20000}"),
    maxLength: 3,
  });
  fc.assert(
    fc.property(text, text, (left, right) => {
      expect(Math.sign(compareCodePoints(left, right))).toBe(
        Buffer.compare(Buffer.from(left), Buffer.from(right)),
      );
    }),
    { numRuns: 500 },
  );
});
