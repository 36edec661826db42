import { HELPER } from "@fedprep/core";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Shares } from "../../../packages/device/src/shares/shares.ts";
import { FAST, sweep } from "../../../test/support/fast.ts";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { times } from "../../../test/support/pooled.ts";
import { LONGLEY, largestGap, mix, normal, pooledVifs } from "../../../test/support/statistics.ts";
import { planJob } from "../registry.ts";

const VIF = [{ op: "vif" }];

/** Deals the columns out to the parties in turn. */
const deal = (columns, count) =>
  Object.fromEntries(
    times(count, (seat) => [
      `p${seat}`,
      Object.fromEntries(Object.entries(columns).filter((_, at) => at % count === seat)),
    ]),
  );

const WAYS = {
  "under sharing": (columns, count = 2) =>
    federate("vertical", deal(columns, count), VIF, { coordinator: "helper" }),
  "after pearson": (columns, count = 2) =>
    federate("vertical", deal(columns, count), [{ op: "pearson" }, ...VIF], { coordinator: "helper" }),
  horizontally: (columns, count = 2) =>
    federate(
      "horizontal",
      splitRows(
        columns,
        times(count, (seat) => `p${seat}`),
        (row) => row % count,
      ),
      VIF,
    ),
};

function byName({ outcomes, resultOf }, columns) {
  const found = Object.keys(outcomes).flatMap((party) => resultOf(party).variables);
  return Object.keys(columns).map((column) => found.find(({ name }) => name === column));
}
const vifsOf = (run, columns) => byName(run, columns).map(({ vif }) => vif);

/** The first column's VIF is about `size`. */
function tangled(rows, size, key) {
  const [a, b, c, rest] = ["a", "b", "c", "rest"].map((name) => normal(rows, key, name));
  return {
    sum: mix([1, a], [1, b], [Math.sqrt(2 / size), rest]),
    a: a.map((value) => 1e6 + value),
    b,
    c: mix([1e-6, c], [1e-6, a]),
    flag: c.map((value) => Number(value > 0)),
  };
}

describe.each(Object.entries(WAYS))("%s", (_, run) => {
  test("VIFs of up to 1,000 are within 1e-4 of the pooled ones", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(2, 50, 900),
        fc.integer({ min: 100, max: 1_000 }),
        fc.integer({ min: 2, max: 4 }),
        async (size, rows, count) => {
          const columns = tangled(rows, size, rows);
          expect(
            largestGap(vifsOf(await run(columns, count), columns), pooledVifs(Object.values(columns))),
          ).toBeLessThan(1e-4);
        },
      ),
      { numRuns: sweep(6) },
    );
  });

  test("Longley's data gives its published VIFs", async () => {
    const published = [135.53244, 1788.51348, 33.61889, 3.58893, 399.15102, 758.9806];
    expect(largestGap(vifsOf(await run(LONGLEY), LONGLEY), published)).toBeLessThan(3e-4);
  });

  test("constant and collinear columns are told apart, and spoil no other", async () => {
    const [a, b, c, d, e] = [..."abcde"].map((name) => normal(500, name));
    // The first dependency lies across the two parties, and the second within one.
    const columns = {
      a,
      b,
      total: mix([1, a], [0.01, b]),
      near: mix([1, a], [0.1, c]),
      d,
      constant: times(500, () => 7),
      twice: mix([2, d]),
      e: mix([1, e], [1, d]),
    };
    const vifs = pooledVifs(Object.values(columns).toSpliced(5, 1));
    const collinear = { vif: null, reason: "collinear" };
    expect(byName(await run(columns), columns)).toEqual(
      [
        collinear,
        collinear,
        collinear,
        { vif: expect.closeTo(vifs[3], 5) },
        collinear,
        { vif: null, reason: "constant" },
        collinear,
        { vif: expect.closeTo(vifs[6], 5) },
      ].map((each) => ({ name: expect.any(String), ...each })),
    );
  });
});

test.skipIf(FAST)("without a helper the inverse is as exact", async () => {
  const columns = tangled(300, 900, "");
  expect(
    largestGap(
      vifsOf(await federate("vertical", deal(columns, 2), VIF), columns),
      pooledVifs(Object.values(columns)),
    ),
  ).toBeLessThan(1e-4);
});

test("under sharing a huge VIF is exact, then flagged as a lower bound, then taken as collinear", async () => {
  const first = async (size) => {
    const columns = tangled(200, size, "");
    const run = await WAYS["under sharing"](columns);
    return {
      ...byName(run, columns)[0],
      pooled: pooledVifs(Object.values(columns))[0],
      warnings: run.warnings,
    };
  };
  const [large, larger, largest] = [await first(1e8), await first(5e9), await first(1e13)];
  expect([large.vif / large.pooled, large.lower_bound]).toEqual([expect.closeTo(1, 3), undefined]);
  expect(larger).toMatchObject({
    lower_bound: true,
    warnings: expect.arrayContaining([expect.stringContaining("lower bounds")]),
  });
  expect(larger.vif / larger.pooled).toBeGreaterThan(0.8);
  expect(larger.vif / larger.pooled).toBeLessThan(1.001);
  expect(largest).toMatchObject({ vif: null, reason: "collinear" });
});

test("alone it opens only each party's own VIFs, and the rest of every view has one form for any data", async () => {
  const reveal = vi.spyOn(Shares.prototype, "reveal");
  onTestFinished(() => reveal.mockRestore());
  const columns = tangled(300, 50, "one");
  const one = await WAYS["under sharing"](columns);
  const opened = (await Promise.all(reveal.mock.results.map(({ value }) => value))).filter(Boolean);
  // Per column of its own: one figure, and two flags.
  expect(opened.map((values) => values.filter((_, at) => at % 3 > 0))).toEqual([
    times(6, () => 0),
    times(4, () => 0),
  ]);
  expect(one.resultOf("p1").variables.map(({ name }) => name)).toEqual(["a", "c"]);
  expect(one.outcomes.p0.records[1].revealed.map(({ id }) => id)).toEqual(["column-count", "own-vifs"]);

  const other = await WAYS["under sharing"]({ ...columns, b: columns.sum, c: times(300, () => 1) });
  const form = ({ received }, role) =>
    received[role]
      .map(
        ({ from, tag, value }) =>
          `${from} ${tag} ${(value?.secret ?? value)?.length ?? JSON.stringify(value)}`,
      )
      .sort();
  for (const role of ["p0", "p1", HELPER]) expect(form(other, role)).toEqual(form(one, role));
  const tags = new Set(
    one.received.p1.map(({ tag }) => tag).filter((tag) => !/^(setup|equal|confirm|end)/.test(tag)),
  );
  expect([...tags].sort()).toEqual([
    "helper/commitment",
    "helper/dealt",
    "shares/block",
    "shares/compare",
    "shares/masked",
    "shares/reveal",
    "vif/columns",
  ]);
});

test.each([
  [true, [{ op: "pearson" }, { op: "describe" }, { op: "bin", apply: false }], ["a"]],
  [true, [{ op: "pearson", columns: ["a", "b"] }], ["a"]],
  [false, [{ op: "pearson", columns: ["a"] }], undefined],
  [false, [{ op: "pearson", columns: ["a"] }], ["a", "b"]],
  [false, [{ op: "pearson", method: "spearman" }], undefined],
  [false, [{ op: "pearson" }, { op: "bin" }], undefined],
])("%#: whether it reuses an opened matrix is %s", (reuses, earlier, columns) => {
  const { steps } = planJob({
    version: 1,
    partition: "vertical",
    parties: { bank: {}, telco: {} },
    steps: [...earlier, { op: "vif", columns }],
  });
  expect(steps.at(-1).disclosures.length === 0).toBe(reuses);
});

test("a party's policy hears how many equations the others would get", async () => {
  const safeguards = {
    checkRows: () => undefined,
    checkEquations: (equations, rows) => expect.fail(`${equations} in ${rows}`),
  };
  await expect(federate("vertical", deal(tangled(30, 2, ""), 2), VIF, { safeguards })).rejects.toThrow(
    /[23] in 30/,
  );
});

test("it takes the part of an opened matrix that it names, and needs no sharing for one party's columns", async () => {
  const columns = tangled(100, 50, "");
  const named = { sum: columns.sum, b: columns.b };
  for (const earlier of [[{ op: "pearson" }], []]) {
    const run = await federate(
      "vertical",
      deal(columns, 2),
      [...earlier, { op: "vif", columns: ["b", "sum"] }],
      { coordinator: "helper" },
    );
    expect(largestGap(vifsOf(run, named), pooledVifs(Object.values(named)))).toBeLessThan(1e-7);
    expect(run.resultOf("p1").variables).toEqual([]);
  }
});
