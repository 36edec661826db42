import { createPipeline, apply } from "@fedprep/core";
import { expect, test, vi } from "vitest";
import { federate, reshaped, splitRows, transcript } from "../../../test/support/federation.ts";
import { noise, times } from "../../../test/support/pooled.ts";

const ROWS = 900;
const x = times(ROWS, (row) => (row % 20 === 0 ? null : noise("x", row)));
const grade = times(ROWS, (row) => ["top", "good", "fair", "poor"][Math.floor(4 * noise("g", row))]);
const town = times(ROWS, (row) => (row < 4 ? `hamlet ${row}` : `town ${row % 6}`));
const y = times(ROWS, (row) =>
  Number(
    noise("y", row) <
      0.1 + 0.4 * (x[row] ?? 1) + (/fair|poor/.test(grade[row]) ? 0.2 : 0) + (row % 6 < 2 ? 0.2 : 0),
  ),
);
const ORDER = { grade: ["top", "good", "fair", "poor"] };
const sharing = ({ categories, woes }) =>
  [...new Set(woes)].map((woe) => categories.filter((_, at) => woes[at] === woe).join("+")).sort();
const withoutIvs = (variables) =>
  variables.map((variable) => ({
    ...variable,
    ivs: undefined,
    else_iv: undefined,
    label_rates: undefined,
    else_label_rate: undefined,
  }));

test.each([
  { method: "monotonic", orders: ORDER },
  { method: "tree", criterion: "entropy", bins: 4 },
  { method: "carve", missing: "grouped", orders: ORDER, sample: "test" },
])("%j gives an owner the pooled bins, and none of the counts in its starting bins", async (options) => {
  const steps = [{ op: "split" }, { op: "woe", ...options }];
  const id = times(ROWS, String);
  const pooled = await reshaped({ id, y, x, grade, town }, ...steps);
  const { resultOf, received } = await federate(
    "vertical",
    { bank: { id, y }, telco: { id, x, grade, town } },
    steps,
  );
  expect(resultOf("telco")).toEqual({ variables: withoutIvs(pooled.result.variables), ranking: [] });
  expect(resultOf("bank").ranking).toEqual(
    pooled.result.ranking.map((entry) => ({ ...entry, party: "telco" })),
  );
  const clear = received.telco.filter(
    ({ tag }) => !/^(he\/|setup\/|intersect\/|equal\/|confirm$|end$)/.test(tag),
  );
  expect(clear.map(({ tag }) => tag)).toEqual(["woe/values"]);
  expect(clear[0].value[0].woes).toHaveLength(pooled.result.variables[0].split_points.length + 2);
  expect(transcript(received.bank)).not.toMatch(/hamlet|town \d/);
});

test("carve pools rare categories, orders the others by label rate, and keeps a given order", async () => {
  const { result } = await reshaped(
    { y, grade, town },
    { op: "woe", method: "carve", bins: 2, orders: ORDER },
  );
  expect(sharing(result.variables[0])).toEqual(["fair+poor", "good+top"]);
  expect(
    sharing(result.variables[1])
      .map((group) => group.replace(/(hamlet \d\+){4}/, ""))
      .sort(),
  ).toEqual(["town 0+town 1", "town 2+town 3+town 4+town 5"]);
  const apart = await reshaped(
    { y, grade },
    { op: "woe", method: "carve", bins: 2, orders: { grade: ["top", "fair", "good", "poor"] } },
  );
  expect(sharing(apart.result.variables[0])).not.toContain("fair+poor");
});

test("a grouping whose order fails on the parties' own second sample is rejected", async () => {
  const data = { bank: { y }, telco: { x } };
  const splitsWith = async (labels) => {
    const samples = { bank: { dev: { y: labels } }, telco: { dev: { x } } };
    return (
      await federate("vertical", data, [{ op: "woe", method: "carve", bins: 2, sample: "dev" }], { samples })
    ).resultOf("telco").variables[0].split_points;
  };
  expect(await splitsWith(y)).toHaveLength(1);
  expect(await splitsWith(y.map((label) => 1 - label))).toEqual([]);
});

test("manual splits and groups override the method, and an unlisted category goes where apply sends it", async () => {
  const step = {
    op: "woe",
    method: "monotonic",
    split_points: { x: [0.9, 0.95] },
    groups: { grade: [["top", "poor"], ["good"]] },
  };
  const { resultOf, warnings, outcomes } = await federate(
    "horizontal",
    splitRows({ y, x, grade, town }, ["a", "b", "c"], (row) => row % 3),
    [step],
  );
  const [numbers, grades, towns] = resultOf("b").variables;
  expect([numbers.split_points, sharing(grades), towns.categories.length]).toEqual([
    [0.9, 0.95],
    ["good", "poor+top"],
    10,
  ]);
  const odds = (labels) => labels.filter(Boolean).length / labels.filter((label) => !label).length;
  const fair = Math.log(odds(y.filter((_, row) => grade[row] === "fair")) / odds(y));
  const { records } = apply(createPipeline("j", "a", outcomes.a.fitted), [
    { x: 0, grade: "fair", town: null },
  ]);
  expect(records[0].grade).toBeCloseTo(fair, 12);
  expect(warnings[0]).toMatch(/the else bin takes \d+ rows/);
});

test("a one-row category in a given order goes to the same side whatever its label", async () => {
  const c = times(201, (row) => (row < 100 ? "low" : row === 100 ? "one" : "up"));
  const groups = async (label, method) =>
    sharing(
      (
        await reshaped(
          { y: c.map((_, row) => (row === 100 ? label : Number(row % 10 < (row < 100 ? 1 : 9)))), c },
          { op: "woe", method, bins: 2, orders: { c: ["low", "one", "up"] } },
        )
      ).result.variables[0],
    );
  for (const method of ["tree", "carve", "monotonic", "chimerge"])
    expect([await groups(0, method), await groups(1, method)]).toEqual(times(2, () => ["low", "one+up"]));
});

test("grouping categories by label rate costs a figure for each", async () => {
  const safeguards = { checkRows() {}, chargeLabels: vi.fn(), checkLabelGroup() {} };
  await federate(
    "vertical",
    { bank: { y }, telco: { c: times(ROWS, (row) => `c${row % 60}`) } },
    [{ op: "woe", method: "tree", bins: 2, min_share: 0 }],
    { safeguards },
  );
  expect(safeguards.chargeLabels.mock.lastCall[0].figures).toBe(60);
});

test("a regression tree across parties refuses two classes, and counts a mostly equal label as rare", async () => {
  const safeguards = { checkRows() {}, chargeLabels: vi.fn(), checkLabelGroup() {} };
  const run = (label) =>
    federate(
      "vertical",
      { bank: { y: label }, telco: { x } },
      [{ op: "bin", method: "tree", init_bins: 5 }],
      { safeguards },
    );
  await expect(run(y)).rejects.toThrow(/has only two values/);
  await run(y.map((_, row) => (row < 10 ? row + 1 : 0)));
  expect(safeguards.chargeLabels.mock.lastCall[0].rareRows).toBe(10);
});

test("the label holder's policy hears how few rows decided a split", async () => {
  const safeguards = { checkRows() {}, chargeLabels() {}, checkLabelGroup: vi.fn() };
  await federate(
    "vertical",
    { bank: { y }, telco: { x } },
    [{ op: "woe", method: "chimerge", init_bins: 855 }],
    {
      safeguards,
    },
  );
  expect(safeguards.checkLabelGroup).toHaveBeenCalledWith(1);
});

test.each([
  [{ trend: "peak" }, /needs method: monotonic/],
  [{ method: "carve", bins: 21 }, /up to 20 bins/],
  [{ method: "tree", split_points: [1] }, /needs method: custom/],
  [{ orders: ORDER, groups: { grade: [["top"]] } }, /more than one of/],
  [{ groups: { grade: [["top"], ["top"]] } }, /each once/],
  [{ orders: { grad: ["top"] } }, /no party has a feature "grad"/],
  [{ orders: { x: ["top"] } }, /"x" is numeric/],
  [{ orders: ORDER, columns: ["x"] }, /not among its columns/],
  [{ method: "carve", sample: "dev" }, /needs a sample dev/],
])("refuses %j", (options, message) =>
  expect(reshaped({ y, x, grade }, { op: "woe", ...options })).rejects.toThrow(message),
);

test("a regression tree finds the steps in a numeric label, in every partition", async () => {
  const z = times(400, (row) => row % 100);
  const amount = z.map((value, row) => 1e6 + (value < 30 ? 0 : value < 75 ? 8 : 3) + noise(row));
  const steps = [{ op: "bin", method: "tree", bins: 3, init_bins: 20 }];
  const expected = [{ name: "z", split_points: [29, 74], total_counts: [120, 180, 100], else_counts: 0 }];
  const across = await federate("vertical", { bank: { y: amount }, telco: { z } }, steps);
  expect(across.resultOf("telco").variables).toEqual(expected);
  expect(across.received.telco.filter(({ tag }) => tag.startsWith("bin/")).map(({ value }) => value)).toEqual(
    [[[5, 14]]],
  );
  const apart = await federate(
    "horizontal",
    splitRows({ y: amount, z }, ["a", "b", "c"], (row) => row % 3),
    steps,
  );
  expect(apart.resultOf("c").variables).toEqual(expected);
});
