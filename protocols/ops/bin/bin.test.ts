import fc from "fast-check";
import { expect, test } from "vitest";
import { FAST, sweep } from "../../../test/support/fast.ts";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { tagged } from "../../../test/support/mesh.ts";
import { awkwardNumber, noise, pooledCounts, pooledSplits, times } from "../../../test/support/pooled.ts";

const LENDERS = ["north", "east", "south"];

function pooledVariable(name, cells, bins) {
  const split_points = pooledSplits(cells, bins);
  const counts = pooledCounts(cells, [], { split_points }).map(({ neg }) => neg);
  return { name, split_points, total_counts: counts.slice(0, -1), else_counts: counts.at(-1) };
}

test("any horizontal split of any values gives exactly the pooled bins", async () => {
  const row = fc.tuple(
    fc.nat(2),
    awkwardNumber,
    awkwardNumber,
    fc.oneof({ arbitrary: fc.constant(7), weight: 6 }, fc.double({ min: 6, max: 7, noNaN: true })),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { maxLength: 50, size: "max" }),
      fc.integer({ min: 2, max: 12 }),
      async (rows, bins) => {
        const columns = Object.fromEntries(
          ["a", "b", "mostly_max"].map((name, index) => [name, rows.map((cells) => cells[index + 1])]),
        );
        const { resultOf } = await federate(
          "horizontal",
          splitRows(columns, LENDERS, (at) => rows[at][0]),
          [{ op: "bin", bins }],
        );
        const variables = Object.entries(columns).map(([name, cells]) => pooledVariable(name, cells, bins));
        for (const lender of LENDERS) expect(resultOf(lender)).toEqual({ variables });
      },
    ),
    { numRuns: sweep(40) },
  );
});

test.each([1, FAST ? 20 : 200])(
  "%d columns take 23 rounds of masked sums, and no other message",
  async (count) => {
    const columns = Object.fromEntries(
      times(count, (column) => [`c${column}`, times(60, (row) => (row % 3 === 0 ? noise(column, row) : 1))]),
    );
    const { received } = await federate(
      "horizontal",
      splitRows(columns, LENDERS, (row) => row % 3),
      [{ op: "bin" }],
    );
    const fromEast = received.north.filter(({ from }) => from === "east");
    expect(tagged(fromEast, "aggregate/masked")).toHaveLength(23);
    expect(fromEast.map(({ tag }) => tag).filter((tag) => tag !== "aggregate/masked")).toEqual([
      "confirm",
      "setup/schema",
      "setup/done",
      "end",
    ]);
  },
);

test("in a vertical job each party bins its own columns, and reveals nothing", async () => {
  const [x, z] = [
    [5, null, 1, 3, 9],
    [0, 0, 0, 0, 1],
  ];
  const { resultOf, outcomes } = await federate(
    "vertical",
    { bank: { x, home: ["a", "b", "a", "b", "a"] }, telco: { z } },
    [{ op: "bin", bins: 2 }],
  );
  expect(resultOf("bank").variables).toEqual([pooledVariable("x", x, 2)]);
  expect(resultOf("telco").variables).toEqual([pooledVariable("z", z, 2)]);
  expect([...outcomes.bank.table.columns[0].values]).toEqual([1, NaN, 0, 0, 1]);
  expect(outcomes.bank.records[1]).toMatchObject({ step: "bin", revealed: [] });
});
