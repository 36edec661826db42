import { createPipeline } from "@fedprep/core";
import { expect, test } from "vitest";
import { federate } from "../../../test/support/federation.ts";
import { tagged } from "../../../test/support/mesh.ts";
import { pooledCounts, pooledSplits, times } from "../../../test/support/pooled.ts";
import { borrowers, byColumns } from "../../../test/support/regression.ts";
import { largestGap } from "../../../test/support/statistics.ts";

const storedBy = ({ outcomes }) =>
  Object.fromEntries(
    Object.entries(outcomes).map(([party, { fitted }]) => [party, createPipeline("fit", party, fitted)]),
  );
const scoresAt = ({ outcomes }, party) => outcomes[party].scores?.columns.map(({ values }) => [...values]);

test.each([
  [{}, 576.959938],
  [{ positive_is: "good" }, 450.162938],
  [{ min_score: 580 }, 580],
])("with %j, a bad rate of a tenth scores %d", async (options, score) => {
  const fit = await federate("horizontal", { all: { y: times(100, (row) => Number(row < 10)) } }, [
    { op: "regress" },
    { op: "scorecard", ...options },
  ]);
  const run = await federate("horizontal", { all: { x: [1] } }, [{ op: "predict" }], {
    stored: storedBy(fit),
  });
  expect(largestGap(scoresAt(run, "all"), [[0.1], [score]])).toBeLessThan(1e-6);
});

const withPlan = (table) => ({
  ...table,
  flag: table.flag.map((flag, row) => (row % 9 === 0 ? null : flag ? "prepaid" : "contract")),
});
const STEPS = [
  { op: "scale", columns: ["income", "ratio"] },
  { op: "woe", columns: ["income", "usage", "flag"], bins: 4 },
  { op: "scale", columns: ["usage"] },
  { op: "regress" },
  { op: "scorecard" },
];
const fit = await federate("vertical", byColumns(withPlan(borrowers(600))), STEPS, { coordinator: "helper" });
const applicants = withPlan(borrowers(50, { key: "new" }));
applicants.flag[1] = "unheard of";
const { bank, telco } = byColumns(applicants);
delete bank.y;
const predict = (to, stored = storedBy(fit), data = { bank, telco }) =>
  federate("vertical", data, [{ op: "predict", to }], { stored });

test("a clerk who adds up the printed points gets what predict gives, and only the party named gets that", async () => {
  const variables = ["bank", "telco"].flatMap((party) => fit.resultOf(party).variables);
  const points = ({ name, split_points, categories, points, else_points, points_per_unit, centre }, row) => {
    const cell = applicants[name][row];
    if (points === undefined) return points_per_unit * (cell - centre);
    return (
      points[categories?.indexOf(cell) ?? split_points.filter((split) => split < cell).length] ?? else_points
    );
  };
  const byHand = times(50, (row) =>
    variables.reduce((sum, variable) => sum + points(variable, row), fit.resultOf("bank").base_points),
  );
  expect(fit.resultOf("telco")).not.toHaveProperty("base_points");

  const run = await predict("telco");
  expect(largestGap(scoresAt(run, "telco")[1], byHand)).toBeLessThan(1e-9);
  expect([scoresAt(run, "bank"), tagged(run.received.bank, "aggregate/part"), run.resultOf("bank")]).toEqual([
    undefined,
    [],
    { rows: 50, file: null },
  ]);
  expect(run.warnings).toEqual(['column "flag" has an unseen category in 1 row, applied as the else bin']);
});

test("scores that leave the label holder are put to its policy as figures about its labels", async () => {
  const heard = [];
  const safeguards = {
    checkRows: () => {},
    checkAloneInSum: () => {},
    checkClassRows: (rows) => heard.push(rows),
    chargeLabels: ({ figures, rows }) => heard.push([figures, rows]),
  };
  for (const to of ["bank", "telco"])
    await federate("vertical", { bank, telco }, [{ op: "predict", to }], {
      stored: storedBy(fit),
      safeguards,
    });
  const { income, y } = borrowers(600);
  const rarest = Math.min(
    ...pooledCounts(income, y, { split_points: pooledSplits(income, 4) })
      .slice(0, -1)
      .flatMap(({ pos, neg }) => [pos, neg]),
  );
  // Two weights, the intercept, and five WOEs.
  expect(heard).toEqual([rarest, [8, 600]]);
});

test("parts of different models, another party's pipeline and a missing party are refused", async () => {
  const stored = storedBy(fit);
  const other = structuredClone(stored.telco);
  other.steps[3].model.id = "another run";
  await expect(predict("bank", { ...stored, telco: other })).rejects.toThrow("not from one fit");
  await expect(predict("bank", { ...stored, telco: stored.bank })).rejects.toThrow(
    'the pipeline is that of "bank"',
  );
  await expect(predict("bank", stored, { bank })).rejects.toThrow("takes a vertical job of bank and telco");
  await expect(predict(undefined)).rejects.toThrow("needs to say who gets the scores");
});
