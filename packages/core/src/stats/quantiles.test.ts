import fc from "fast-check";
import { expect, test } from "vitest";
import { awkwardNumber, noise, pooledCounts, pooledSplits, times } from "../../../../test/support/pooled.ts";
import { LazyOrder, assignBins, compareCodePoints, quantileSplits, sumPerBin } from "../index.ts";

const valuesOf = (cells) => Float64Array.from(cells, (cell) => cell ?? NaN);
const splitsOf = (cells, bins) => quantileSplits(new LazyOrder(valuesOf(cells)), bins);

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

test("a lazy order answers as a full sort does, whatever it is asked first", () => {
  const shapes = [
    (row) => noise(row),
    (row) => Math.floor(3 * noise(row)) - 1,
    (row) => (noise(row) < 0.9 ? 0 : [NaN, Infinity, -Infinity, -0, row][row % 5]),
    (row) => row,
    (row) => 2 ** -Math.abs((row % 2000) - 1000),
  ];
  const questions = fc.array(fc.tuple(fc.nat(), fc.constantFrom(-1e-9, 0, 1e-9)), { minLength: 1 });
  fc.assert(
    fc.property(
      fc.constantFrom(...shapes),
      fc.integer({ min: 40, max: 6000 }),
      questions,
      (shape, rows, asked) => {
        const column = Float64Array.from(times(rows, shape));
        const sorted = column.filter((value) => !Number.isNaN(value)).sort();
        const before = Buffer.from(column.slice().buffer);
        const order = new LazyOrder(column);
        for (const [place, nudge] of asked) {
          const value = sorted[place % sorted.length];
          expect(order.countBelow(value + nudge)).toBe(sorted.filter((each) => each < value + nudge).length);
          expect(order.valueAt(place % sorted.length) + 0).toBe(value + 0);
        }
        expect(order.firstIndexOfMax).toBe(sorted.indexOf(sorted.at(-1)));
        expect(Buffer.from(column.buffer).equals(before)).toBe(true);
      },
    ),
  );
});

test.each([254, 255, 256, 999])("with %i splits, bins past a byte do not wrap", (count) => {
  const values = Float64Array.of(-1, count - 1, count, Infinity, NaN);
  const bins = assignBins(
    { type: "numeric", values },
    { type: "numeric", split_points: times(count, (at) => at) },
  );
  expect([...bins]).toEqual([0, count - 1, count, count, count + 1]);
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
