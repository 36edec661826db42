import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exactFit, withSpikes } from "../../../test/support/extreme-values.ts";
import { FAST, sweep } from "../../../test/support/fast.ts";
import { federate, splitRows, sumsOpened } from "../../../test/support/federation.ts";
import { tagged } from "../../../test/support/mesh.ts";
import { times } from "../../../test/support/pooled.ts";
import { distance } from "../../../test/support/regression.ts";
import { largestGap, pooledCorrelations } from "../../../test/support/statistics.ts";

const ROWS = 150;
const HELPER = { coordinator: "helper" };
const inTwo = ({ y, a, b, ...telco }) => ({ bank: { y, a, b }, telco });

/** Each way to share a table gives the job, and the parties whose results together hold all columns in order. */
const WAYS = {
  "one party": (table) => ({ partition: "horizontal", data: { only: table }, owners: ["only"] }),
  horizontal: (table) => ({
    partition: "horizontal",
    data: splitRows(table, ["north", "east", "south"], (row) => row % 3),
    owners: ["east"],
  }),
  vertical: (table) => ({ partition: "vertical", data: inTwo(table), owners: ["bank", "telco"], ...HELPER }),
  "three parties without a helper": ({ y, a, b, c, ...bureau }) => ({
    partition: "vertical",
    data: { bank: { y, a }, telco: { b, c }, bureau },
    owners: ["bank", "telco", "bureau"],
  }),
  mixed(table) {
    const [north, south] = Object.values(splitRows(table, ["north", "south"], (row) => row % 2)).map(inTwo);
    const data = {
      "bank-n": north.bank,
      "telco-n": north.telco,
      "bank-s": south.bank,
      "telco-s": south.telco,
    };
    const groups = [Object.keys(data).slice(0, 2), Object.keys(data).slice(2)];
    return { partition: "mixed", data, groups, owners: groups[1] };
  },
};

async function fit(way, table, options = {}, later = [], more = {}) {
  const { partition, data, owners, ...job } = WAYS[way](table);
  const run = await federate(partition, data, [{ op: "regress", ...options }, ...later], { ...job, ...more });
  const resultsOf = (step) => owners.map((party) => run.resultOf(party, step));
  return { ...run, resultsOf, results: resultsOf("regress") };
}

/** The fit has no warning, and its weights and standard errors are the pooled ones. */
async function expectMaximum(way, table, options = {}, pooled = exactFit(table, options), more = {}) {
  const tested = way !== "mixed" && !options.l2;
  const run = await fit(way, table, options, tested ? [{ op: "pvalues" }] : [], more);
  expect(run.results.map(({ warning }) => warning)).toEqual(run.results.map(() => undefined));
  expect(distance(run.results, pooled)).toBeLessThan(0.01);
  if (!tested) return run;
  const variables = run.resultsOf("pvalues").flatMap((result) => result.variables);
  const ratios = variables.map(({ std_err }, at) => std_err / pooled.errors[at]);
  expect(
    largestGap(
      ratios,
      times(pooled.errors.length - 1, () => 1),
    ),
  ).toBeLessThan(0.01);
  return run;
}

const SENTINEL = [{ column: "c", size: 99_999_999 }];
/** In the same rows at both parties and twice at one, with labels that pull in every direction. */
const TANGLED = [
  { column: "a", size: 1e12, labels: "unrelated", count: 6 },
  { column: "c", size: 1e12, labels: "unrelated", count: 6 },
  { column: "d", size: -1e12, labels: "unrelated", count: 6 },
  { column: "b", size: 1e9, labels: "oppose", first: 20, varied: true },
];

const anySpike = fc.record({
  column: fc.constantFrom(..."abcd"),
  size: fc.constantFrom(1e6, -1e7, 99_999_999, -1e10, 1e12, -1e12),
  first: fc.constantFrom(0, 2, 20),
  count: fc.constantFrom(1, 3, 10),
  labels: fc.constantFrom("agree", "oppose", "unrelated"),
  varied: fc.boolean(),
});

test.each([
  ["one party", sweep(12)],
  ["horizontal", sweep(6)],
  ["vertical", sweep(4)],
])("%s: any few extreme rows leave the pooled weights and standard errors", async (way, numRuns) => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(anySpike, { minLength: 1, maxLength: 4 }),
      fc.constantFrom("logistic", "logistic", "linear"),
      fc.constantFrom(0, 0, 3),
      fc.nat(1_000),
      async (spikes, family, l2, key) => {
        await expectMaximum(way, withSpikes(ROWS, spikes, { family, key }), { family, l2 });
      },
    ),
    { numRuns, endOnFailure: true },
  );
});

test.each([
  ["horizontal", "logistic", 0],
  ["horizontal", "linear", 0],
  ["vertical", "linear", 0],
  ["vertical", "logistic", 3],
  ...(FAST ? [] : [["three parties without a helper", "logistic", 0]]),
  ["mixed", "logistic", 0],
])("%s, %s, l2 = %d: extreme values in the same rows are not collinearity", async (way, family, l2) => {
  await expectMaximum(way, withSpikes(ROWS, TANGLED, { family }), { family, l2 });
});

describe.each(FAST ? ["horizontal"] : ["horizontal", "vertical"])("%s", (way) => {
  const table = withSpikes(ROWS, SENTINEL);

  test("a code like 99999999 gives the maximum and its AUC, and its owner is told of it", async () => {
    const pooled = exactFit(table);
    const { results, resultsOf, warnings } = await fit(way, table, {}, [{ op: "evaluate", buckets: 200 }]);
    expect([distance(results, pooled) < 1e-4, results[0].warning]).toEqual([true, undefined]);
    const [positives, negatives] = [1, 0].map((label) =>
      pooled.scores.filter((_, row) => table.y[row] === label),
    );
    const wins = positives.flatMap((high) => negatives.filter((low) => low < high)).length;
    expect(resultsOf("evaluate")[0].auc).toBeCloseTo(wins / positives.length / negatives.length, 6);
    expect(warnings[0]).toMatch(
      /^column "c" has extreme values in \d rows?, such as data row 1,.*missing.*clip.*woe/,
    );
    expect(warnings.join()).not.toMatch(/9999|separat/);
  });

  test("a linear label may follow the extreme values", async () => {
    const spikes = [{ column: "c", size: 1e12, varied: true }];
    await expectMaximum(way, withSpikes(ROWS, spikes, { family: "linear" }), { family: "linear" });
  });

  test("a linear fit undoes the rounding of its weights, on table after table", async () => {
    for (const spikes of [TANGLED, [{ column: "c", size: 1e12, varied: true }]])
      for (let key = 1; key <= sweep(10); key++) {
        const varied = withSpikes(ROWS, spikes, { family: "linear", key });
        const { results } = await fit(way, varied, { family: "linear" });
        expect(results[0].warning).toBeUndefined();
        expect(distance(results, exactFit(varied, { family: "linear" }))).toBeLessThan(0.05);
      }
  });

  test("a flag may mark the extreme rows, and their column may be tied", async () => {
    const mixed = withSpikes(ROWS, [{ column: "c", size: 1e8, count: 10, labels: "unrelated" }]);
    await expectMaximum(way, { ...mixed, d: mixed.c.map((value) => Number(value === 1e8)) });
    await expectMaximum(way, {
      ...table,
      c: table.c.map((value) => (value > 1e7 ? value : Number(value > 1))),
    });
  });

  test.each([
    ["some rows, by another column", { d: table.y.map((y, row) => Number(y === 0 && row > 100)) }],
    [
      "some rows, by two columns together",
      { d: table.b.map((b, row) => b + Number(table.y[row] === 0 && row > 100)) },
    ],
    ["all rows, by the extreme column", { y: table.c.map((value) => Number(value > 0)) }],
    ["the extreme rows alone", { c: table.c.map((value) => (value > 1e7 ? value : 0)) }],
    ["the one row of a class", { y: table.y.map((_, row) => Number(row === 0)), c: table.c.with(0, 1e9) }],
  ])("true separation is still named: of %s", async (_, changes) => {
    expect((await fit(way, { ...table, ...changes })).results[0].warning).toBe("separation");
  });

  test("a duplicated column is still refused", async () => {
    for (const copy of [{ d: table.c }, { a: table.c }])
      await expect(fit(way, { ...table, ...copy })).rejects.toMatchObject({ code: "collinear" });
  });
});

test("one row of a class that nothing separates has a maximum", async () => {
  const table = withSpikes(ROWS, SENTINEL);
  const sizes = table.y.map((_, row) => Math.hypot(table.a[row], table.b[row], table.c[row], table.d[row]));
  await expectMaximum("one party", { ...table, y: sizes.map((size) => Number(size === Math.min(...sizes))) });
});

test.each(["one party", "vertical"])("%s: the unit of the column does not matter", async (way) => {
  const table = withSpikes(ROWS, SENTINEL);
  const { weights, errors } = exactFit(table);
  for (const unit of [1e150, 1e-150]) {
    const pooled = { weights: weights.with(2, weights[2] / unit), errors: errors.with(2, errors[2] / unit) };
    await expectMaximum(way, { ...table, c: table.c.map((value) => value * unit) }, {}, pooled);
  }
});

test("what rounding leaves of zeros does not make a column's other values extreme", async () => {
  const table = withSpikes(ROWS, []);
  const c = table.c.map((value, row) => [value, 1e-17 * value][row % 5] ?? 0);
  const { results, warnings } = await expectMaximum("vertical", { ...table, c });
  expect([results[0].solver, warnings]).toEqual([undefined, []]);
});

describe("a fit that cannot reach the maximum says so, and names the cause", () => {
  const swamping = TANGLED.slice(0, 2).map((spike) => ({ ...spike, size: 1e18 }));
  test.each([
    ["ss", "vertical", SENTINEL, { protocol: "ss" }],
    ["ss, with values that are only far", "vertical", [{ column: "c", size: 5_000 }], { protocol: "ss" }],
    ["ss, with a label that follows", "vertical", SENTINEL, { protocol: "ss", family: "linear" }],
    ["he, with too few epochs", "vertical", SENTINEL, { epochs: 2 }],
    ["sgd", "horizontal", SENTINEL, { solver: "sgd" }],
    ["sgd, with a label that follows", "horizontal", SENTINEL, { solver: "sgd", family: "linear" }],
    ["newton, at 1e150", "one party", [{ column: "c", size: 1e150 }], {}],
    ["newton, where a double cannot hold the weights", "one party", swamping, {}],
  ])("%s", async (_, way, spikes, options) => {
    const { results, warnings } = await fit(way, withSpikes(100, spikes, options), options);
    expect(results.map(({ warning }) => warning)).toEqual(results.map(() => "not-converged"));
    expect(warnings.at(-1)).toMatch(/extreme values.*missing.*clip.*woe.*protocol: he.*\[not-converged\]$/);
  });

  test("ss refuses extreme values that two parties have in the same rows", async () => {
    await expect(fit("vertical", withSpikes(100, TANGLED), { protocol: "ss" })).rejects.toMatchObject({
      code: "collinear",
      message: expect.stringContaining("extreme values in the same rows"),
    });
  });

  test("dp tells only the column's owner", async () => {
    const bounds = { a: [-5, 5], b: [-5, 5], c: [-5, 1e8], d: [-5, 5] };
    const options = { dp: { epsilon: 1, delta: 1e-6 }, epochs: 1 };
    const { warnings } = await fit("one party", withSpikes(ROWS, SENTINEL), options, [], { bounds });
    expect(warnings).toEqual([expect.stringMatching(/^column "c" has extreme values within its bounds/)]);
  });
});

describe("what each party receives", () => {
  const opened = ({ outcomes }, party) => outcomes[party].records[1].revealed.map(({ id }) => id);
  const policy = (twoPartySums) => ({
    checkRows: () => undefined,
    chargeLabels: () => undefined,
    mayBeAloneInSum: () => twoPartySums,
    checkAloneInSum: () => expect(twoPartySums).toBe(true),
  });

  test("the label holder gets one vector for each of the others' columns, and they get only their weights", async () => {
    const charges = [];
    const safeguards = { ...policy(true), chargeLabels: ({ figures }) => charges.push(figures) };
    const run = await fit("three parties without a helper", withSpikes(ROWS, SENTINEL), {}, [], {
      safeguards,
    });
    const tags = (party) =>
      [...new Set(run.received[party].map(({ tag }) => tag))]
        .filter((tag) => !/^(setup|equal|intersect|confirm|end)/.test(tag))
        .sort();
    expect(tags("bank")).toEqual(["aggregate/masked", "aggregate/part", "model/columns"]);
    expect(tags("telco")).toEqual(["aggregate/masked", "model/columns", "regress/span-weights"]);
    const parts = tagged(run.received.bank, "aggregate/part").filter(({ length }) => length > ROWS);
    expect(parts).toHaveLength(3);
    const ending = { epochs: run.results[0].epochs, outcome: "converged" };
    expect(["telco", "bureau"].map((party) => tagged(run.received[party], "regress/span-weights"))).toEqual(
      [2, 1].map((columns) => [{ point: times(columns, () => expect.any(Number)), ...ending }]),
    );
    expect(opened(run, "bank")).toEqual(["column-count", "extremes", "span-weights"]);
    expect(opened(run, "telco")).toEqual(["column-count", "extremes", "span", "offsets"]);
    // These are the charges of a fit without extreme values. No policy refuses the job before it has met any.
    expect(charges).toEqual([1, 2, 1]);
    expect(run.plan.steps[0].disclosures.filter((each) => each.two_party_sum)).toEqual([]);
  });

  test("a party whose policy does not allow two_party_sums never sends those vectors", async () => {
    const run = await fit("three parties without a helper", withSpikes(100, SENTINEL), { epochs: 8 }, [], {
      ...(FAST && HELPER),
      safeguards: policy(false),
    });
    for (const party of ["telco", "bureau"]) expect(opened(run, party)).not.toContain("span");
    expect(run.results.map(({ warning, solver }) => [warning, solver])).toEqual(
      times(3, () => ["not-converged", undefined]),
    );
    expect(run.warnings.at(-1)).toMatch(/extreme values.*two_party_sums/);
  });

  describe("the difference of two horizontal sums does not give one row", () => {
    const [rows, far] = [600, 77];
    const plain = withSpikes(rows, []);
    const withValue = (value) => ({ ...plain, c: plain.c.with(far, value) });
    const separating = plain.y.map((y, row) => Number(y === 0 && row % 30 === 1));

    /** What subtracting each set of weighted sums from the plain ones gives for the column `a` of the rows left out. */
    async function estimates(table, leftOut = []) {
      const { sums } = await sumsOpened(WAYS.horizontal(table).data, [{ op: "regress" }]);
      const size = Object.keys(table).length;
      const rest = table.a.filter((_, row) => !leftOut.includes(row));
      const restSum = rest.reduce((sum, value) => sum + value);
      return sums
        .filter(({ totals }) => totals.length === size && totals[0] > rows / 10 && totals[0] < rest.length)
        .map(({ totals: [weight, sum] }) => (restSum - sum) / (rest.length - weight));
    }

    test.each([
      ["extreme values in one row of two columns", { ...withValue(1e12), d: plain.d.with(far, 1e12) }, []],
      [
        "a far value beside separation",
        { ...withValue(plain.y[far] === 1 ? 130 : -130), d: separating },
        [...separating.keys()].filter((row) => separating[row] === 1),
      ],
    ])("%s", async (_, table, leftOut) => {
      const found = await estimates(table, leftOut);
      expect(found.length).toBeGreaterThan(0);
      for (const estimate of found) expect(Math.abs(estimate - plain.a[far])).toBeGreaterThan(0.01);
    });

    test("with collinear columns and no extreme value, the sums are the plain ones again", async () => {
      const table = { ...withValue(130), d: plain.a.map((value) => 1 - value) };
      const sums = [];
      await expect(sumsOpened(WAYS.horizontal(table).data, [{ op: "regress" }], sums)).rejects.toMatchObject({
        code: "collinear",
      });
      expect(sums.find(({ disclosure }) => disclosure === "bulk").totals).toEqual(
        [rows, ...[..."abcd"].map((name) => table[name].reduce((sum, value) => sum + value))].map((sum) =>
          expect.closeTo(sum, 9),
        ),
      );
    });
  });

  test("the vectors of a span are fresh combinations in every job", async () => {
    const firstVector = async () => {
      const { received } = await fit("vertical", withSpikes(ROWS, SENTINEL));
      const [bytes] = tagged(received.bank, "aggregate/part");
      const read = (row) =>
        Number(bytes.readBigInt64LE(16 * row + 8)) + Number(bytes.readBigUInt64LE(16 * row)) / 2 ** 64;
      return times(ROWS, read).slice(3);
    };
    const [[, correlation]] = pooledCorrelations([await firstVector(), await firstVector()]);
    expect(Math.abs(correlation)).toBeLessThan(1 - 1e-12);
  });

  test("a linear fit that the descent can manage opens no span", async () => {
    const table = withSpikes(ROWS, [{ column: "c", size: 1e12, labels: "unrelated" }], { family: "linear" });
    const run = await expectMaximum("vertical", { ...table, y: table.y.with(50, 1e8) }, { family: "linear" });
    expect(opened(run, "telco")).toEqual(["column-count", "conditioning", "scores", "progress", "offsets"]);
  });

  test("a horizontal fit opens the shrunk covariances only for columns that look collinear", async () => {
    const ids = async (spikes) => opened(await fit("horizontal", withSpikes(ROWS, spikes)), "north");
    expect(await ids(SENTINEL)).toEqual(["covariances", "class-sizes", "gradients"]);
    expect(await ids(TANGLED)).toEqual(["covariances", "bulk", "class-sizes", "gradients"]);
  });
});
