import { expect, test } from "vitest";
import { federate } from "../../../test/support/federation.ts";
import { tagged } from "../../../test/support/mesh.ts";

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

test("horizontal parties agree on one spelling of each name and boolean", async () => {
  const north = { Income: [1, 2], owner: ["no", "yes"], y: [0, 1] };
  const south = { OWNER: ["TRUE", "TRUE"], ＩＮＣＯＭＥ: [3, 4], y: [1, 0] };
  const { resultOf, received } = await federate("horizontal", { north, south }, [
    { op: "woe", columns: ["income", "owner"], min_class_rows: 0 },
  ]);
  expect(resultOf("south")).toEqual(resultOf("north"));
  expect(resultOf("south").variables).toMatchObject([
    { name: "income" },
    { name: "owner", categories: ["no", "yes"], total_counts: [1, 3] },
  ]);
  // It does not show that south has only one of the two.
  expect(tagged(received.north, "setup/schema")[0][0].words).toEqual(["FALSE", "TRUE"]);
  await expect(
    federate("horizontal", { north: { income: [1] }, south: { incom: [1] } }, BIN),
  ).rejects.toMatchObject({
    hint: expect.stringContaining('Is it "incom" there?'),
  });
});

test("a vertical party's column takes the job's spelling, unless another party has that very name", async () => {
  const data = { bank: { Age: [1], Income: [1] }, telco: { age: [1] } };
  const naming = (...lists) =>
    federate(
      "vertical",
      data,
      lists.map((columns) => ({ op: "bin", columns })),
    );
  expect((await naming(["age", "income"])).resultOf("bank").variables).toMatchObject([{ name: "income" }]);
  await expect(naming(["income"], ["Income"])).rejects.toThrow(
    'the job calls one column "income" and "Income"',
  );
});
