// Columns and labels at their extremes, from files that each party spells in its own way.
import { FedprepError } from "@fedprep/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { federate, splitRows } from "./support/federation.ts";
import { expectAlike, runFiles } from "./support/file-jobs.ts";
import { HORIZONTAL_EXAMPLES, countsOwnRows, stepsOf, syntheticTable } from "./support/op-examples.ts";
import { noise, pooledCounts, pooledWoe, times } from "./support/pooled.ts";

const PARTIES = ["north", "east", "south"];
const RUNS = Number(process.env.FEDPREP_TEST_RUNS ?? 1);

/** Each gives a cell from a number in [0, 1) and the row. */
const NUMBERS = {
  constant: () => 7,
  "all missing": () => null,
  "one value": (_, row) => (row === 5 ? 3 : null),
  "missing at one party": (chance, row) => (row % 3 === 0 ? null : Math.round(100 * chance) / 100),
  "one row apart": (_, row) => (row === 5 ? 2 : 1),
  tied: (chance) => (chance < 0.8 ? 0 : Math.ceil(20 * chance)),
  huge: (chance) => 1e25 * (1 + chance),
  tiny: (chance) => 1e-25 * (1 + chance),
};
const CATEGORIES = {
  constant: () => "only",
  "one value": (_, row) => (row === 5 ? "lone" : null),
  "missing at one party": (chance, row) => (row % 3 === 0 ? null : "ab"[Number(chance < 0.5)]),
  "equally large": (_, row) => "abcd"[row % 4],
  "one row apart": (_, row) => (row === 5 ? "lone" : "common"),
};
const LABELS = {
  even: (chance) => Number(chance < 0.5),
  "one positive": (_, row) => Number(row === 7),
  "one negative": (_, row) => Number(row !== 7),
  "one class at a party": (chance, row) => Number(row % 3 !== 0 && chance < 0.5),
};

const ROWS = 132;
const columnOf = (make, ...seed) => times(ROWS, (row) => make(noise(...seed, row), row));
const spread = (table) => splitRows(table, PARTIES, (row) => row % 3);
const everyKind = (kinds, prefix, seed) =>
  Object.fromEntries(Object.values(kinds).map((make, at) => [prefix + at, columnOf(make, seed, prefix, at)]));

/** Codes and flags as three different programs export them. */
function speltApart(seed) {
  const [code, flag] = [
    columnOf((chance) => Math.floor(3 * chance), seed),
    columnOf(LABELS.even, seed, "flag"),
  ];
  const words = [
    ["false", "true"],
    ["False", "True"],
    ["FALSE", "TRUE"],
  ];
  return {
    plain: { code: code.map(String), flag: flag.map((bit) => words[2][bit]) },
    written: {
      code: code.map((value, row) => [`${value}`, `${value}.0`, ` ${value}.00 `][row % 3]),
      flag: flag.map((bit, row) => words[row % 3][bit]),
    },
  };
}

const forEveryLabel = (check) =>
  fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      for (const make of Object.values(LABELS)) {
        const { plain, written } = speltApart(seed);
        const features = { ...everyKind(NUMBERS, "n", seed), ...everyKind(CATEGORIES, "c", seed) };
        const [id, y] = [times(ROWS, String), columnOf(make, seed, "y")];
        const run = async (...steps) =>
          (await runFiles(spread({ id, y, ...features, ...written }), steps, { types: { code: "string" } }))
            .results[0];
        await check({ y, features: { ...features, ...plain }, run });
      }
    }),
    { numRuns: RUNS, endOnFailure: true },
  );

test("woe gives the pooled WOEs and IVs, in a horizontal and in a vertical job", () =>
  forEveryLabel(async ({ y, features, run }) => {
    const step = { op: "woe", bins: 4, min_class_rows: 0 };
    const across = await federate("vertical", { bank: { y }, telco: features }, [step]);
    const results = [await run(step), { ...across.resultOf("bank"), ...across.resultOf("telco") }];
    results[1].ranking = across.resultOf("bank").ranking;
    for (const { variables, ranking } of results) {
      const expected = Object.values(features).map((cells) => pooledWoe(cells, y, 4));
      expect(variables).toMatchObject(expected.map(({ variable }) => variable));
      const ivOf = (name) => ranking.find((each) => each.name === name).iv;
      expect(Object.keys(features).map(ivOf)).toEqual(expected.map(({ iv }) => iv));
    }
  }));

test.each(["uniform", "geometric", "kmeans", "chimerge", "tree", "monotonic"])(
  "woe by %s gives the WOEs of the bins that it reports",
  (method) =>
    forEveryLabel(async ({ y, features, run }) => {
      const columns = Object.keys(features).filter((name) => name.startsWith("n"));
      const { variables } = await run({ op: "woe", method, bins: 4, min_class_rows: 0, columns });
      const positives = y.filter(Boolean).length;
      for (const { name, split_points, woes, else_woe } of variables) {
        const expected = pooledCounts(features[name], y, { split_points }).map(({ pos, neg }) => {
          const extra = pos * neg === 0 ? 0.5 : 0;
          const odds = ((pos + extra) / (neg + extra)) * ((ROWS - positives) / positives);
          return expect.closeTo(pos + neg === 0 ? 0 : Math.log(odds), 10);
        });
        expect([...woes, else_woe], name).toEqual(expected);
      }
    }),
);

test("target encoding gives each category's mean label", () =>
  forEveryLabel(async ({ y, features, run }) => {
    const { variables } = await run({ op: "encode", method: "target", min_class_rows: 0 });
    expect(variables).toHaveLength(Object.keys(CATEGORIES).length + 2);
    for (const { name, categories, values } of variables) {
      expect(categories).toEqual(pooledWoe(features[name], y, 2).variable.categories);
      const counts = pooledCounts(features[name], y, { categories }).slice(0, -1);
      expect(values).toEqual(counts.map(({ pos, neg }) => pos / (pos + neg)));
    }
  }));

test("select keeps the columns whose pooled IV and share of missing values pass", () =>
  forEveryLabel(async ({ y, features, run }) => {
    const woe = { op: "woe", bins: 4, min_class_rows: 0 };
    const { variables } = await run(woe, { op: "select", min_iv: 0.05, max_missing: 0.5 });
    const passes = (cells) =>
      pooledWoe(cells, y, 4).iv.sample >= 0.05 && cells.filter((cell) => cell === null).length <= ROWS / 2;
    expect(variables.map(({ kept }) => kept)).toEqual(Object.values(features).map(passes));
  }));

const numbersIn = (value) =>
  typeof value === "object" && value !== null ? Object.values(value).flatMap(numbersIn) : [value];

const examples = HORIZONTAL_EXAMPLES.filter(
  ([, , example, step]) => !step.reads.storedModel && !example.own_rows,
);

test.each(examples)(
  "%s %s: degenerate columns give the one-party answer or its refusal, and never NaN",
  async (op, _, example, step) => {
    const kindOf = (kinds) => fc.constantFrom(...Object.keys(kinds));
    const kinds = fc.record({
      amount: kindOf(NUMBERS),
      visits: kindOf(NUMBERS),
      home: kindOf(CATEGORIES),
      y: kindOf(LABELS),
    });
    const makers = { amount: NUMBERS, visits: NUMBERS, home: CATEGORIES, y: LABELS };
    const attempt = (data) =>
      runFiles(data, stepsOf(op, example)).catch((error) => {
        if (!(error instanceof FedprepError && error.refused)) throw error;
        return { refused: true };
      });
    await fc.assert(
      fc.asyncProperty(kinds, async (chosen) => {
        const table = syntheticTable(op, ROWS);
        for (const [name, kind] of Object.entries(chosen)) table[name] = columnOf(makers[name][kind], name);
        const [pooled, apart] = await Promise.all([attempt({ all: table }), attempt(spread(table))]);
        expect(apart.refused).toBe(pooled.refused);
        if (pooled.refused) return;
        expect(numbersIn(apart.results).filter(Number.isNaN)).toEqual([]);
        if (!countsOwnRows(step)) expectAlike(apart.results[0], pooled.results[0]);
        if (example.method !== "catboost") expectAlike(apart.table, pooled.table);
      }),
      { numRuns: RUNS, endOnFailure: true, seed: Math.floor(1e9 * noise(op, JSON.stringify(example))) },
    );
  },
);
