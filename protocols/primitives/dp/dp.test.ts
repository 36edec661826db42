import { Ledger, rowRange, textColumn } from "@fedprep/core";
import * as privacy from "@fedprep/privacy";
import { account, gaussianSumSlack, zcdpEpsilon } from "@fedprep/privacy";
import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { inlineWorkers } from "../../../test/support/mesh.ts";
import { pooledSplits, pooledWoe, times } from "../../../test/support/pooled.ts";
import { borrowers, byColumns, distance, pooledFit } from "../../../test/support/regression.ts";
import { largestGap, pooledSummary } from "../../../test/support/statistics.ts";
import { createContext } from "../../engine/create-context.ts";
import { explainPlan } from "../../engine/explain.ts";
import { planJob } from "../../ops/registry.ts";
import { UNIT } from "./noise.ts";

const real = { ...privacy };
const discreteGaussian = vi.spyOn(privacy, "discreteGaussian");
const poissonSample = vi.spyOn(privacy, "poissonSample");
afterAll(() => vi.restoreAllMocks());
beforeEach(() => [discreteGaussian, poissonSample].forEach((mock) => mock.mockReset()));

const LENDERS = ["north", "east", "south"];
const BOUNDS = { income: [0, 100_000], ratio: [-0.01, 0.01], usage: [-10, 10], flag: [0, 1] };
const WITH_TEXT = { ...BOUNDS, plan: ["prepaid", "contract", "never used"] };
const withPlan = (table) => ({
  ...table,
  plan: table.flag.map((flag, row) => (row % 10 === 0 ? "unlisted" : flag ? "prepaid" : "contract")),
});
const byRows = (table) => splitRows(table, LENDERS, (row) => row % 3);
const DP = { epsilon: 1, delta: 1e-6 };

/**
 * A step at the first of three parties, with no network. It notes what the step would send, and `answer`
 * gives each sum.
 */
function alone(
  step,
  { y, ...features },
  { sample = features, answer = (own) => own, bounds = WITH_TEXT } = {},
) {
  const parties = Object.fromEntries(LENDERS.map((name) => [name, { label: "y" }]));
  const { steps } = planJob({ version: 1, partition: "horizontal", parties, bounds, steps: [step] });
  const tableOf = (columns) => ({
    sourceRows: rowRange(Object.values(columns)[0].length),
    label: textColumn("y", y.map(String)),
    columns: Object.entries(columns).map(([name, cells]) =>
      name === "plan"
        ? textColumn(name, cells)
        : { type: "numeric", name, values: Float64Array.from(cells, (cell) => cell ?? NaN) },
    ),
  });
  const table = tableOf(features);
  const forbidden = () => expect.fail("something was sent without noise");
  const session = { me: "north", send: forbidden, receive: forbidden, nextPairSecret: forbidden };
  const columns = table.columns.filter(({ type }) => steps[0].reads.features.types.includes(type));
  const context = createContext(
    { session, workers: inlineWorkers() },
    { ledger: new Ledger("north", [], () => {}), onEvent: () => {} },
    {
      step: steps[0],
      data: { table, columns, features: columns, samples: new Map([["recent", tableOf(sample)]]) },
      history: { fitted: [] },
    },
  );
  context.node.pause = async () => {};
  return async () => {
    const sent = [];
    context.devices.sumReals = async (_, own) => answer(own, sent.push(own) - 1);
    return { sent, ...(await steps[0].op.run(context, steps[0].options)) };
  };
}

const extreme = { y: 1, income: 1e12, ratio: -Infinity, usage: 10, flag: 1, plan: "prepaid" };
const plus = (table, row) =>
  Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, [...cells, row[name]]]));

/**
 * Runs a step on a table and then on its neighbour, with the same answers, and gives each release's
 * squared distance over its variance.
 */
async function releases(step, table, neighbour, bounds) {
  discreteGaussian.mockImplementation((_, count) => times(count, () => 0n));
  const { sent } = await alone(step, table, { bounds })();
  const variances = discreteGaussian.mock.calls.map(([variance]) => variance / UNIT ** 2);
  const other = await alone(step, neighbour.table ?? table, {
    sample: neighbour.sample ?? table,
    answer: (_, round) => sent[round],
    bounds,
  })();
  expect([variances.length, other.sent.length]).toEqual([sent.length, sent.length]);
  return sent.map(
    (own, round) =>
      own.reduce((sum, value, at) => sum + (value - other.sent[round][at]) ** 2, 0) / variances[round],
  );
}

test.each([
  [{ op: "bin" }, "table"],
  [{ op: "woe" }, "table"],
  [{ op: "woe", method: "chimerge", init_bins: 30 }, "table"],
  [{ op: "describe" }, "table"],
  [{ op: "psi", sample: "recent" }, "table"],
  [{ op: "psi", sample: "recent" }, "sample"],
])(
  "%j: all that it sends is noised, and one more row in the %s costs no more than it claims",
  async (step, where) => {
    const table = withPlan(borrowers(400));
    const costs = [];
    for (const row of [
      extreme,
      Object.fromEntries(Object.entries(table).map(([name, cells]) => [name, cells[7]])),
      { ...extreme, y: 0, income: null, plan: null },
    ]) {
      discreteGaussian.mockClear();
      const rho =
        (await releases({ ...step, dp: DP }, table, { [where]: plus(table, row) })).reduce((a, b) => a + b) /
        2;
      costs.push(zcdpEpsilon(rho, DP.delta));
    }
    expect(Math.max(...costs)).toBeLessThanOrEqual(DP.epsilon);
    // Nor is most of the guarantee wasted.
    expect(Math.max(...costs)).toBeGreaterThan(0.8 * DP.epsilon);
  },
);

test.each(["logistic", "linear"])(
  "%s DP-SGD: by the accountant, its samples and its noise keep to the guarantee",
  async (family) => {
    const [table, bounds] = [borrowers(300, { family }), { ...BOUNDS, y: [-6e4, 6e4] }];
    // The worst case, in which the extra row is in every sample.
    poissonSample.mockImplementation((rows) => rowRange(rows));
    const step = { op: "regress", family, epochs: 3, dp: DP };
    const [scaling, ...steps] = await releases(
      step,
      table,
      { table: plus(table, { ...extreme, y: family === "linear" ? -1e9 : 1 }) },
      bounds,
    );
    expect(new Set(poissonSample.mock.calls.map(([, rate]) => rate))).toEqual(new Set([0.1]));
    const mechanisms = [
      { type: "gaussian", noise: 1 / Math.sqrt(Math.max(...steps)), sampleRate: 0.1, steps: steps.length },
    ];
    const spent =
      zcdpEpsilon(scaling / 2, 0.2 * DP.delta) + account({ mechanisms, delta: 0.8 * DP.delta }).epsilon;
    expect([steps.length, spent <= DP.epsilon, spent > 0.3 * DP.epsilon]).toEqual([30, true, true]);
  },
);

test("on neighbouring tables the results stay within the claimed epsilon, and with half the noise they do not", async () => {
  const [dp, RUNS] = [{ epsilon: 1, delta: 0.05 }, 2_000];
  const table = { y: times(200, (row) => row % 2), plan: times(200, () => "prepaid") };
  const step = { op: "woe", min_class_rows: 0, dp };
  const results = async (rows) => {
    const run = alone(step, rows, { bounds: { plan: ["prepaid"] } });
    const found = [];
    while (found.length < RUNS) found.push((await run()).sent[0][0]);
    return found;
  };
  /** P(E) - e^ε·P'(E) for the events that the positive count is high. It must not exceed δ. */
  const excess = async () => {
    const [without, within] = [await results(table), await results(plus(table, extreme))];
    const share = (found, cut) => found.filter((count) => count > cut).length / RUNS;
    return Math.max(
      ...[101, 101.5, 102].map((cut) => share(within, cut) - Math.exp(dp.epsilon) * share(without, cut)),
    );
  };
  // The true figure is about 0.02, and the estimate's standard error 0.018.
  const ALLOWED = dp.delta + 0.07;
  expect(await excess()).toBeLessThan(ALLOWED);
  discreteGaussian.mockImplementation((variance, count) => real.discreteGaussian(variance / 4, count));
  expect(await excess()).toBeGreaterThan(ALLOWED);
});

test("each party's noise is sized for the parties that may collude, and adds up with no slack", async () => {
  const varianceWith = async (more) => {
    await alone({ op: "describe", dp: { ...DP, ...more } }, borrowers(10))();
    return discreteGaussian.mock.lastCall[0];
  };
  const all = await varianceWith({});
  expect([
    all / (await varianceWith({ colluding: 2 })),
    all / (await varianceWith({ colluding: 1 })),
  ]).toEqual([1, expect.closeTo(2, 9)]);
  expect(gaussianSumSlack(100, 16, 1e9)).toBe(0);
});

test("with a loose guarantee every op comes close to the pooled answer, and shows nothing else", async () => {
  const [table, recent] = [withPlan(borrowers(9_000)), withPlan(borrowers(3_000, { key: "recent" }))];
  const dp = { epsilon: 300, delta: 1e-6 };
  const samples = Object.fromEntries(
    Object.entries(byRows({ ...recent, income: recent.income.map((value) => value + 5_000) })).map(
      ([party, rows]) => [party, { recent: rows }],
    ),
  );
  const steps = [
    { op: "bin", apply: false },
    { op: "describe" },
    { op: "psi", sample: "recent" },
    { op: "regress" },
    { op: "woe" },
    { op: "regress", name: "on-woes" },
  ];
  const { resultOf, outcomes, warnings } = await federate(
    "horizontal",
    byRows({ ...table, secret: table.y }),
    steps.map((step) => ({ ...step, dp })),
    { bounds: WITH_TEXT, samples },
  );
  expect(warnings).toContain('steps with dp leave out the features that have no bounds: "secret"');
  const [binned, described, drift, woes] = ["bin", "describe", "psi", "woe"].map(
    (step) => resultOf("east", step).variables,
  );

  expect(largestGap(binned[0].split_points, pooledSplits(table.income, 10))).toBeLessThan(150);
  expect(binned[3].total_counts.map((rows) => Math.round(rows / 100))).toEqual(
    [0, 1].map((flag) => expect.closeTo(table.flag.filter((each) => each === flag).length / 100, -0.5)),
  );
  const { mean, std, q2 } = pooledSummary(table.income);
  expect(largestGap([described[0].mean, described[0].std, described[0].q2], [mean, std, q2])).toBeLessThan(
    150,
  );
  expect(described[0]).toMatchObject({ min: null, max: null, reason: "dp" });
  expect(described[4]).toMatchObject({
    categories: ["contract", "never used", "prepaid"],
    count_na: expect.closeTo(900, -1.5),
  });
  expect([drift[0].psi, drift[2].psi]).toEqual([expect.closeTo(0.25, 0.8), expect.closeTo(0, 1.5)]);
  expect({ iv: resultOf("east", "woe").ranking.find(({ name }) => name === "flag").iv }).toEqual({
    iv: expect.closeTo(0.1, 0.9),
  });
  expect(woes[0].woes.at(-1) - woes[0].woes[0]).toBeGreaterThan(1.5);
  expect(distance([resultOf("east", "regress")], pooledFit(borrowers(9_000)))).toBeLessThan(2);
  expect(resultOf("north")).toMatchObject({
    dp,
    variables: times(5, () => ({ weight: expect.any(Number) })),
  });
  expect(resultOf("north")).toEqual(resultOf("south"));
  expect(outcomes.east.records.slice(1).map(({ revealed }) => revealed)).toMatchObject(
    times(6, () => [{ id: "noisy-sums", dp }]),
  );
});

test("with a tight guarantee, or a party with no rows, every figure is still a number or null", async () => {
  const dp = { epsilon: 0.001, delta: 1e-30 };
  const steps = [
    { op: "describe", dp },
    { op: "bin", apply: false, dp },
    { op: "woe", dp },
    { op: "regress", epochs: 1, dp },
  ];
  const { outcomes } = await federate(
    "horizontal",
    splitRows(borrowers(20), LENDERS, (row) => row % 2),
    steps,
    { bounds: BOUNDS },
  );
  const { results, fitted } = outcomes.south;
  JSON.stringify(
    [results, fitted],
    (key, value) => (typeof value === "number" && expect(Number.isFinite(value), key).toBe(true), value),
  );
  expect(results).toHaveLength(4);
});

test("vertical woe: one draw of noise covers all the peers' columns, and only the label holder pays", async () => {
  const table = borrowers(2_000);
  const data = { ...byColumns(table), bureau: { other: table.ratio } };
  const charges = [];
  const safeguards = {
    checkRows: () => {},
    chargeLabels: ({ figures }) => charges.push(figures),
    chargePrivacy: (cost) => charges.push(cost),
  };
  const run = (dp) => federate("vertical", data, [{ op: "woe", bins: 4, dp }], { safeguards });
  const noisy = await run(DP);
  expect(charges).toEqual([DP]);
  const [[variance, count]] = discreteGaussian.mock.calls;
  expect([discreteGaussian.mock.calls.length, count]).toEqual([1, 5 + 3 + 5]);
  expect(zcdpEpsilon(3 / (2 * (variance / UNIT ** 2)), DP.delta)).toBeCloseTo(DP.epsilon, 6);
  const exact = pooledWoe(table.usage, table.y, 4).variable;
  expect(noisy.resultOf("telco").variables[0]).not.toMatchObject(exact);
  expect(noisy.resultOf("telco").variables[0].woes.at(-1)).toBeGreaterThan(0.3);
  discreteGaussian.mockImplementation((_, length) => times(length, () => 0n));
  expect((await run(DP)).resultOf("telco").variables[0]).toMatchObject(exact);
});

test("vertical woe does not fail by whether the aligned rows hold both classes", async () => {
  const id = times(40, String);
  const data = {
    bank: { id, y: id.map((_, row) => Number(row >= 30)), own: id.map(Number) },
    telco: { id: id.slice(0, 30), x: times(30, (row) => row) },
  };
  const run = (bank) =>
    federate("vertical", { ...data, bank }, [{ op: "align" }, { op: "woe", dp: DP }], {
      coordinator: "helper",
    });
  const { resultOf } = await run(data.bank);
  expect(["bank", "telco"].flatMap((party) => resultOf(party).variables[0].woes).every(Number.isFinite)).toBe(
    true,
  );
  await expect(run({ ...data.bank, y: data.bank.y.with(35, null) })).rejects.toMatchObject({
    code: "bad-label",
    step: "setup",
  });
});

const jobOf = (steps, more) => ({
  version: 1,
  partition: "horizontal",
  parties: { a: { label: "y" }, b: { label: "y" } },
  bounds: BOUNDS,
  steps,
  ...more,
});

test("explain adds up the cost for each table and sample", () => {
  const { privacy_cost, steps } = explainPlan(
    planJob(
      jobOf([
        { op: "bin", dp: DP },
        { op: "psi", sample: "recent", dp: { epsilon: 0.5, delta: 1e-6 } },
      ]),
    ),
  );
  expect(privacy_cost.slice(0, 2)).toEqual([
    { party: "a", epsilon: 1.5, delta: 2e-6 },
    { party: "a", sample: "recent", epsilon: 0.5, delta: 1e-6 },
  ]);
  expect(steps[1].disclosures[0]).not.toHaveProperty("two_party_sum");
});

test.each([
  ["(pearson) cannot honour dp", [{ op: "pearson", dp: DP }]],
  ["cannot honour dp in a vertical job", [{ op: "bin", dp: DP }], { partition: "vertical" }],
  ["cannot honour dp with solver: newton", [{ op: "regress", solver: "newton", dp: DP }]],
  ["needs bounds for its columns", [{ op: "bin", dp: DP }], { bounds: undefined }],
  ['needs bounds for "age"', [{ op: "bin", columns: ["age"], dp: DP }]],
  ["needs one range for every party's label", [{ op: "regress", family: "linear", dp: DP }]],
  ["has every party colluding", [{ op: "bin", dp: { ...DP, colluding: 2 } }]],
  ["after split without ids", [{ op: "split" }, { op: "bin", dp: DP }]],
  ["no step uses them", [{ op: "bin" }]],
  ["with low below high", [{ op: "bin", dp: DP }], { bounds: { age: [5, 5] } }],
  ["at the maximum likelihood", [{ op: "regress", dp: DP }, { op: "pvalues" }]],
])("refused: %s", (fault, steps, more) => expect(() => planJob(jobOf(steps, more))).toThrow(fault));
