import { expect, test, vi } from "vitest";
import { FAST } from "../../../test/support/fast.ts";
import { cellsIn, federate, splitRows } from "../../../test/support/federation.ts";
import { noise, times } from "../../../test/support/pooled.ts";
import { explainPlan, everyStep, planJob } from "../../index.ts";

const ROWS = 900;
const [id, x, z] = [times(ROWS, String), ...["x", "z"].map((name) => times(ROWS, (row) => noise(name, row)))];
const y = times(ROWS, (row) =>
  Number(noise("y", row) < 0.5 + 0.35 * Math.sin(12 * x[row]) + 0.2 * (z[row] - 0.5)),
);
const ALL = { only: { id, y, x, z } };
const chain = (woe, regress) => [{ op: "split" }, { op: "woe", ...woe }, { op: "regress", ...regress }];
const SPACE = { woe: { bins: [2, 3, 8] }, regress: { l2: [0, 300] } };

test("each trial scores what a job with its settings does, and the best becomes the job's", async () => {
  const tuned = await federate("horizontal", ALL, [
    ...chain(),
    { op: "tune", space: SPACE },
    { op: "scorecard" },
  ]);
  const { history, best } = tuned.resultOf("only", "tune");
  expect(history).toHaveLength(6);
  const alone = ({ woe, regress }) =>
    federate("horizontal", ALL, [
      ...chain(woe, regress),
      { op: "scorecard" },
      { op: "evaluate", sample: "test" },
    ]);
  for (const { settings, score } of history) expect(score).toBe((await alone(settings)).resultOf("only").auc);
  expect([best.score, best.settings.woe]).toEqual([
    Math.max(...history.map(({ score }) => score)),
    { bins: 8 },
  ]);
  const plain = await alone(best.settings);
  for (const step of ["woe", "regress", "scorecard"])
    expect(tuned.resultOf("only", step)).toEqual(plain.resultOf("only", step));
  expect(tuned.outcomes.only.fitted).toEqual(plain.outcomes.only.fitted);
  expect(cellsIn(tuned.outcomes.only.table)).toEqual(cellsIn(plain.outcomes.only.table));
});

test("vertical trials reuse the alignment and the fine counts, and each is charged", async () => {
  const [table, dev] = [0, 1].map(
    (side) =>
      splitRows({ id, y, x, z }, ["first", "second"], (row) => Number(row >= 600))[side ? "second" : "first"],
  );
  const apart = ({ id, y, x, z }) => ({ bank: { id, y, z }, telco: { id, x } });
  const samples = { bank: { dev: apart(dev).bank }, telco: { dev: apart(dev).telco } };
  const safeguards = new Proxy(
    { chargeLabels: vi.fn(), ofSample: () => safeguards },
    { get: (own, name) => own[name] ?? (() => {}) },
  );
  const tune = { op: "tune", sample: "dev", space: { woe: { bins: [2, 3, 5] } } };
  const steps = [
    { op: "align" },
    { op: "woe", method: "tree", init_bins: 20, bins: 7 },
    { op: "regress", check_collinearity: false, epochs: 2 },
    tune,
  ];
  const { resultOf, received, outcomes } = await federate("vertical", apart(table), steps, {
    samples,
    safeguards,
  });
  const count = (party, tag) => received[party].filter((message) => message.tag === tag).length;
  expect([count("bank", "label-counts/layout"), count("telco", "woe/values")]).toEqual([1, 4]);
  const once = await federate("vertical", apart(table), [steps[0]]);
  const aligning = (log) => log.filter(({ tag }) => tag.startsWith("intersect/")).length;
  expect(aligning(received.bank)).toBe(2 * aligning(once.received.bank));
  const charged = safeguards.chargeLabels.mock.calls.flatMap(([{ figures, rareRows }]) =>
    rareRows && figures > 1 ? figures : [],
  );
  expect(charged.sort()).toEqual([2, 3, 5, 7]);

  expect(resultOf("telco").best).toEqual({ ...resultOf("bank").best, score: undefined });
  expect(resultOf("telco").history.some((run) => "score" in run)).toBe(false);
  expect(resultOf("telco", "woe").variables[0].woes).toHaveLength(resultOf("bank").best.settings.woe.bins);
  expect(outcomes.bank.records.at(-1).revealed.map((each) => each.id)).toEqual(
    expect.arrayContaining(["woe.woe-values", "regress.gradients", "trials"]),
  );
});

test("hyperband cuts weak fits short, and all parties keep a whole one", async () => {
  const tune = {
    op: "tune",
    scheduler: "hyperband",
    search: "random",
    space: { woe: { bins: { min: 2, max: 9 } } },
  };
  const parties = FAST ? ["a", "b"] : ["a", "b", "c"];
  const { resultOf, warnings } = await federate(
    "horizontal",
    splitRows(ALL.only, parties, (row) => row % parties.length),
    [...chain(), tune],
  );
  const { history, best } = resultOf("b");
  expect(resultOf("a")).toEqual(resultOf("b"));
  expect(history.filter(({ epochs }) => epochs === 1)).toHaveLength(8);
  expect(history.filter(({ epochs }) => !epochs).length).toBeLessThan(6);
  expect([best.epochs, warnings]).toEqual([undefined, []]);
});

const planOf = (steps, rest) =>
  planJob({
    version: 1,
    partition: "horizontal",
    parties: { a: { id: "id", label: "y" }, b: { id: "id", label: "y" } },
    steps,
    ...rest,
  });

test("explain and a policy see every setting, and the budget every trial", async () => {
  const plan = planOf([
    ...chain(),
    { op: "tune", space: { woe: { bins: { min: 3, max: 12 }, min_class_rows: [0, 5] } } },
  ]);
  expect(plan.steps.at(-1).disclosures.find((each) => each.id === "woe.probe-ranks")).toMatchObject({
    what: expect.stringMatching(/^up to 20 times.* 2 to 11 splits/),
    two_party_sum: true,
  });
  expect(everyStep(plan).some(({ options }) => options.min_class_rows === 0)).toBe(true);
  expect(planJob(JSON.parse(plan.text)).text).toBe(plan.text);

  const [dp, bounds] = [
    { epsilon: 2, delta: 1e-7 },
    { x: [0, 1], z: [0, 1] },
  ];
  const steps = [...chain({ dp }), { op: "tune", trials: 3, space: { woe: { bins: [2, 3, 4] } } }];
  expect(explainPlan(planOf(steps, { bounds })).privacy_cost[0].epsilon).toBe(8);
  const chargePrivacy = vi.fn();
  const safeguards = new Proxy(
    { chargePrivacy, ofSample: () => safeguards },
    { get: (own, name) => own[name] ?? (() => {}) },
  );
  await federate(
    "horizontal",
    splitRows(ALL.only, ["a", "b"], (row) => row % 2),
    steps,
    { bounds, safeguards },
  );
  expect(chargePrivacy.mock.calls).toEqual(times(2 * 4, () => [dp]));
});

test.each([
  [{ space: { wo: { bins: [2] } } }, /varies "wo", which is no earlier step/],
  [{ space: { woe: { binz: [2] } } }, /Did you mean "bins"/],
  [{ space: { woe: { bins: [1, 2] } } }, /would try {"bins":1}/],
  [{ space: { woe: { apply: [false] } } }, /cannot vary apply/],
  [{ space: { split: { share: [0.1] } } }, /would repeat split/],
  [
    { space: { woe: { bins: { min: 2, max: 99 }, min_class_rows: { min: 0, max: 99 } } } },
    /over 2000 settings/,
  ],
  [{ space: { regress: { l2: { min: 0, max: 9, log: true } } } }, /over 0 with log/],
  [{ space: SPACE, metric: "rmse" }, /cannot judge a logistic model by rmse/],
  [{ space: {} }, /give 1 to 12 options/],
])("refuses %j", (options, message) =>
  expect(() => planOf([...chain(), { op: "tune", ...options }])).toThrow(message),
);

test("p-values are refused if any trial is penalised", () =>
  expect(() => planOf([...chain(), { op: "tune", space: SPACE }, { op: "pvalues" }])).toThrow(
    /needs a model at the maximum likelihood/,
  ));

test("a trial that fails is named with its settings", async () => {
  const steps = [{ op: "split" }, { op: "regress", l2: 1 }, { op: "tune", space: { regress: { l2: [0] } } }];
  await expect(federate("horizontal", { only: { y, x, twin: x } }, steps)).rejects.toThrow(
    /in trial 1, with {"regress":{"l2":0}}: .*collinear/,
  );
});
