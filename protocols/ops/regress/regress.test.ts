import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FAST, sweep } from "../../../test/support/fast.ts";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { tagged } from "../../../test/support/mesh.ts";
import { UNEVEN, times, unevenness } from "../../../test/support/pooled.ts";
import { SPECTOR, borrowers, byColumns, distance, pooledFit } from "../../../test/support/regression.ts";
import { LONGLEY, largestGap, mix } from "../../../test/support/statistics.ts";
import { planJob } from "../registry.ts";

const LENDERS = ["north", "east", "south"];
/** The lenders differ: north has the lowest incomes. */
const byRows = (table) =>
  splitRows(table, LENDERS, (row) => (table.income?.[row] < 35_000 ? 0 : 1 + (row % 2)));

async function horizontal(table, options) {
  const run = await federate("horizontal", byRows(table), [{ op: "regress", ...options }]);
  return { ...run, results: [run.resultOf("east")] };
}

async function vertical(table, options, { coordinator = "helper", share = byColumns, ...more } = {}) {
  const data = share(table);
  const run = await federate("vertical", data, [{ op: "regress", ...options }], { coordinator, ...more });
  return { ...run, results: Object.keys(data).map((party) => run.resultOf(party)) };
}

const WAYS = {
  aggregate: [horizontal, 1e-6, sweep(6)],
  he: [vertical, 1e-4, 1],
  ss: [(table, options) => vertical(table, { protocol: "ss", ...options }), 0.05, 1],
};

describe.each(Object.entries(WAYS))("%s", (way, [fit, tolerance, numRuns]) => {
  const brief = FAST && way !== "aggregate";

  test.each([
    ["logistic", 0],
    ["linear", 30],
    ...(brief
      ? []
      : [
          ["logistic", 30],
          ["linear", 0],
        ]),
  ])("a %s fit with l2 = %d reaches the pooled weights", async (family, l2) => {
    await fc.assert(
      fc.asyncProperty(
        fc.integer(FAST ? { min: 100, max: 150 } : { min: 300, max: 600 }),
        fc.constantFrom(-3, -1, 1),
        async (rows, intercept) => {
          const table = borrowers(rows, { family, intercept, key: rows });
          const { results, warnings } = await fit(table, { family, l2 });
          expect(distance(results, pooledFit(table, { family, l2 }))).toBeLessThan(tolerance);
          expect(warnings).toEqual([]);
        },
      ),
      { numRuns, endOnFailure: true },
    );
  });

  test.skipIf(brief)("separation is named, and a constant column gets no weight", async () => {
    const table = borrowers(200);
    const { results, warnings } = await fit({
      ...table,
      usage: times(200, () => 5),
      flag: table.y.map((y, row) => Number(y === 0 && row < 40)),
    });
    expect(results[0].warning).toBe("separation");
    expect(results.at(-1).variables).toContainEqual({ name: "usage", weight: 0, reason: "constant" });
    expect(warnings.join()).toMatch(/on their way to infinity.*1 constant column got no weight: "usage"/);
  });

  test("collinear columns are refused, at one party or across two", async () => {
    const table = borrowers(200);
    await expect(fit({ ...table, flag: mix([2, table.usage]) })).rejects.toMatchObject({
      code: "collinear",
      message: expect.stringContaining('"usage" and "flag"'),
    });
    await expect(fit({ ...table, flag: mix([1, table.usage], [1e-4, table.income]) })).rejects.toMatchObject({
      code: "collinear",
    });
  });

  test("too few epochs, too few rows and missing values are each named", async () => {
    const table = borrowers(200);
    expect((await fit(table, { epochs: 2 })).results[0]).toMatchObject({
      epochs: 2,
      warning: "not-converged",
    });
    await expect(fit(borrowers(19))).rejects.toMatchObject({ code: "small-batch" });
    await expect(fit({ ...table, usage: table.usage.with(7, null) })).rejects.toMatchObject({
      message: expect.stringContaining('"usage" is missing'),
      hint: expect.stringContaining("impute"),
    });
  });
});

test("published fits come out: Spector and Mazzeo's logit, and NIST's certified Longley", async () => {
  const { y, gpa, tuce, psi } = SPECTOR;
  const { results } = await vertical(
    SPECTOR,
    {},
    { share: () => ({ bank: { y, gpa }, telco: { tuce }, bureau: { psi } }) },
  );
  expect(
    largestGap(
      [results.map(({ variables }) => variables[0].weight), results[0].intercept],
      [2.826113, 0.095158, 2.378688, -13.021347],
    ),
  ).toBeLessThan(1e-4);

  const employed = [
    60323, 61122, 60171, 61187, 63221, 63639, 64989, 63761, 66019, 67857, 68169, 66513, 68655, 69564, 69331,
    70551,
  ];
  const { variables, intercept } = (
    await federate("horizontal", { all: { y: employed, ...LONGLEY } }, [{ op: "regress", family: "linear" }])
  ).resultOf("all");
  const certified = [
    15.0618722713733, -0.035819179292591, -2.02022980381683, -1.03322686717359, -0.0511041056535807,
    1829.15146461355, -3482258.63459582,
  ];
  expect(
    largestGap(
      [...variables.map(({ weight }) => weight), intercept].map((weight, at) => weight / certified[at]),
      times(7, () => 1),
    ),
  ).toBeLessThan(1e-9);
});

test("he: a feature holder gets only ciphertext and masked values, and with three parties no one's scores are in the clear", async () => {
  const table = borrowers(1_500);
  const charges = [];
  const safeguards = { checkRows: () => undefined, chargeLabels: (charge) => charges.push(charge) };
  const share = ({ y, income, ratio, usage, flag }) => ({
    bank: { y },
    telco: { income, ratio, usage },
    bureau: { flag },
  });
  const { results, received, outcomes } = await vertical(
    table,
    { check_collinearity: false },
    { share, safeguards, coordinator: "untrusted" },
  );
  expect(distance(results, pooledFit(table))).toBeLessThan(1e-4);
  expect(results.map((result) => "intercept" in result)).toEqual([true, false, false]);
  const tags = new Set(
    received.telco.map(({ tag }) => tag).filter((tag) => !/^(setup|equal|intersect|confirm|end)/.test(tag)),
  );
  expect([...tags].sort()).toEqual([
    "aggregate/masked",
    "he/masked-products",
    "he/operand",
    "he/product-key",
    "model/columns",
  ]);
  // In the first epoch every weight is zero.
  for (const part of tagged(received.bank, "aggregate/part").slice(0, 2))
    expect(unevenness([...part].map((byte) => byte / 256))).toBeLessThan(UNEVEN);
  const masked = tagged(received.bureau, "he/masked-products").map((bytes) => bytes.readBigUInt64LE(8));
  expect(masked.filter((high) => high > 2n ** 20n && high < 2n ** 40n - 2n ** 21n).length).toBeGreaterThan(
    masked.length - 2,
  );
  expect(Object.fromEntries(outcomes.bank.labelFigures)).toEqual({ telco: 3, bureau: 1 });
  expect(charges.map(({ figures }) => figures)).toEqual([1, 3, 1]);
});

test("hess needs no helper even if the job has one, and opens no score or residual", async () => {
  const table = borrowers(FAST ? 100 : 300);
  const { results, received, outcomes } = await vertical(table, {
    protocol: "hess",
    check_collinearity: false,
    ...(FAST && { epochs: 3 }),
  });
  // Three epochs show what is opened, but do not reach the maximum.
  if (!FAST) expect(distance(results, pooledFit(table))).toBeLessThan(0.05);
  expect(tagged(received["the coordinator"], "helper/order")).toEqual([{ type: "done" }, { type: "done" }]);
  expect(outcomes.telco.records[1].revealed.map(({ id }) => id)).toEqual([
    "column-count",
    "extremes",
    "reach",
    "progress",
    "weights",
    "offsets",
  ]);
  // What is opened is a few numbers an epoch, and the one offset.
  const opened = (party) => [
    ...tagged(received[party], "shares/reveal"),
    ...tagged(received[party], "aggregate/part"),
  ];
  for (const party of ["bank", "telco"])
    expect(Math.max(...opened(party).map(({ length }) => length / 24))).toBeLessThanOrEqual(
      results[0].epochs,
    );
});

test.skipIf(FAST)("ss stays accurate with outliers far outside the sigmoid's polynomial", async () => {
  const table = borrowers(400);
  const [good, bad] = [table.y.indexOf(0), table.y.indexOf(1)];
  const extreme = { ...table, income: table.income.with(good, -6e5).with(bad, 9e5) };
  expect(distance((await vertical(extreme, { protocol: "ss" })).results, pooledFit(extreme))).toBeLessThan(
    0.05,
  );
});

test.skipIf(FAST).each(["he", "ss"])(
  "%s goes on along a direction that nearly collinear columns hide, or says that it could not",
  async (protocol) => {
    const { y, income, ratio } = borrowers(400);
    const table = { y, income, usage: mix([1, income], [1e4, ratio]) };
    const share = ({ usage, ...bank }) => ({ bank, telco: { usage } });
    const { results } = await vertical(table, { protocol }, { share });
    if (protocol === "he" || results[0].warning === undefined)
      expect([distance(results, pooledFit(table)) < 0.05, results[0].warning]).toEqual([true, undefined]);
    else expect(results[0].warning).toBe("separation");
  },
);

test.skipIf(FAST).each([
  ["he", 1e-2],
  ["ss", 0.1],
])(
  "%s: a nearly perfect linear fit is within %d of its own small standard errors",
  async (protocol, tolerance) => {
    const table = borrowers(400, { family: "linear" });
    const close = { ...table, y: mix([1e-4, table.income], [1, table.usage], [1e-8, table.y]) };
    const { results } = await vertical(close, { protocol, family: "linear" });
    expect(distance(results, pooledFit(close, { family: "linear" }))).toBeLessThan(tolerance);
  },
);

test("a value that dwarfs its column is named", async () => {
  const table = borrowers(300);
  const { warnings } = await horizontal({ ...table, usage: table.usage.with(0, 99_999_999) });
  expect(warnings[0]).toMatch(/^data row 1 holds nearly all the variance of column "usage"/);
});

test("a third party with no column in the model does not hide the second's scores", async () => {
  const safeguards = {
    checkRows: () => {},
    chargeLabels: () => {},
    checkAloneInSum: () => expect.fail("alone"),
  };
  const share = ({ y, income, usage, flag }) => ({ bank: { y, income }, telco: { usage }, bureau: { flag } });
  await expect(
    vertical(borrowers(100), { columns: ["income", "usage"] }, { share, safeguards }),
  ).rejects.toMatchObject({ party: "telco", message: expect.stringContaining("alone") });
});

test.skipIf(FAST)("with a rough sigmoid it reaches the pooled fit that has that sigmoid", async () => {
  const table = borrowers(300);
  const link = (score) => Math.min(1, Math.max(0, 0.5 + score / 4));
  const { weights } = pooledFit(table, { link });
  expect(
    distance((await vertical(table, { protocol: "ss", sigmoid: "t1" })).results, {
      ...pooledFit(table),
      weights,
    }),
  ).toBeLessThan(0.05);
});

describe("sgd", () => {
  test.each([
    ["logistic", undefined],
    ["linear", undefined],
    ["logistic", { method: "topk" }],
    ["logistic", { method: "random" }],
    ["logistic", { method: "ternary" }],
    ["logistic", { method: "threshold" }],
  ])(
    "a %s fit with compression %j comes within half a standard error of the pooled one",
    async (family, compression) => {
      const table = borrowers(2_000, { family });
      const { results, warnings, received } = await horizontal(table, { solver: "sgd", family, compression });
      expect(distance(results, pooledFit(table, { family }))).toBeLessThan(0.5);
      expect(warnings).toEqual([]);
      const sizes = tagged(received.north, "aggregate/masked")
        .map(({ length }) => length)
        .slice(20, -20);
      // Five reals and the check take 384 bytes.
      if (compression) expect(sizes.reduce((a, b) => a + b) / (2 * 40 * 7)).toBeLessThan(320);
      else expect(new Set(sizes)).toEqual(new Set([384]));
    },
  );

  test("separation is named", async () => {
    const table = borrowers(600);
    const { results } = await horizontal(
      { ...table, flag: table.y.map((y, row) => Number(y === 0 && row < 40)) },
      { solver: "sgd" },
    );
    expect(results[0].warning).toBe("separation");
  });

  test("small batches and a wild rate are refused by name; a remainder makes no small batch", async () => {
    const table = borrowers(503, { family: "linear" });
    const fit = (options) => horizontal(table, { solver: "sgd", family: "linear", ...options });
    await expect(fit({ batch_size: 40 })).rejects.toMatchObject({ code: "small-batch" });
    await expect(fit({ learning_rate: 50 })).rejects.toMatchObject({ code: "diverged" });
    expect((await fit({ batch_size: 250 })).warnings).toEqual([]);
  });
});

describe("mixed", () => {
  const table = { ...borrowers(900), id: times(900, (row) => `c${row}`) };
  const groups = [
    ["bank-a", "telco-a"],
    ["bank-b", "telco-b"],
  ];
  const data = Object.fromEntries(
    Object.entries(
      splitRows(table, ["a", "b"], (row) => Number(row % 3 === 0 && table.income[row] > 3e4)),
    ).flatMap(([group, rows]) => {
      const { bank, telco } = byColumns(rows);
      const reversed = Object.fromEntries(
        Object.entries(telco).map(([name, cells]) => [name, cells.toReversed()]),
      );
      return [
        [`bank-${group}`, bank],
        [`telco-${group}`, reversed],
      ];
    }),
  );

  test.each([[1, 1e-4], ...(FAST ? [] : [[2, 0.5]])])(
    "averaging every %i epochs comes within %d standard errors of the pooled fit",
    async (agg_epochs, tolerance) => {
      const steps = [
        { op: "align" },
        { op: "describe" },
        { op: "regress", agg_epochs, check_collinearity: agg_epochs === 1 && !FAST },
        { op: "evaluate" },
      ];
      const { resultOf, received, warnings } = await federate("mixed", data, steps, { groups });
      const [a, b] = groups.map((group) => group.map((party) => resultOf(party, "regress")));
      expect(distance(a, pooledFit(table))).toBeLessThan(tolerance);
      expect([b, warnings]).toEqual([a, []]);
      expect(resultOf("telco-b", "describe").variables[0]).toMatchObject({ name: "usage", count: 900 });
      expect(resultOf("bank-a").rows + resultOf("bank-b").rows).toBe(900);
      const from = (peer) =>
        new Set(
          received["bank-a"]
            .filter((each) => each.from === peer)
            .map(({ tag }) => tag)
            .filter((tag) => !/^(setup|confirm|end)/.test(tag)),
        );
      expect([from("telco-b"), from("bank-b")]).toEqual([new Set(), new Set(["aggregate/masked"])]);
    },
  );
});

const PAIR = { bank: { label: "y" }, telco: {} };

test.each([
  ["cannot use protocol: aggregate in a vertical job", { protocol: "aggregate" }],
  ["has the option batch_size, which would have no effect", { batch_size: 5 }],
  ["has the option sigmoid, which would have no effect", { sigmoid: "t1" }],
  ["needs two parties for protocol: hess", { protocol: "hess" }, { parties: { ...PAIR, bureau: {} } }],
  ["needs one party with a label", {}, { parties: { bank: {}, telco: {} } }],
  ["a mixed job needs groups", {}, { partition: "mixed" }],
  ["must hold every party once", {}, { partition: "mixed", groups: [["bank"], ["bank"]] }],
  [
    "at the same place in every group",
    {},
    {
      partition: "mixed",
      parties: { ...PAIR, a: {}, b: { label: "y" } },
      groups: [
        ["bank", "telco"],
        ["a", "b"],
      ],
    },
  ],
])("refused: %s", (fault, options, job = {}) => {
  expect(() =>
    planJob({
      version: 1,
      partition: "vertical",
      parties: PAIR,
      steps: [{ op: "regress", ...options }],
      ...job,
    }),
  ).toThrow(fault);
});
