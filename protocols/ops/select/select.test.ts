import { clustersOf } from "@fedprep/core";
import { expect, test, vi } from "vitest";
import { federate, reshaped, splitRows, sumsOpened, transcript } from "../../../test/support/federation.ts";
import { noise, times } from "../../../test/support/pooled.ts";

const ROWS = 600;
const drawn = (name) => times(ROWS, (row) => noise(name, row));
const [strong, middling, useless] = ["s", "m", "u"].map(drawn);
const y = times(ROWS, (row) => Number(2 * strong[row] + middling[row] + noise("y", row) > 2));
const echo = strong.map((value, row) => value + 0.5 * noise("e", row));
const sum = strong.map((value, row) => useless[row] + middling[row] - value / 4 + 0.1 * noise("t", row));
const COLUMNS = { strong, useless, echo, middling, sum };
const HELPED = { coordinator: "helper" };
const APART = { telco: { echo, middling }, bank: { y, strong, useless }, bureau: { sum } };

const reasons = (variables) =>
  Object.fromEntries(variables.flatMap(({ name, kept, reason }) => (kept ? [] : [[name, reason]])));
const mean = (values) => values.reduce((all, value) => all + value) / values.length;

test.each([
  [
    { min_iv: 0.3, max_correlation: 0.7 },
    { useless: "iv", sum: "iv", echo: "correlation" },
  ],
  [{ by: "r", max_spearman: 0.8 }, { echo: "spearman" }],
  [{ by: "tschuprows_t", max_association: 0.4, min_chi2: 0 }, { echo: "association" }],
  [{ by: "tschuprows_t", max_association: 0.4, min_chi2: 0 }, { echo: "association" }, { apply: true }],
  [
    { by: "cramers_v", best: 2 },
    { useless: "best", middling: "best", sum: "best" },
  ],
  [
    { by: "r", clusters: 3 },
    { echo: "cluster", sum: "cluster" },
  ],
])("%j drops the same columns in every partition", async (options, expected, binning = {}) => {
  const steps = [
    { op: "woe", bins: 5, apply: false, ...binning },
    { op: "select", ...options },
  ];
  const pooled = await reshaped({ y, ...COLUMNS }, ...steps);
  expect(reasons(pooled.result.variables)).toEqual(expected);
  expect(Object.keys(pooled.table)).toEqual(Object.keys(COLUMNS).filter((name) => !expected[name]));
  const across = await federate("vertical", APART, steps, HELPED);
  expect(reasons(Object.keys(APART).flatMap((party) => across.resultOf(party).variables))).toEqual(expected);
  const apart = await federate(
    "horizontal",
    splitRows({ y, ...COLUMNS }, ["a", "b", "c"], (row) => row % 3),
    steps,
  );
  expect(reasons(apart.resultOf("c").variables)).toEqual(expected);
});

test.each([true, false])("association crosses the bins of a bin step with apply: %s", async (apply) => {
  const steps = [
    { op: "bin", bins: 4, apply },
    { op: "split", share: 0.1 },
    { op: "select", max_association: 0.9 },
  ];
  const { result } = await reshaped({ strong, useless, cubed: strong.map((value) => value ** 3) }, ...steps);
  expect(reasons(result.variables)).toEqual({ cubed: "association" });
});

test("bins of single rows are not crossed, since that would pair up each row's values", async () => {
  const rows = 120;
  const table = { age: times(rows, (row) => noise(row, "age")), income: times(rows, (row) => noise(row)) };
  const { sums, resultOf } = await sumsOpened(
    splitRows(table, ["a", "b", "c"], (row) => row % 3),
    [
      { op: "bin", bins: rows },
      { op: "select", max_association: 0.9 },
    ],
  );
  const crossed = sums.findLast(({ disclosure }) => disclosure === "cross-counts").totals;
  const classes = (Math.sqrt(8 * crossed.length + 1) - 1) / 2;
  expect(classes).toBeGreaterThan(4);
  expect(classes).toBeLessThanOrEqual((2 * rows) / 10 + 2);
  // With a bin for each row, any two columns would have an association of 1.
  expect(reasons(resultOf("a").variables)).toEqual({});
});

test("R and Kruskal-Wallis H are those of their definitions, across parties", async () => {
  const tied = middling.map((value) => Math.round(6 * value));
  const classes = (values) => [0, 1].map((label) => values.filter((_, row) => y[row] === label));
  const squares = (values) => mean(values.map((value) => (value - mean(values)) ** 2)) * values.length;
  const r = Math.sqrt(
    1 -
      classes(tied)
        .map(squares)
        .reduce((one, other) => one + other) /
        squares(tied),
  );
  const ties = times(7, (value) => tied.filter((each) => each === value).length);
  const ranks = tied.map((value) => tied.filter((each) => each < value).length + (ties[value] + 1) / 2);
  const plain =
    (12 / (ROWS * (ROWS + 1))) *
      classes(ranks).reduce((all, group) => all + group.length * mean(group) ** 2, 0) -
    3 * (ROWS + 1);
  const h = plain / (1 - ties.reduce((all, count) => all + count ** 3 - count, 0) / (ROWS ** 3 - ROWS));
  const { resultOf } = await federate(
    "vertical",
    { telco: { tied }, bank: { y, own: tied } },
    [{ op: "select", min_r: 0, min_kruskal: 0 }],
    HELPED,
  );
  expect(resultOf("bank").ranking).toEqual(
    [0, 1].map(() => expect.objectContaining({ r: expect.closeTo(r, 6), kruskal: expect.closeTo(h, 4) })),
  );
});

test("repeated VIF drops one column of a dependency across parties, and spares the rest", async () => {
  const { resultOf } = await federate(
    "vertical",
    { bank: { useless, strong }, telco: { middling, sum } },
    [{ op: "select", max_vif: 5 }],
    HELPED,
  );
  expect(reasons([...resultOf("bank").variables, ...resultOf("telco").variables])).toEqual({ sum: "vif" });
  const twins = await reshaped({ strong, twin: strong, useless }, { op: "select", max_vif: 5 });
  expect(reasons(twins.result.variables)).toEqual({ twin: "vif" });
});

test("each column's own tests go by all parties' rows", async () => {
  const columns = {
    gappy: times(ROWS, (row) => (row % 3 === 0 ? null : row)),
    borderline: times(ROWS, (row) => (row % 10 < 3 ? null : row)),
    flat: times(ROWS, (row) => (row % 20 === 0 ? "other" : "usual")),
    spiky: useless.map((value, row) => (row % 50 === 0 ? 1_000 : value)),
    tailed: useless.map((value, row) => (row % 5 === 0 ? 5 : value)),
    drifting: strong,
    middling,
  };
  const later = { ...columns, drifting: strong.map((value) => value + 0.4) };
  const [data, recent] = [columns, later].map((each) => splitRows(each, ["a", "b", "c"], (row) => row % 3));
  const samples = Object.fromEntries(Object.keys(data).map((party) => [party, { recent: recent[party] }]));
  const steps = [
    { op: "psi", sample: "recent" },
    {
      op: "select",
      max_missing: 0.3,
      max_mode: 0.9,
      max_z_outliers: 0.01,
      max_iqr_outliers: 0.1,
      max_psi: 0.25,
    },
  ];
  const { resultOf } = await federate("horizontal", data, steps, { samples });
  expect(reasons(resultOf("b").variables)).toEqual({
    gappy: "missing",
    flat: "mode",
    spiky: "outliers",
    tailed: "outliers",
    drifting: "psi",
  });
  const encoded = await reshaped(
    { y, gappy: columns.gappy, middling },
    { op: "woe" },
    { op: "select", max_missing: 0.3 },
  );
  expect(reasons(encoded.result.variables)).toEqual({ gappy: "missing" });
});

test("an owner hears only of its own columns, and the label holder pays for each verdict", async () => {
  const safeguards = { checkRows() {}, checkLabelGroup() {}, checkEquations: vi.fn(), chargeLabels: vi.fn() };
  const steps = [
    { op: "woe", bins: 5, apply: false },
    { op: "select", max_correlation: 0.7 },
  ];
  const { resultOf, received } = await federate("vertical", APART, steps, { ...HELPED, safeguards });
  expect(resultOf("telco")).toEqual({
    variables: [
      { name: "echo", kept: false, reason: "correlation" },
      { name: "middling", kept: true },
    ],
    ranking: [],
    outputs: [],
    dropped: ["echo"],
  });
  expect(resultOf("bank").ranking[1]).toMatchObject({
    party: "telco",
    name: "echo",
    rival: { party: "bank", name: "strong" },
  });
  expect(transcript(received.telco)).not.toMatch(/strong|useless|"sum"/);
  expect(
    ["telco", "bank"].map((party) => received[party].some(({ tag }) => tag === "shares/reveal")),
  ).toEqual([false, true]);
  expect(safeguards.chargeLabels).toHaveBeenLastCalledWith({
    figures: 5,
    rows: ROWS,
    rareRows: Math.min(...[0, 1].map((label) => y.filter((each) => each === label).length)),
  });
  expect(safeguards.checkEquations.mock.calls).toEqual([
    [4, ROWS],
    [4, ROWS],
  ]);
});

test("a column's figures follow it through several woe steps, a scaling and a new name", async () => {
  const gappy = middling.map((value, row) => (row % 3 ? value : null));
  const steps = [
    { op: "woe", columns: ["gappy", "strong", "echo"] },
    { op: "woe", columns: ["useless"] },
    { op: "scale" },
    { op: "drop", columns: ["useless"] },
    { op: "rename", names: { strong: "useless" } },
    { op: "select", max_missing: 0.1, min_iv: 0.3, max_association: 0.3, max_correlation: 0.99 },
  ];
  const { resultOf, warnings } = await federate(
    "vertical",
    { bank: { y }, telco: { gappy, strong, echo, useless, sum, twin: sum } },
    steps,
    HELPED,
  );
  expect(reasons(resultOf("telco").variables)).toEqual({
    gappy: "missing",
    echo: "association",
    twin: "correlation",
  });
  expect(warnings).toEqual([expect.stringMatching(/"sum" and "twin" was in no woe step/)]);
});

test("clusters join by their mean similarity", () => {
  const near = { "0,1": 0.9, "1,2": 0.8, "0,2": 0.1, "2,3": 0.5 };
  const similarity = (one, other) => near[[one, other].sort().join()] ?? 0;
  expect([clustersOf(4, similarity, 2, 0), clustersOf(4, similarity, 1, 0.6)]).toEqual([
    [0, 0, 2, 2],
    [0, 0, 2, 3],
  ]);
});

test.each([
  [[{ op: "select" }], /at least one test/],
  [[{ op: "select", min_iv: 0.1 }], /needs the figures of a woe step/],
  [[{ op: "select", max_psi: 0.1 }], /of a psi step/],
  [[{ op: "select", best: 1 }], /cannot tell which columns are best/],
  [
    [
      { op: "woe", columns: ["strong"] },
      { op: "select", min_iv: 0.1, columns: ["gappy"] },
    ],
    /"gappy" was in no woe step/,
  ],
  [[{ op: "select", max_correlation: 0.5 }], /"gappy" is missing in data row 2/],
])("refuses %j", (steps, message) =>
  expect(reshaped({ y, strong, gappy: useless.with(1, null) }, ...steps)).rejects.toThrow(message),
);
