import fc from "fast-check";
import { expect, test } from "vitest";
import { chiMergeCuts, chiSquareTail } from "./chimerge.ts";

// Squares of the standard normal's published quantiles.
test.each([
  [0.6744897501960817 ** 2, 0.5],
  [1.6448536269514722 ** 2, 0.1],
  [1.959963984540054 ** 2, 0.05],
  [2.5758293035489004 ** 2, 0.01],
  [3.2905267314919255 ** 2, 0.001],
  [25, 5.733031437583878e-7],
  [0, 1],
])("χ² of %f has the tail %f", (statistic, tail) => {
  expect(chiSquareTail(statistic) / tail).toBeCloseTo(1, 10);
});

function textbookCuts(table, bins) {
  const runs = table.map(([pos, neg], last) => ({ cells: [pos, neg], last }));
  const statistic = (...rows) => {
    const sum = ([a, b]) => a + b;
    const all = sum(rows.map(sum));
    const term = (row, k) => {
      const expected = (sum(row) * (rows[0][k] + rows[1][k])) / all;
      return expected === 0 ? 0 : (row[k] - expected) ** 2 / expected;
    };
    return sum(rows.map((row) => term(row, 0) + term(row, 1)));
  };
  while (runs.length > bins) {
    const statistics = runs.slice(1).map((run, left) => statistic(runs[left].cells, run.cells));
    const least = Math.min(...statistics);
    if (least > 2.705543454095404) break;
    const at = statistics.findIndex((value) => value < least + 1e-11);
    runs.splice(at, 2, {
      cells: [0, 1].map((k) => runs[at].cells[k] + runs[at + 1].cells[k]),
      last: runs[at + 1].last,
    });
  }
  return runs.slice(0, -1).map(({ last }) => last);
}

test("merges as observed-minus-expected χ² says, leftmost on a tie", () => {
  const bin = fc.tuple(fc.nat(12), fc.nat(12)).filter(([pos, neg]) => pos + neg > 0);
  fc.assert(
    fc.property(
      fc.array(bin, { minLength: 1, maxLength: 25, size: "max" }),
      fc.integer({ min: 2, max: 8 }),
      (table, bins) => {
        const counts = {
          totals: [...table.map(([pos, neg]) => pos + neg), 7],
          positives: [...table.map(([pos]) => pos), 7],
        };
        expect(chiMergeCuts(counts, bins, 0.1)).toEqual(textbookCuts(table, bins));
      },
    ),
    { numRuns: 400 },
  );
});
