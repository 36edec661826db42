import { normalTails, studentTails } from "@fedprep/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FAST } from "../../../test/support/fast.ts";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { times } from "../../../test/support/pooled.ts";
import { SPECTOR, borrowers, byColumns, pooledFit } from "../../../test/support/regression.ts";
import { largestGap } from "../../../test/support/statistics.ts";
import { planJob } from "../registry.ts";

test("tail probabilities match printed tables and closed forms", () => {
  const table = [
    [1.959963984540054, 0.05],
    [1, 0.3173105078629141],
    [5, 5.733031437583878e-7],
    [-10, 1.523970604832105e-23],
    [0, 1],
  ];
  for (const [z, tails] of table) expect(normalTails(z) / tails).toBeCloseTo(1, 11);
  for (const [t, freedom] of [
    [2.228138851986, 10],
    [2.042272456301, 30],
  ])
    expect(studentTails(t, freedom)).toBeCloseTo(0.05, 10);
  expect([normalTails(Infinity), studentTails(Infinity, 3), studentTails(0, 3)]).toEqual([0, 0, 1]);
  fc.assert(
    fc.property(fc.double({ min: 1e-3, max: 30, noNaN: true }), (t) => {
      expect(studentTails(t, 1) / ((2 / Math.PI) * Math.atan(1 / t))).toBeCloseTo(1, 10);
      expect(studentTails(-t, 2)).toBeCloseTo(1 - t / Math.sqrt(2 + t * t), 12);
      expect(studentTails(t, 16_000_000)).toBeCloseTo(normalTails(t), 6);
    }),
  );
});

const threeWays = ({ y, income, ratio, usage, flag }) => ({
  bank: { y, income },
  telco: { ratio, usage, idle: y.map(() => 1) },
  bureau: { flag },
});

test.each([
  ["horizontal", "logistic", (table) => splitRows(table, ["north", "east", "south"], (row) => row % 3)],
  ["horizontal", "linear", (table) => splitRows(table, ["north", "east", "south"], (row) => row % 3)],
  ["vertical", "logistic", threeWays],
  ["vertical", "linear", byColumns],
])("%s, %s: standard errors are the pooled ones", async (partition, family, share) => {
  const rows = FAST ? 100 : 400;
  const table = borrowers(rows, { family });
  const data = share(table);
  const { resultOf } = await federate(partition, data, [{ op: "regress", family }, { op: "pvalues" }], {
    coordinator: "helper",
  });
  const results = Object.keys(data)
    .slice(0, partition === "vertical" ? undefined : 1)
    .map((party) => resultOf(party));
  const tests = results
    .flatMap(({ variables, intercept = [] }) => [variables, intercept].flat())
    .filter(({ reason }) => reason !== "constant");
  const { weights, errors } = pooledFit(table, { family });
  expect(
    largestGap(
      tests.map(({ std_err }, at) => std_err / errors[at]),
      times(partition === "vertical" ? 4 : 5, () => 1),
    ),
  ).toBeLessThan(1e-5);
  const tails = (statistic) =>
    family === "linear" ? studentTails(statistic, rows - 5) : normalTails(statistic);
  expect(
    largestGap(
      tests.map(({ p_value }) => p_value),
      tests.map((_, at) => tails(weights[at] / errors[at])),
    ),
  ).toBeLessThan(1e-4);
  if (partition === "vertical")
    expect(results[1].variables.map(({ name }) => name)).toEqual(Object.keys(data.telco));
});

test("Spector and Mazzeo's published standard errors and p-values come out", async () => {
  const { variables, intercept } = (
    await federate("horizontal", { all: SPECTOR }, [{ op: "regress" }, { op: "pvalues" }])
  ).resultOf("all");
  const found = [...variables, intercept].map(({ std_err, p_value }) => [std_err, p_value]);
  expect(
    largestGap(found, [
      [1.263, 0.025],
      [0.142, 0.501],
      [1.065, 0.025],
      [4.931, 0.008],
    ]),
  ).toBeLessThan(6e-4);
});

test("a singular Hessian across parties gives no figure", async () => {
  const table = borrowers(100, { family: "linear" });
  const steps = [{ op: "regress", family: "linear", check_collinearity: false }, { op: "pvalues" }];
  const { resultOf } = await federate("vertical", byColumns({ ...table, flag: table.ratio }), steps, {
    coordinator: "helper",
  });
  expect(resultOf("telco").variables[0]).toMatchObject({ std_err: null, p_value: null, reason: "singular" });
});

test.each([
  ["needs a model", []],
  ["at the maximum likelihood", [{ op: "regress", l2: 1 }]],
  ["comes after woe", [{ op: "regress" }, { op: "woe" }]],
])("refused: %s", (fault, earlier) => {
  expect(() =>
    planJob({
      version: 1,
      partition: "horizontal",
      parties: { all: { label: "y" } },
      steps: [...earlier, { op: "pvalues" }],
    }),
  ).toThrow(fault);
});
