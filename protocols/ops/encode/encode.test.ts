import { expect, test, vi } from "vitest";
import { FAST } from "../../../test/support/fast.ts";
import {
  cellsIn,
  federate,
  reshaped,
  splitRows,
  sumsOpened,
  transcript,
} from "../../../test/support/federation.ts";
import { tagged } from "../../../test/support/mesh.ts";
import { noise, times } from "../../../test/support/pooled.ts";
import { guardedValues } from "./pools.ts";

const c = ["foo", "bar", "foo", "bar", "baz", null];

// The ordinal, count and one-hot codes are those of the gators library's examples.
test.each([
  [{ method: "ordinal" }, { c: [3, 2, 3, 2, 1, 0] }],
  [{ method: "ordinal", categories: { c: ["foo", "baz"] } }, { c: [1, 0, 1, 0, 2, 0] }],
  [{ method: "count" }, { c: [2, 2, 2, 2, 1, 0] }],
  [{ method: "binary" }, { c__bit0: [1, 0, 1, 0, 1, 0], c__bit1: [1, 1, 1, 1, 0, 0] }],
  [{ min_count: 0.4 }, { c__bar: [0, 1, 0, 1, 0, 0], c__foo: [1, 0, 1, 0, 0, 0] }],
  [{ method: "rare" }, { c: ["foo", "bar", "foo", "bar", "RARE", null] }],
])("%j", async (options, expected) =>
  expect((await reshaped({ c }, { op: "encode", ...options })).table).toEqual(expected),
);

test.each([
  [{ method: "target" }, [2 / 3, 2 / 3, 2 / 3, 0.5, 0.5]],
  [{ method: "target", smoothing: 2 }, [3.2 / 5, 3.2 / 5, 3.2 / 5, 2.2 / 4, 2.2 / 4]],
  [{ method: "leave-one-out" }, [0.5, 1, 0.5, 1, 0]],
  [{ method: "catboost" }, [0.6, 1.6 / 2, 1.6 / 3, 0.6, 0.6 / 2]],
])("%j, worked by hand", async (options, expected) => {
  const { table } = await reshaped(
    { c: [..."AAABB"], y: [1, 0, 1, 0, 1] },
    { op: "encode", min_class_rows: 0, ...options },
  );
  expect(table.c).toEqual(expected.map((value) => expect.closeTo(value, 12)));
});

test("a horizontal job opens the same sums however the rows lie, and never spells a rare category", async () => {
  const columns = { c: times(300, (row) => (row < 4 ? "a rare diagnosis" : ["x", "yy"][row % 2])) };
  const step = [{ op: "encode", method: "rare", min_count: 5 }];
  const [even, lopsided] = await Promise.all(
    [(row) => row % 3, (row) => Number(row > 3)].map((owner) =>
      sumsOpened(splitRows(columns, ["a", "b", "c"], owner), step),
    ),
  );
  expect(even.sums).toEqual(lopsided.sums);
  // The last two sums are each spelt name's length and bytes, times its rows.
  expect(even.sums.slice(-2).map(({ totals }) => totals.toSorted((a, b) => a - b))).toEqual([
    [148, 296],
    [148 * 120, 148 * 121 * 257],
  ]);
  expect(transcript(even.received.b)).not.toContain("diagnosis");
});

const id = times(200, String);
const y = times(200, (row) => Number(row === 0 || (row > 1 && noise(row) < 0.4)));
const plan = times(200, (row) => (row < 2 ? `secret ${row}` : ["gold plan", "basic plan"][Number(row > 60)]));
const data = {
  bank: { id, y, home: times(200, (row) => `home ${row % 3}`) },
  telco: { id, plan, usage: times(200, (row) => noise(row, 1)) },
};
const guards = () => ({ checkRows() {}, checkEquations() {}, chargeLabels: vi.fn() });

test("the owner gets guarded means and nothing else, and the label holder no category", async () => {
  const safeguards = guards();
  const { resultOf, received } = await federate("vertical", data, [{ op: "encode", method: "target" }], {
    safeguards,
  });
  const mean = (from, to) => y.slice(from, to).reduce((a, b) => a + b) / (to - from);
  // The two single rows are pooled with the smaller plan.
  const values = [mean(61, 200), mean(0, 61), mean(0, 61), mean(0, 61)];
  expect(resultOf("telco").variables).toEqual([
    {
      name: "plan",
      categories: ["basic plan", "gold plan", "secret 0", "secret 1"],
      values,
      else_value: mean(0, 200),
    },
  ]);
  const clear = received.telco.filter(({ tag }) => /^(encode|label-counts)\//.test(tag));
  expect(clear.map(({ value }) => value)).toEqual([0, [[...values, mean(0, 200)]]]);
  expect(transcript(received.bank)).not.toMatch(/secret|gold plan/);
  expect(safeguards.chargeLabels).toHaveBeenLastCalledWith(
    expect.objectContaining({ figures: 2, rows: 200 }),
  );
});

test("one-hot names that reach a peer hold no category", async () => {
  const { received, outcomes } = await federate("vertical", data, [
    { op: "encode" },
    { op: "woe", columns: ["plan__1"] },
  ]);
  expect(Object.keys(cellsIn(outcomes.telco.table))).toEqual([
    "usage",
    "plan__1",
    "plan__2",
    "plan__3",
    "plan__4",
  ]);
  expect(transcript(received.bank)).toContain("plan__1");
  expect(transcript(received.bank)).not.toMatch(/secret|gold|basic/);
});

test.each(["leave-one-out", "catboost"])(
  "%s is refused without the label, and charged in full before a peer hears of it",
  async (method) => {
    await expect(federate("vertical", data, [{ op: "encode", method }])).rejects.toThrow(
      /give away each row's label, which the owner of "plan" does not hold/,
    );
    const safeguards = guards();
    const steps = [{ op: "encode", method, columns: ["home"] }, { op: "pearson" }];
    const { plan: planned } = await federate("vertical", data, steps, { safeguards, coordinator: "helper" });
    expect(safeguards.chargeLabels).toHaveBeenCalledWith({ figures: 200, rows: 200 });
    expect(planned.steps[1].disclosures.at(-1).what).toContain("hold each row's label");
  },
);

test("the label holder's own means count as label figures, under any later name", async () => {
  const safeguards = guards();
  const steps = [
    { op: "encode", method: "target", columns: ["home"] },
    { op: "rename", names: { home: "h" } },
    { op: "pearson" },
  ];
  await federate("vertical", data, steps, { safeguards, coordinator: "helper" });
  expect(safeguards.chargeLabels).toHaveBeenLastCalledWith({
    figures: 1,
    rows: 200,
    rareRows: Math.min(...[0, 1].map((label) => data.bank.y.filter((each) => each === label).length)),
  });
});

const amount = times(200, (row) => 1e6 + 500 * noise(row) + 40 * (row % 40));
const shop = times(200, (row) => (row % 41 === 40 ? null : `shop ${String(row % 40).padStart(2, "0")}`));
const average = (values) => values.reduce((a, b) => a + b) / values.length;
const meanWhere = (labels, cells, ...wanted) =>
  average(labels.filter((_, row) => wanted.includes(cells[row])));

test.each([
  ["horizontal", splitRows({ y: amount, shop }, ["a", "b", "c"], (row) => (row < 2 ? 0 : 1 + (row % 2))), {}],
  ["vertical", { b: { shop }, a: { y: amount } }, { coordinator: "helper" }],
  ...(FAST ? [] : [["vertical", { a: { y: amount }, c: { other: shop }, b: { shop } }, {}]]),
])("%s: with a numeric label, a category becomes its mean label", async (partition, tables, more) => {
  const step = { op: "encode", method: "target", min_class_rows: 0 };
  const { resultOf } = await federate(partition, tables, [step], more);
  const [{ categories, values, else_value }] = resultOf("b").variables;
  expect(categories).toHaveLength(40);
  expect([...values, else_value]).toEqual(
    [...categories, null].map((each) => expect.closeTo(meanWhere(amount, shop, each), 4)),
  );
});

test("a numeric label's means leave out the row's own under leave-one-out, and are smoothed", async () => {
  const columns = { c: [..."AAABB"], y: [10, 20, 60, -4, 4] };
  const encoded = async (options) =>
    (await reshaped(columns, { op: "encode", min_class_rows: 0, ...options })).table.c;
  expect(await encoded({ method: "leave-one-out" })).toEqual([40, 35, 15, 4, -4]);
  expect(await encoded({ method: "target", smoothing: 1 })).toEqual([27, 27, 27, 6, 6]);
});

test("of a numeric label, only the sums of guarded pools are opened, and they are charged", async () => {
  const grade = times(200, (row) => (row < 2 ? "tiny" : row < 30 ? "one loss" : row < 90 ? "low" : "high"));
  const loss = times(200, (row) => (row > 2 && (row < 30 || row % 2) ? 0 : 100 + row));
  const pools = [["high"], ["low"], ["one loss", "tiny"]];
  const means = [0, 1, 2, 2].map((at) => expect.closeTo(meanWhere(loss, grade, ...pools[at]), 6));
  const steps = [{ op: "encode", method: "target" }];

  const { sums, resultOf } = await sumsOpened(
    splitRows({ y: loss, grade }, ["a", "b", "c"], (row) => row % 3),
    steps,
  );
  expect(resultOf("a").variables[0].values).toEqual(means);
  expect(sums.filter(({ disclosure }) => disclosure === "label-sums").map(({ totals }) => totals)).toEqual([
    pools.map((pool) => loss.filter((_, row) => pool.includes(grade[row])).reduce((a, b) => a + b)),
  ]);

  const safeguards = guards();
  const across = await federate("vertical", { bank: { y: loss }, telco: { grade } }, steps, { safeguards });
  expect(across.resultOf("telco").variables[0].values).toEqual(means);
  const clear = across.received.telco.filter(({ tag }) => /^(encode|label-counts)\//.test(tag));
  expect(clear.map(({ value }) => value)).toEqual([
    1,
    { pools: [[[0], [1], [2, 3]]], mean: expect.closeTo(average(loss), 9), unit: expect.any(Number) },
  ]);
  // The label holder knows every label, so a sum would show it which rows are in a pool.
  const sumsAt = (party) => tagged(across.received[party], "shares/reveal").length;
  expect([sumsAt("bank"), sumsAt("telco")]).toEqual([0, 1]);
  expect(transcript(across.received.bank)).not.toMatch(/one loss|tiny/);
  expect(safeguards.chargeLabels).toHaveBeenLastCalledWith({ figures: 3, rows: 200, rareRows: 88 });
});

test.each([
  ["0 and 1 with a stray 2", 1, (row) => (row === 100 ? 2 : Number(noise(row) < 0.3))],
  ["the best rating", 5, (row) => 1 + Math.floor(5 * noise(row))],
  ["the worst rating", 1, (row) => 1 + Math.floor(5 * noise(row))],
])("an owner gets no mean that shows every label of a category: %s", async (_, alike, labelOf) => {
  const labels = times(200, (row) => (row < 8 ? alike : labelOf(row)));
  const group = times(200, (row) => (row < 8 ? "alike" : row < 60 ? "few" : "many"));
  const { resultOf } = await federate(
    "vertical",
    { bank: { y: labels }, telco: { group } },
    [{ op: "encode", method: "target" }],
    { coordinator: "helper" },
  );
  expect(resultOf("telco").variables[0].values).toEqual(
    [["alike", "few"], ["alike", "few"], ["many"]].map((pool) =>
      expect.closeTo(meanWhere(labels, group, ...pool), 6),
    ),
  );
});

test("a class of under 1% of the rows is guarded beside stray values", () => {
  const labels = Float64Array.from(times(3_000, (row) => (row < 26 ? 1 : row < 30 ? 2 : 0)));
  expect(guardedValues(labels)).toEqual([0, 1]);
});

test("an owner smooths a numeric label's means, and a party with no category learns nothing of the label", async () => {
  const tables = { a: { y: [10, 20, 60, -4, 4] }, b: { c: [..."AAABB"] }, other: { x: [1, 2, 3, 4, 5] } };
  const step = { op: "encode", method: "target", min_class_rows: 0, smoothing: 1 };
  const { resultOf, received } = await federate("vertical", tables, [step]);
  expect(resultOf("b").variables[0].values).toEqual([27, 6].map((mean) => expect.closeTo(mean, 6)));
  expect(received.other.filter(({ tag }) => /^(encode|shares)\//.test(tag)).map(({ tag }) => tag)).toEqual([
    "encode/guarded-values",
  ]);
});

test("a third class is a warning among numbers, and is refused among words or beside a named positive", async () => {
  const step = { op: "encode", method: "target" };
  const run = (y, specs) => federate("horizontal", { a: { c: [..."AABB"], y } }, [step], { specs });
  expect((await run([0, 1, 2, 1])).warnings).toEqual([expect.stringContaining("more than two values")]);
  await expect(run([0, 1, 2, 1], { a: { positive: 2 } })).rejects.toThrow("has 3 values");
  await expect(run(["yes", "no", "maybe", "no"])).rejects.toThrow("has 3 values");
  await expect(run([0, 2, 0, 2])).rejects.toThrow("never equals");
});
