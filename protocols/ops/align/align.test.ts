import { expect, test } from "vitest";
import { federate } from "../../../test/support/federation.ts";

const ALIGN = { op: "align" };
const rowsOf = ({ table }) => [...table.sourceRows];

test("three parties keep the ids that all hold, compared as trimmed text, in one order", async () => {
  const data = {
    bank: { id: ["b", "007", "", "a", "two"] },
    telco: { id: ["two", " a ", "7", "b", ""] },
    bureau: { id: ["", "007", "a", "7", "b"] },
  };
  const { outcomes, resultOf } = await federate("vertical", data, [ALIGN]);
  expect(Object.values(outcomes).map(rowsOf)).toEqual([
    [3, 0],
    [1, 3],
    [2, 4],
  ]);
  expect(resultOf("telco")).toEqual({ rows: 2 });
});

test("composite ids match part by part", async () => {
  const data = {
    bank: { a: ["x,", "x", "p", "q"], b: ["y", "z", "1", ""] },
    telco: { c: ["x", "p", "q"], d: [",y", "1", ""] },
  };
  const { outcomes } = await federate("vertical", data, [ALIGN], {
    specs: { bank: { id: ["a", "b"] }, telco: { id: ["c", "d"] } },
  });
  expect(Object.values(outcomes).map(rowsOf)).toEqual([[2], [1]]);
});

test("a repeated id is refused by row, unless the first is asked for", async () => {
  const data = { bank: { id: ["secret"] }, telco: { id: ["other", "secret", "secret"] } };
  await expect(federate("vertical", data, [ALIGN])).rejects.toMatchObject({
    party: "telco",
    message: 'data rows 2 and 3 have a duplicate id in "id"',
  });
  expect(
    rowsOf((await federate("vertical", data, [{ ...ALIGN, duplicates: "first" }])).outcomes.telco),
  ).toEqual([1]);
});

test("no common id is an answer, and a later step is refused", async () => {
  const data = { bank: { id: ["a"], x: [1] }, telco: { id: ["b"] } };
  expect((await federate("vertical", data, [ALIGN])).resultOf("bank")).toEqual({ rows: 0 });
  await expect(federate("vertical", data, [ALIGN, { op: "bin" }])).rejects.toMatchObject({
    code: "no-rows",
    refused: true,
  });
});

test("a party with few of its ids in common is warned", async () => {
  const [bank, telco] = [{ id: Array.from({ length: 11 }, (_, at) => `${at}`) }, { id: ["1", "2.0"] }];
  const { warnings } = await federate("vertical", { bank, telco }, [{ op: "align" }]);
  expect(warnings).toEqual([expect.stringContaining("only 1 of its 11 ids are common to all")]);
});
