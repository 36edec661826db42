import { combinations } from "@fedprep/core";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { FAST } from "../../../test/support/fast.ts";
import { federate, reshaped, splitRows, transcript } from "../../../test/support/federation.ts";
import { noise, times } from "../../../test/support/pooled.ts";

const ROWS = 1_200;
const id = times(ROWS, String);
const coin = (name) => times(ROWS, (row) => Number(noise(name, row) < 0.5));
const [left, right, idle] = ["l", "r", "i"].map(coin);
const y = times(ROWS, (row) =>
  noise("y", row) < 0.7 ? left[row] ^ right[row] : Number(noise("other", row) < 0.5),
);
const hint = times(ROWS, (row) => (noise("h", row) < 0.3 ? y[row] : Number(noise("hh", row) < 0.5)));
const keptIn = (variables) =>
  variables
    .filter(({ kept }) => kept)
    .map(({ name }) => name)
    .sort();
const crossed = (at_once) => [
  { op: "split" },
  { op: "stepwise", scorer: "crossed", at_once, min_gain: 0.01 },
];

test("two at a time finds a pair that predicts only jointly, and one at a time does not", async () => {
  const columns = { id, y, hint, left, right, idle };
  expect(keptIn((await reshaped(columns, ...crossed(1))).result.variables)).toEqual(["hint"]);
  const { resultOf, outcomes } = await federate("horizontal", { only: columns }, crossed(2));
  const [result, { table, samples }] = [resultOf("only"), outcomes.only];
  expect(result.path.map((move) => move.columns.map(({ name }) => name))).toEqual([
    ["left", "right"],
    ["hint"],
  ]);
  const sum = (rows, term) => rows.reduce((all, row) => all + term(row), 0);
  const [fitting, held] = [[...table.sourceRows], [...samples.get("test").sourceRows]];
  const overall = sum(fitting, (row) => y[row]) / fitting.length;
  const predicted = (row) => {
    const alike = fitting.filter((each) => left[each] === left[row] && right[each] === right[row]);
    return (sum(alike, (each) => y[each]) + 2 * overall) / (alike.length + 2);
  };
  const error = (predict) => sum(held, (row) => (y[row] - predict(row)) ** 2);
  expect(result.path[0].score).toBeCloseTo(1 - error(predicted) / error(() => overall), 10);
});

test.each([
  ["horizontal", splitRows({ id, y, hint, left, right, idle }, ["bank", "b", "c"], (row) => row % 3)],
  ["vertical", { bank: { id, y, hint, left }, telco: { id, right, idle } }],
  ...(FAST
    ? []
    : [["vertical", { bank: { id, y, hint }, telco: { id, left }, bureau: { id, right, idle } }]]),
])("%#: the crossed scores of a %s job are the pooled ones", async (partition, data) => {
  const pooled = await reshaped({ id, y, hint, left, right, idle }, ...crossed(2));
  const { resultOf, received } = await federate(partition, data, crossed(2), { coordinator: "helper" });
  expect(resultOf("bank").path.map(({ score }) => score)).toEqual(
    pooled.result.path.map(({ score }) => expect.closeTo(score, 12)),
  );
  expect([...new Set(keptIn(Object.keys(data).flatMap((party) => resultOf(party).variables)))]).toEqual([
    "hint",
    "left",
    "right",
  ]);
  if (partition === "horizontal") return;
  expect(resultOf("telco").path).toEqual([]);
  expect(received.telco.map(({ tag }) => tag)).not.toEqual(
    expect.arrayContaining([expect.stringMatching(/he\/sums|shares\/reveal/)]),
  );
  expect(transcript(received.telco)).not.toContain("hint");
});

/** Least squares by Gram-Schmidt on the rows themselves. The first `fitting` rows fit, and the rest judge. */
function heldOutScore(columns, target, fitting) {
  const inner = (one, other) =>
    one.slice(0, fitting).reduce((sum, value, row) => sum + value * other[row], 0);
  const without = (vector, basis) =>
    basis.reduce((rest, each) => {
      const slope = inner(rest, each) / inner(each, each);
      return rest.map((value, row) => value - slope * each[row]);
    }, vector);
  const basis = columns.reduce((found, column) => [...found, without(column, found)], [target.map(() => 1)]);
  const error = (some) =>
    without(target, some)
      .slice(fitting)
      .reduce((sum, value) => sum + value ** 2, 0);
  return 1 - error(basis) / error(basis.slice(0, 1));
}

function regression(seed) {
  const columns = times(5, (column) =>
    times(
      160,
      (row) =>
        50 * column + (column + 1) * noise(seed, column, row) + noise(seed, row) + (row >= 100 ? 0.2 : 0),
    ),
  );
  const target = times(
    160,
    (row) => columns[0][row] - 0.5 * columns[2][row] + 0.1 * columns[3][row] + 2 * noise(seed, "y", row),
  );
  const part = (from, to) => ({
    y: target.slice(from, to),
    ...Object.fromEntries(columns.map((cells, at) => [`c${at}`, cells.slice(from, to)])),
  });
  return { columns, target, table: part(0, 100), test: part(100) };
}

test("with no limit on a move, either direction ends at the best of all subsets", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom("forward", "backward"), async (seed, direction) => {
      const { columns, target, table, test } = regression(seed);
      const step = {
        op: "stepwise",
        family: "linear",
        direction,
        at_once: 4,
        min_gain: 0.01,
        columns: ["c0", "c1", "c2", "c3"],
      };
      const { variables, score } = (
        await federate("horizontal", { only: table }, [step], { samples: { only: { test } } })
      ).resultOf("only");
      const net = times(5, (size) =>
        combinations(columns.slice(0, 4), size).map((set) => heldOutScore(set, target, 100) - 0.01 * size),
      );
      expect(score - 0.01 * keptIn(variables).length).toBeCloseTo(Math.max(...net.flat()), 8);
    }),
    { numRuns: 25 },
  );
});

test("across parties the linear score is that of the rows, and max_columns holds", async () => {
  const { columns, target, table, test } = regression(1);
  const apart = ({ y, c0, c1, ...rest }) => ({ telco: rest, bank: { y, c0, c1 } });
  const samples = { bank: { test: apart(test).bank }, telco: { test: apart(test).telco } };
  const safeguards = {
    checkRows() {},
    checkEquations: vi.fn(),
    chargeLabels() {},
    ofSample: () => safeguards,
  };
  const step = { op: "stepwise", family: "linear", direction: "backward", max_columns: 1 };
  const { resultOf } = await federate("vertical", apart(table), [step], {
    samples,
    safeguards,
    coordinator: "helper",
  });
  const kept = keptIn([...resultOf("bank").variables, ...resultOf("telco").variables]);
  expect(kept).toHaveLength(1);
  expect(resultOf("bank").score).toBeCloseTo(heldOutScore([columns[kept[0][1]]], target, 100), 5);
  expect(safeguards.checkEquations.mock.calls).toEqual([
    [7, 100],
    [7, 60],
  ]);
});

test.each([
  [{ bins: 3 }, /needs scorer: crossed/],
  [{ scorer: "crossed", family: "linear" }, /two classes/],
  [{ scorer: "crossed", direction: "backward", bins: 20 }, /too many for the rows/],
  [{ sample: "recent" }, /needs a sample recent/],
])("refuses %j", (options, message) =>
  expect(
    reshaped(
      { y, a: times(ROWS, noise), b: times(ROWS, Number) },
      { op: "split" },
      { op: "stepwise", ...options },
    ),
  ).rejects.toThrow(message),
);
