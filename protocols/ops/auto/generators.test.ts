import { apply, createPipeline } from "@fedprep/core";
import { expect, test, vi } from "vitest";
import {
  cellsIn,
  federate,
  reshaped,
  splitRows,
  sumsOpened,
  transcript,
} from "../../../test/support/federation.ts";
import { syntheticTable } from "../../../test/support/op-examples.ts";
import { noise, times } from "../../../test/support/pooled.ts";
import { usesFeature } from "../../engine/plan-queries.ts";
import { planJob } from "../registry.ts";

const THREE = ["a", "b", "c"];

test("sums and products, with the file's columns that each comes from", async () => {
  const steps = [
    { op: "rename", names: { old: "c" } },
    { op: "combine", degrees: [2, 3], drop: true },
  ];
  const { table, result } = await reshaped({ a: [5, 1], b: [2, null], old: [3, 3] }, ...steps);
  expect(table).toMatchObject({ a_plus_c: [8, 4], a_times_b: [10, null], a_times_b_times_c: [30, null] });
  expect(Object.keys(table)).toHaveLength(8);
  expect([result.outputs.at(-1), result.dropped]).toEqual([
    { name: "a_times_b_times_c", type: "numeric", from: ["a", "b", "old"] },
    ["a", "b", "c"],
  ]);
});

test("text statistics and phrases, counted by hand", async () => {
  const t = ["Pay NOW, pay now!", "pay ｎｏｗ 12", "東京 now 😀", null];
  const { table } = await reshaped(
    { t },
    { op: "text", columns: ["t"], symbols: ["!"] },
    { op: "ngrams", columns: ["t"], min_count: 2, drop: true },
  );
  expect(table).toEqual({
    t__char_count: [17, 10, 8, 0],
    t__word_count: [4, 3, 3, 0],
    t__capital_ratio: [4 / 14, 0, 0, 0],
    t__lower_ratio: [8 / 14, 6 / 8, 3 / 6, 0],
    t__digit_ratio: [0, 2 / 8, 0, 0],
    t__special_ratio: [2 / 14, 0, 1 / 6, 0],
    "t__count_!": [1, 0, 0, 0],
    t__ngram_now: [2, 1, 1, 0],
    t__ngram_pay: [2, 1, 0, 0],
    t__ngram_pay_now: [2, 1, 0, 0],
  });
});

test("a word that no party has often enough, and all together do, is shared; a rarer one is never spelt", async () => {
  const t = times(60, (row) => (row < 6 ? "arrears" : row < 10 ? "zyxwvutsrq" : null));
  const { resultOf, sums, received } = await sumsOpened(
    splitRows({ t }, THREE, (row) => row % 3),
    [{ op: "ngrams", columns: ["t"], min_count: 5, max_words: 1 }],
  );
  expect(resultOf("c").variables).toEqual([
    { name: "t", ngrams: ["arrears"], rows: [6], columns: ["t__ngram_arrears"] },
  ]);
  expect(sums.at(-2).totals).toEqual([6 * "arrears".length]);
  expect(transcript(received.a)).not.toContain("zyxw");
});

test("prune judges all the rows, and not each party's own", async () => {
  const column = (make) => times(300, make);
  const columns = {
    same: column(() => "x"),
    region: column((row) => `r${row % 3}`),
    gappy: column((row) => (row === 7 ? null : 1)),
    x: column((row) => row),
    copy: column((row) => row),
    nearly: column((row) => (row === 1 ? 0 : row)),
    email: column((row) => `person${row}@example.com`),
    zip: column((row) => `z${row % 40}`),
  };
  const { resultOf, received, sums } = await sumsOpened(
    splitRows(columns, THREE, (row) => row % 3),
    [{ op: "prune" }],
  );
  expect(resultOf("b").variables.filter(({ kept }) => !kept)).toEqual([
    { name: "same", kept: false, reason: "constant" },
    { name: "copy", kept: false, reason: "duplicate", duplicate_of: "x" },
    { name: "email", kept: false, reason: "id-like" },
  ]);
  expect(transcript(received.a)).not.toContain("example.com");
  // The fingerprints are keyed afresh, so nobody can test a guessed column against them.
  const again = await sumsOpened(
    splitRows(columns, THREE, (row) => row % 3),
    [{ op: "prune", reasons: ["duplicate"] }],
  );
  expect(again.sums[0].totals).not.toEqual(sums.find(({ disclosure }) => disclosure === "duplicates").totals);
});

test("auto gives a complete numeric table, and a model on it scores the same rows from their raw form", async () => {
  const { id, y, amount, visits, home, opened, ...rest } = syntheticTable("auto", 300);
  const data = { bank: { id, y, amount, home }, telco: { id, visits, opened, ...rest } };
  const { resultOf, outcomes } = await federate("vertical", data, [{ op: "auto", max_ngrams: 3 }]);
  const verdicts = resultOf("telco").variables.map(({ name, kind, reason }) => `${name} ${reason ?? kind}`);
  expect(verdicts).toEqual(
    expect.arrayContaining([
      "visits numeric",
      "opened date",
      "seen date",
      "note prose",
      "flag category",
      "code id-like",
      "steady constant",
    ]),
  );
  const table = cellsIn(outcomes.telco.table);
  expect(Object.values(table).flat().every(Number.isFinite)).toBe(true);
  expect(table).toHaveProperty("seen__hour");
  expect(table).not.toHaveProperty("opened__hour");

  const own = { only: { id, y, visits, home, opened } };
  const fit = await federate("horizontal", own, [{ op: "auto" }, { op: "regress", l2: 1 }]);
  const stored = { only: createPipeline("j", "only", fit.outcomes.only.fitted) };
  const scored = await federate("horizontal", own, [{ op: "predict" }], { stored });
  const [{ variables, intercept }, made] = [fit.resultOf("only"), cellsIn(fit.outcomes.only.table)];
  const expected = id.map(
    (_, row) =>
      1 /
      (1 + Math.exp(-variables.reduce((sum, { name, weight }) => sum + weight * made[name][row], intercept))),
  );
  expect([...scored.outcomes.only.scores.columns[0].values]).toEqual(
    expected.map((value) => expect.closeTo(value, 9)),
  );
});

test("listed categories match a boolean however it is spelt, and new rows need no dropped column", async () => {
  const steps = [
    { op: "encode", categories: { flag: ["True", "False"] } },
    { op: "scale", columns: ["x"] },
    { op: "drop", columns: ["x"] },
  ];
  const { outcomes, warnings } = await federate(
    "horizontal",
    { only: { flag: ["yes", "no"], x: [1, 2] } },
    steps,
  );
  expect([cellsIn(outcomes.only.table), warnings]).toEqual([{ flag__False: [0, 1], flag__True: [1, 0] }, []]);
  expect(apply(createPipeline("j", "only", outcomes.only.fitted), [{ flag: "yes" }]).records).toEqual([
    { flag__False: 0, flag__True: 1 },
  ]);
});

test("a column that is dropped first is never read", () => {
  const used = (...steps) =>
    ["a", "b"].filter((name) =>
      usesFeature(planJob({ version: 1, partition: "horizontal", parties: { p: {} }, steps }), name),
    );
  expect(used({ op: "drop", columns: ["A"] }, { op: "describe" })).toEqual(["b"]);
  expect(used({ op: "keep", columns: ["a"] }, { op: "describe" })).toEqual(["a"]);
  expect(used({ op: "describe" }, { op: "drop", columns: ["a"] })).toEqual(["a", "b"]);
});

const people = splitRows(
  {
    id: times(300, String),
    x: times(300, (row) => noise(row)),
    c: times(300, (row) => (row % 2 ? null : `name ${row}`)),
  },
  THREE,
  (row) => row % 3,
);

test.each([
  [
    [
      { op: "rename", names: { x: "z" } },
      { op: "bin", columns: ["x"] },
    ],
    /no party has a feature "x" at this step/,
  ],
  [[{ op: "drop", columns: ["xx"] }], /no party has a feature "xx"/],
  [
    [
      { op: "cast", to: "string", columns: ["x"] },
      { op: "scale", columns: ["x"] },
    ],
    /cannot use the string column "x"/,
  ],
  [[{ op: "rename", names: { x: "ID" } }], /already a column "ID"/],
  [[{ op: "cast", to: "numeric", columns: ["c"] }], /outside the domain of to-number/],
  [[{ op: "window", columns: ["x"], time: "c", windows: ["1d"] }], /cannot look at other parties' rows/],
  [
    [{ op: "window", columns: ["x"], time: "x", windows: ["1d"], own_rows: true }],
    /should hold dates holds numbers/,
  ],
  [[{ op: "ngrams", min_count: 1 }], /words that few rows have/],
  [
    [
      { op: "cast", to: "string", columns: ["x"] },
      { op: "describe", columns: ["x"] },
    ],
    /"x" looks like an id/,
  ],
  [[{ op: "impute", method: "constant", value: "none" }, { op: "describe" }], /"c" looks like an id/],
  [[{ op: "encode", categories: { c: ["name 4"] } }], /"c" looks like an id, and a list/],
  [
    [
      { op: "clip", min: 0.1, max: 0.9 },
      { op: "cast", to: "string", columns: ["x"] },
      { op: "describe", columns: ["x"] },
    ],
    /"x" looks like an id/,
  ],
  [[{ op: "text", symbols: ["name 4"] }], /symbols/],
])("refuses %j", (steps, message) => expect(federate("horizontal", people, steps)).rejects.toThrow(message));

test("dp is refused after a step that its bounds do not carry through", async () => {
  const steps = [
    { op: "clip", min: 5 },
    { op: "describe", dp: { epsilon: 1, delta: 1e-6 } },
  ];
  await expect(federate("horizontal", people, steps, { bounds: { x: [0, 1] } })).rejects.toThrow(
    "cannot honour dp after clip",
  );
});

test("a column of common values is counted in few buckets, which the rare values do not get to themselves", async () => {
  const c = times(3_000, (row) => (row < 20 ? `rare ${row}` : `common ${row % 4}`));
  const { sums } = await sumsOpened(
    splitRows({ c }, THREE, (row) => row % 3),
    [{ op: "prune", reasons: ["id-like"] }],
  );
  expect(sums.flatMap(({ totals }) => totals)).toHaveLength(1 + 12);
});

test("the label holder pays for each column whose survival its own WOEs decide", async () => {
  const data = {
    bank: { y: times(200, (row) => row % 2), a: times(200, noise), b: times(200, (row) => row) },
    telco: { z: times(200, noise) },
  };
  const charged = async (...steps) => {
    const chargeLabels = vi.fn();
    await federate("vertical", data, steps, {
      safeguards: { checkRows() {}, checkLabelGroup() {}, chargeLabels },
    });
    return chargeLabels.mock.calls.map(([{ figures }]) => figures);
  };
  expect(await charged({ op: "woe", columns: ["a"] }, { op: "prune" })).toEqual([1, 2]);
  expect(await charged({ op: "prune" })).toEqual([]);
});

test("in a mixed job, as in a vertical one, no category is in a column's name", async () => {
  const [home, x] = [times(20, (row) => (row % 2 ? "own" : "rent")), times(20, noise)];
  const { outcomes } = await federate(
    "mixed",
    { a: { home }, b: { x }, c: { home }, d: { x } },
    [{ op: "encode" }],
    {
      groups: [
        ["a", "b"],
        ["c", "d"],
      ],
    },
  );
  expect(outcomes.c.table.columns.map(({ name }) => name)).toEqual(["home__1", "home__2"]);
});
