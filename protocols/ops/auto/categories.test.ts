import { expect, test } from "vitest";
import { cellsIn, federate, reshaped, splitRows } from "../../../test/support/federation.ts";
import { times } from "../../../test/support/pooled.ts";

const letters = (count, rowsEach) =>
  times(count * rowsEach, (row) => String.fromCharCode(97 + (row % count)));

test("equally large categories are numbered, since their counts would not tell them apart", async () => {
  const data = splitRows({ region: letters(12, 40) }, ["north", "south"], (row) => Number(row >= 100));
  const { resultOf, outcomes } = await federate("horizontal", data, [{ op: "auto" }]);
  expect(resultOf("south").variables).toEqual([{ name: "region", kind: "category", kept: true }]);
  expect(cellsIn(outcomes.north.table).region).toEqual(times(100, (row) => 1 + (row % 12)));
});

test("categories of different sizes become their counts", async () => {
  const { table } = await reshaped({ region: [...letters(12, 40), "a"] }, { op: "auto" });
  expect(table.region.slice(0, 3)).toEqual([41, 40, 40]);
});

test("a column of only rare categories is dropped for that reason", async () => {
  const { result, warnings } = await reshaped(
    { region: letters(4, 20), x: times(80, Number) },
    { op: "auto" },
  );
  expect(result.variables[0]).toEqual({
    name: "region",
    kind: "category",
    kept: false,
    reason: "rare-categories",
  });
  expect(warnings).toEqual([expect.stringMatching(/"region" is dropped.*lower min_count/)]);
});
