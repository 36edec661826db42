import { expect, test } from "vitest";
import { federate } from "../../test/support/federation.ts";

const BIN = [{ op: "bin" }];

test("without align, equal id sequences pass and others are refused", async () => {
  const bank = { id: ["a", "b", "c"], x: [1, 2, 3] };
  const check = (telco) => federate("vertical", { bank, bureau: bank, telco }, BIN);
  for (const telco of [bank, { z: [4, 5, 6] }])
    expect((await check(telco)).resultOf("telco").variables).toHaveLength(1);
  await expect(check({ id: ["a", "c", "b"] })).rejects.toThrow("not the same ids in the same order");
  expect((await check({ z: [4, 5, 6] })).warnings).toEqual([expect.stringContaining("it has no id")]);
  await expect(check({ z: [4, 5] })).rejects.toThrow("different numbers of rows");
});

test("a column that nobody holds, or of the wrong type, is refused before any step", async () => {
  const data = { bank: { id: ["a"], income: [1], y: [1] }, telco: { id: ["a"], plan: ["x"] } };
  const naming = (...columns) => federate("vertical", data, [{ op: "align" }, { op: "bin", columns }]);
  await expect(naming("incme")).rejects.toMatchObject({
    step: "setup",
    message: 'no party has a feature "incme"',
  });
  await expect(naming("y")).rejects.toThrow('no party has a feature "y"');
  await expect(naming("plan")).rejects.toMatchObject({
    step: "setup",
    party: "telco",
    message: 'step bin cannot use the string column "plan"',
  });
  expect((await naming("income")).resultOf("telco")).toEqual({ variables: [] });
});

test("horizontal parties may order columns differently, or have one empty", async () => {
  const north = { x: [1, 2], home: [null, null], y: [0, 1] };
  const south = { y: [1, 0], home: ["own", "rent"], x: [3, 4] };
  const { resultOf } = await federate("horizontal", { north, south }, [{ op: "woe" }]);
  expect(resultOf("south")).toEqual(resultOf("north"));
  expect(resultOf("south").variables).toMatchObject([
    { name: "x" },
    { name: "home", categories: ["own", "rent"], else_counts: 2 },
  ]);
});

test("horizontal parties that differ in columns or types are told where", async () => {
  await expect(federate("horizontal", { north: { x: [1] }, south: { x: ["a"] } }, BIN)).rejects.toThrow(
    '"x" is numeric at north and string at south',
  );
  await expect(federate("horizontal", { north: { x: [1] }, south: { x: [1], z: [1] } }, BIN)).rejects.toThrow(
    'south has a feature "z" and north does not',
  );
});
