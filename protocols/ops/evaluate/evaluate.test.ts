import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../test/support/fast.ts";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { pooledSplits, times } from "../../../test/support/pooled.ts";
import { borrowers, byColumns, logistic } from "../../../test/support/regression.ts";
import { largestGap, mix } from "../../../test/support/statistics.ts";

const LENDERS = ["north", "east", "south"];
const byRows = (table) => splitRows(table, LENDERS, (row) => row % 3);
const count = (list, holds) => list.filter(holds).length;
const mean = (list) => list.reduce((a, b) => a + b) / list.length;

function scoresOf({ resultOf }, parties, table) {
  const fits = parties.map((party) => resultOf(party, "regress"));
  return mix(
    ...fits.flatMap(({ variables }) => variables.map(({ name, weight }) => [weight, table[name]])),
  ).map((score) => score + fits[0].intercept);
}

function pooledRanking(scores, y) {
  const [bad, good] = [1, 0].map((label) => scores.filter((_, row) => y[row] === label));
  const auc = mean(bad.map((one) => mean(good.map((other) => (one > other ? 1 : one === other ? 0.5 : 0)))));
  const ks = Math.max(
    ...scores.map((cut) =>
      Math.abs(
        count(bad, (score) => score <= cut) / bad.length - count(good, (score) => score <= cut) / good.length,
      ),
    ),
  );
  return { auc, ks, bad, good };
}

/** Few distinct scores, so that many tie. */
const coarse = (table) => ({
  ...table,
  income: table.income.map((value) => Math.round(value / 1e4)),
  ratio: table.ratio.map(Math.sign),
  usage: table.usage.map(Math.sign),
});

test("horizontally, AUC and KS are within their stated errors, and those within 0.001 and 0.005", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 200, max: 2_500 }),
      fc.boolean(),
      fc.constantFrom(-3, 0),
      async (rows, tied, intercept) => {
        const table = (tied ? coarse : (same) => same)(borrowers(rows, { key: rows, intercept }));
        const run = await federate("horizontal", byRows(table), [{ op: "regress" }, { op: "evaluate" }]);
        const [found, { auc, ks }] = [
          run.resultOf("east"),
          pooledRanking(scoresOf(run, ["east"], table), table.y),
        ];
        expect(Math.abs(found.auc - auc)).toBeLessThanOrEqual(found.auc_error + 1e-12);
        expect(Math.abs(found.ks - ks)).toBeLessThanOrEqual(found.ks_error + 1e-12);
        expect(found.auc_error <= 0.001 && found.ks_error <= 0.005).toBe(true);
      },
    ),
    { numRuns: sweep(5) },
  );
});

test.each([
  ["vertical", byColumns, ["bank", "telco"]],
  ["horizontal", byRows, ["north"]],
])("%s: the tables and the figures at a threshold are the pooled ones", async (partition, share, parties) => {
  const table = borrowers(700);
  const run = await federate(
    partition,
    share(table),
    [
      { op: "regress", epochs: 4 },
      { op: "evaluate", bins: 5, threshold: 0.4 },
    ],
    { coordinator: "helper" },
  );
  const [found, scores] = [run.resultOf(parties[0]), scoresOf(run, parties, table)];
  const { auc, ks, bad, good } = pooledRanking(scores, table.y);
  const [hits, alarms] = [bad, good].map((list) => count(list, (score) => logistic(score) > 0.4));
  expect(found).toMatchObject({
    rows: 700,
    positives: bad.length,
    recall: hits / bad.length,
    precision: hits / (hits + alarms),
  });
  expect(found.f1).toBeCloseTo(2 / (1 / found.recall + 1 / found.precision), 12);
  expect(found.prediction_vs_actual.mean_prediction).toBeCloseTo(mean(scores.map(logistic)), 10);

  const probabilities = scores.map(logistic);
  const [least, most] = [Math.min(...probabilities), Math.max(...probabilities)];
  for (const [bands, splits] of [
    [found.equal_frequency, pooledSplits(probabilities, 5)],
    [found.equal_range, times(4, (at) => least + ((most - least) * (at + 1)) / 5)],
  ]) {
    const expected = times(5, (band) => {
      const rows = [...scores.keys()].filter(
        (row) => count(splits, (split) => split < probabilities[row]) === band,
      );
      return [
        splits[band] ?? 1,
        rows.length,
        count(rows, (row) => table.y[row] === 1),
        mean(rows.map((row) => probabilities[row])),
      ];
    });
    expect(
      largestGap(
        bands
          .toReversed()
          .map(({ to, rows, positives, mean_prediction }) => [to, rows, positives, mean_prediction]),
        expected,
      ),
    ).toBeLessThan(1e-9);
  }
  for (const { at_most, false_positive_rate } of found.false_positive_rates)
    expect(false_positive_rate).toBeLessThanOrEqual(at_most);
  if (partition === "horizontal") return;

  expect(found).toMatchObject({
    auc: expect.closeTo(auc, 12),
    ks: expect.closeTo(ks, 12),
    auc_error: 0,
    ks_error: 0,
  });
  const cut = good.toSorted((a, b) => b - a)[Math.floor(0.1 * good.length)];
  expect(found.false_positive_rates[4]).toMatchObject({
    at_most: 0.1,
    recall: count(bad, (score) => score > cut) / bad.length,
  });
  expect(run.resultOf("telco")).toEqual({ sample: null });
});

test("a linear model's measures are the pooled ones", async () => {
  const table = borrowers(500, { family: "linear" });
  const run = await federate("horizontal", byRows(table), [
    { op: "regress", family: "linear" },
    { op: "evaluate", bins: 4 },
  ]);
  const errors = scoresOf(run, ["north"], table).map((score, row) => table.y[row] - score);
  const [mse, average] = [mean(errors.map((error) => error ** 2)), mean(table.y)];
  const expected = {
    r2: 1 - mse / mean(table.y.map((y) => (y - average) ** 2)),
    mae: mean(errors.map(Math.abs)),
    mape: mean(errors.map((error, row) => Math.abs(error / table.y[row]))),
    sse: 500 * mse,
    mse,
    rmse: Math.sqrt(mse),
    mean_actual: average,
    mean_prediction: average,
  };
  const found = run.resultOf("south");
  for (const [field, value] of Object.entries(expected))
    expect(found[field] / value, field).toBeCloseTo(1, 9);
  const [least, most] = [Math.min(...errors), Math.max(...errors)];
  expect(found.residual_histogram.counts).toEqual(
    times(4, (bin) =>
      count(errors, (error) => Math.min(3, Math.floor((4 * (error - least)) / (most - least))) === bin),
    ),
  );
});

const withIds = (table, prefix) => ({ ...table, id: table.y.map((_, row) => `${prefix}${row}`) });

test("split holds out the same customers in any partition, and evaluate scores just those", async () => {
  const table = withIds(borrowers(900), "c");
  const steps = [{ op: "split" }, { op: "scale" }, { op: "regress" }, { op: "evaluate", sample: "test" }];
  const [rows, columns] = [
    await federate("horizontal", byRows(table), steps),
    await federate("vertical", byColumns(table), steps, { coordinator: "helper" }),
  ];
  const heldOut = ({ outcomes }, parties) =>
    parties.flatMap((party) => outcomes[party].samples.get("test").ids).sort();
  const ids = heldOut(columns, ["bank"]);
  expect([heldOut(columns, ["telco"]), heldOut(rows, LENDERS)]).toEqual([ids, ids]);
  expect(Math.abs(ids.length - 270)).toBeLessThan(55);
  expect(columns.outcomes.bank.table.ids.filter((id) => ids.includes(id))).toEqual([]);
  expect(columns.resultOf("bank")).toMatchObject({
    sample: "test",
    rows: ids.length,
    auc: expect.closeTo(rows.resultOf("east").auc, 4),
  });
});

test("a sample of the parties' own is aligned first", async () => {
  const [table, recent] = [withIds(borrowers(300), "c"), withIds(borrowers(200, { key: "recent" }), "r")];
  const { bank, telco } = byColumns(recent);
  const lastOnes = Object.fromEntries(
    Object.entries(telco).map(([name, cells]) => [name, cells.slice(50).toReversed()]),
  );
  const samples = { bank: { recent: bank }, telco: { recent: lastOnes } };
  const run = await federate(
    "vertical",
    byColumns(table),
    [{ op: "align" }, { op: "regress", epochs: 2 }, { op: "evaluate", sample: "recent" }],
    { samples, coordinator: "helper" },
  );
  const { auc } = pooledRanking(scoresOf(run, ["bank", "telco"], recent).slice(50), recent.y.slice(50));
  expect(run.resultOf("bank")).toMatchObject({ rows: 150, auc: expect.closeTo(auc, 12) });
});
