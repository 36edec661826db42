import { HELPER } from "@fedprep/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../test/support/fast.ts";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { tagged } from "../../../test/support/mesh.ts";
import { UNEVEN, pooledSplits, times, unevenness } from "../../../test/support/pooled.ts";
import {
  LONGLEY,
  largestGap,
  mix,
  normal,
  pooledCorrelations,
  pooledRanks,
} from "../../../test/support/statistics.ts";

const spread = (columns) => splitRows(columns, ["north", "east", "south"], (row) => (row % 7) % 3);

function table(rows, key = "") {
  const [u, v] = [normal(rows, key, "u"), normal(rows, key, "v")];
  return {
    u,
    offset: mix([1, u], [1, v]).map((value) => 1e9 + value),
    flag: v.map((value, row) => Number(value > 1 || row === 0) * Number(row !== 1)),
    tiny: mix([-1e-9, u], [1e-10, v]),
    huge: v.map((value) => 1e15 * Math.exp(value)),
  };
}
const apart = ({ u, offset, flag, tiny, huge }) => ({
  bank: { u, offset },
  telco: { flag, tiny },
  bureau: { huge },
});

test.each([
  ["vertical", "helper", apart, sweep(8)],
  ["vertical", "untrusted", apart, 1],
  ["horizontal", "untrusted", spread, sweep(8)],
])("%s, %s: every party gets the pooled matrix", async (partition, coordinator, share, numRuns) => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 3, max: 900 }), async (rows) => {
      const data = share(table(rows, rows));
      const { resultOf } = await federate(partition, data, [{ op: "pearson" }], { coordinator });
      const [first, ...others] = Object.keys(data).map((party) => resultOf(party));
      expect(largestGap(first.matrix, pooledCorrelations(Object.values(table(rows, rows))))).toBeLessThan(
        1e-8,
      );
      expect(first.columns[2]).toEqual(
        partition === "vertical" ? { party: "telco", name: "flag" } : { name: "flag" },
      );
      expect(others).toEqual([first, first]);
    }),
    { numRuns, endOnFailure: true },
  );
});

test("Longley's data gives its published correlations", async () => {
  const { deflator, gnp, unemployed, armed } = LONGLEY;
  const { resultOf, warnings } = await federate(
    "vertical",
    { bank: { deflator, armed }, telco: { gnp, unemployed } },
    [{ op: "pearson" }],
    { coordinator: "helper" },
  );
  expect(largestGap(resultOf("bank").matrix[0], [1, 0.4647442, 0.9915892, 0.6206334])).toBeLessThan(1e-7);
  expect(warnings).toContain("the others get 3 equations in each of its columns, which have only 16 rows");
});

test("Spearman's takes exact mid-ranks in a vertical job, and those of 256 bins in a horizontal one", async () => {
  const { u, flag, huge } = table(1_000);
  const columns = { u: u.map((value) => Math.round(300 * value)), flag, huge: huge.with(5, Infinity) };
  const steps = [{ op: "pearson", method: "spearman" }];
  const vertical = (
    await federate("vertical", { bank: { u: columns.u }, telco: { flag, huge: columns.huge } }, steps, {
      coordinator: "helper",
    })
  ).resultOf("bank");
  expect(
    largestGap(vertical.matrix, pooledCorrelations(Object.values(columns).map(pooledRanks))),
  ).toBeLessThan(1e-8);
  const horizontal = (await federate("horizontal", spread(columns), steps)).resultOf("east");
  const binned = Object.values(columns)
    .map((cells) => [cells, pooledSplits(cells, 256)])
    .map(([cells, splits]) => cells.map((cell) => splits.filter((split) => split < cell).length));
  expect(largestGap(horizontal.matrix, pooledCorrelations(binned.map(pooledRanks)))).toBeLessThan(1e-12);
  expect([vertical.ranks, horizontal.ranks]).toEqual(["exact", "256 quantile bins"]);
});

test.each(["vertical", "horizontal"])(
  "%s: a constant column is null beside its reason",
  async (partition) => {
    const [x, constant] = [normal(50, "x"), times(50, () => 0.1)];
    const data = partition === "vertical" ? { north: { x }, east: { constant } } : spread({ x, constant });
    expect(
      (await federate(partition, data, [{ op: "pearson" }], { coordinator: "helper" })).resultOf("north"),
    ).toMatchObject({
      columns: [{ name: "x" }, { name: "constant", reason: "constant" }],
      matrix: [
        [1, null],
        [null, null],
      ],
    });
  },
);

test.each([
  [[1, null, 3], /"x" is missing in data row 1/, /impute/],
  [[1, Infinity, 3], /"x" is infinite/, /cap/],
  [[1, 1e40, 3], /"x" is too large/, /Rescale/],
  [[1e-40, 2e-40, 4e-40], /"x" varies too little/, /Rescale/],
])("%j is refused by name", async (x, message, hint) => {
  await expect(federate("horizontal", spread({ x }), [{ op: "pearson" }])).rejects.toMatchObject({
    refused: true,
    message: expect.stringMatching(message),
    hint: expect.stringMatching(hint),
  });
});

test("the helper's view is the same for any data, and a party's is uniform but for the result", async () => {
  const run = (key) =>
    federate(
      "vertical",
      apart(table(2_000, key)),
      [{ op: "pearson" }, { op: "vif", columns: ["u", "flag"] }],
      { coordinator: "helper" },
    );
  const [one, other] = [await run("one"), await run("other")];
  // A greeting is random, and is sent before any data is read.
  const view = ({ received }) =>
    received[HELPER].map((each) => (each.tag === "helper/greeting" ? each.tag : JSON.stringify(each))).sort();
  expect(view(one)).toEqual(view(other));
  expect(new Set(one.received[HELPER].map(({ tag }) => tag))).toEqual(
    new Set(["confirm", "helper/greeting", "helper/order"]),
  );
  const blocks = tagged(one.received.telco, "shares/block");
  expect(blocks.map(({ length }) => length / 8)).toEqual([4_000, 2_000]);
  for (const block of blocks) expect(unevenness([...block].map((byte) => byte / 256))).toBeLessThan(UNEVEN);
  expect(one.outcomes.bank.records.slice(1).map(({ revealed }) => revealed.map(({ id }) => id))).toEqual([
    ["column-names", "correlations"],
    [],
  ]);
});

test("correlations with the label holder's own WOEs are charged as label figures", async () => {
  const { u, flag, tiny, huge } = table(200);
  const charged = [];
  const safeguards = {
    checkRows: () => {},
    checkEquations: () => {},
    chargeLabels: ({ figures }) => charged.push(figures),
  };
  const steps = [{ op: "woe", columns: ["u"] }, { op: "pearson" }];
  await federate("vertical", { bank: { y: flag, u }, telco: { tiny, huge } }, steps, {
    safeguards,
    coordinator: "helper",
  });
  expect(charged).toEqual([1, 2]);
});

test("before any is sent, a party's policy hears of an equation for every other column, its own too", async () => {
  const checkEquations = (equations, rows) => expect.fail(`${equations} in ${rows}`);
  const safeguards = { checkRows: () => undefined, checkEquations };
  await expect(
    federate("vertical", apart(table(30)), [{ op: "pearson" }], { safeguards, coordinator: "helper" }),
  ).rejects.toMatchObject({ message: expect.stringContaining(`${Object.keys(table(30)).length - 1} in 30`) });
});
