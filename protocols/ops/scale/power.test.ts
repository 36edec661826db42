import { apply, compile, createPipeline } from "@fedprep/core";
import { expect, test } from "vitest";
import { exactScores } from "../../../test/support/exact.ts";
import { cellsIn, federate, reshaped, splitRows } from "../../../test/support/federation.ts";
import { noise, times } from "../../../test/support/pooled.ts";

const inTurns = (x, ...steps) =>
  federate(
    "horizontal",
    splitRows({ x }, ["a", "b"], (row) => row % 2),
    steps,
  );
const cellsOf = ({ outcomes }, x) =>
  x.map((_, row) => cellsIn(outcomes[row % 2 ? "b" : "a"].table).x[row >> 1]);
const near = (values) => values.map((value) => expect.closeTo(value, 4));
const negated = (values) => values.map((value) => -value);

// The λ and the standard scores are those of the textbook formulas in mpmath, with 1,200 digits.
const PRICES = [910e3, 930e3, 960e3, 1e6, 1070e3, 1200e3];
const PRICE_SCORES = [-1.327849, -0.909031, -0.380674, 0.176277, 0.863861, 1.577415];
const SKEWED = [7, 9, 10, 10.5, 11, 11.2];
const SKEWED_SCORES = [-1.642763, -0.838393, -0.099177, 0.387285, 0.966384, 1.226664];
const NARROW = [0, 1, 2, 4, 9, 30].map((step) => 1e15 + step);
const NARROW_SCORES = [-0.736968, -0.640841, -0.544715, -0.352463, 0.128168, 2.146818];

test.each([
  ["large values", "box-cox", PRICES, -5.497903, PRICE_SCORES],
  ["large values", "yeo-johnson", PRICES, -5.497909, PRICE_SCORES],
  ["negative values", "yeo-johnson", negated(PRICES), 7.497908, negated(PRICE_SCORES)],
  ["values whose power is large", "box-cox", SKEWED.map((x) => x * 1e9), 4.66175, SKEWED_SCORES],
  ["values whose power overflows", "box-cox", SKEWED.map((x) => x * 1e99), 4.66175, SKEWED_SCORES],
  ["tiny values", "box-cox", SKEWED.map((x) => x * 1e-99), 4.66175, SKEWED_SCORES],
  // In so narrow a range every λ gives the same scores.
  ["a narrow range", "box-cox", NARROW, 1, NARROW_SCORES],
  ["a narrow negative range", "yeo-johnson", negated(NARROW), 1, negated(NARROW_SCORES)],
])("%s keep their spread under %s, in the job and in its pipeline", async (_, method, x, lambda, scores) => {
  const job = await inTurns(x, { op: "scale", method }, { op: "scale" });
  expect(job.resultOf("a", "scale").variables[0].lambda).toBeCloseTo(lambda, 4);
  expect(cellsOf(job, x)).toEqual(near(scores));
  expect(job.outcomes.b.fitted).toEqual(job.outcomes.a.fitted);

  const pipeline = JSON.parse(JSON.stringify(createPipeline("j", "a", job.outcomes.a.fitted)));
  const [records, score] = [x.map((cell) => ({ x: cell })), compile(pipeline)];
  expect(apply(pipeline, records).records.map((record) => record.x)).toEqual(cellsOf(job, x));
  expect(records.map((record) => score(record).record.x)).toEqual(cellsOf(job, x));
});

test.each(["box-cox", "yeo-johnson"])("%s keeps a few far values apart from each other", async (method) => {
  const x = [...times(200, (row) => 100 + 10 * noise(row)), 5e6, 6e6];
  const job = await inTurns(x, { op: "scale", method });
  const [{ lambda }] = job.resultOf("a").variables;
  expect((5e6 ** lambda - 1) / lambda).toBe((6e6 ** lambda - 1) / lambda);
  expect(new Set(cellsOf(job, x)).size).toBe(202);
  expect(job.warnings).toContainEqual(expect.stringMatching(/column "x".*shifted and rescaled/));
});

test.each(["box-cox", "yeo-johnson"])("an ordinary column gets the textbook rule of %s", async (method) => {
  const job = await inTurns(
    times(200, (row) => 3e4 * Math.exp(3 * noise(row) ** 1.5)),
    { op: "scale", method },
  );
  const [{ lambda, reference }] = job.resultOf("a").variables;
  expect([reference, job.warnings]).toEqual([undefined, []]);
  expect(job.outcomes.a.fitted[0].rules).toEqual([
    {
      kind: "function",
      column: "x",
      from: [{ column: "x", type: "numeric" }],
      function: method,
      settings: { lambda },
    },
  ]);
});

test("a given λ that would merge values is rescaled at one party, and refused where rows are split", async () => {
  const step = { op: "scale", method: "box-cox", lambda: -5.497903 };
  expect(exactScores((await reshaped({ x: PRICES }, step)).table.x).scores).toEqual(near(PRICE_SCORES));
  await expect(inTurns(PRICES, step)).rejects.toThrow(
    'would overflow or make distinct values of column "x" equal',
  );
  const { warnings } = await inTurns([1e6, 2e6], step);
  expect(warnings).toContainEqual(expect.stringMatching(/equal to other parties' different ones/));
});

test("Yeo-Johnson leaves a symmetric column as it is, even where most λ overflow", async () => {
  const x = [-3e20, -1e20, 1e20, 3e20];
  expect((await inTurns(x, { op: "scale", method: "yeo-johnson" })).resultOf("a").variables).toEqual([
    { name: "x", lambda: 1 },
  ]);
});
