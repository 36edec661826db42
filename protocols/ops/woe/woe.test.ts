import { expect, test } from "vitest";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { tagged } from "../../../test/support/mesh.ts";
import { noise, pooledCounts, pooledWoe, times } from "../../../test/support/pooled.ts";

const ROWS = 600;
const LENDERS = ["north", "east", "south"];
const y = times(ROWS, (row) => Number(noise("y", row) < 0.3));
const lonePositive = y.indexOf(1);
const features = {
  income: y.map((label, row) => (row % 11 === 0 ? null : 1000 * noise("income", row) - 400 * label)),
  home: y.map(
    (label, row) =>
      [null, "own", "rent, shared", "😀", "\uffee"][Math.floor(4 * noise("home", row) + label * noise(row))],
  ),
  nothing: y.map(() => null),
  // A one-row bin, a one-class bin and a one-row else bin, as categories and as intervals.
  plan: y.map((label, row) =>
    row === lonePositive
      ? "lone"
      : label === 0 && row % 9 === 0
        ? "pure"
        : row === 599
          ? null
          : `plan ${row % 2}`,
  ),
  late: y.map((label, row) =>
    row === lonePositive ? 99 : label === 0 && row % 5 === 0 ? -1 : row === 599 ? null : Number(row % 30 > 1),
  ),
};
const { income, home, nothing, plan, late } = features;
const vertical = { telco: { plan, late, nothing }, bank: { income, y }, bureau: { home } };
const horizontal = splitRows({ ...features, y }, LENDERS, (row) =>
  y[row] === 0 && row < 100 ? 0 : 1 + (row % 2),
);
const UNGUARDED = [{ op: "woe", min_class_rows: 0 }];

test("vertical WOEs and the ranking equal the pooled ones, with two feature holders", async () => {
  const { resultOf, outcomes } = await federate("vertical", vertical, UNGUARDED);
  const { ranking } = resultOf("bank");
  for (const [party, columns] of Object.entries(vertical)) {
    const names = Object.keys(columns).filter((name) => name !== "y");
    expect(resultOf(party).variables).toMatchObject(
      names.map((name) => ({ name, ...pooledWoe(features[name], y, 10).variable })),
    );
    for (const name of names)
      expect(ranking).toContainEqual(
        expect.objectContaining({ party, name, iv: pooledWoe(features[name], y, 10).iv, pooled: false }),
      );
  }
  expect(ranking.map(({ iv }) => iv)).toEqual(ranking.map(({ iv }) => iv).sort((a, b) => b - a));
  expect(JSON.stringify(resultOf("telco"))).not.toMatch(/iv"|ivs|income|home/);

  const [{ categories, woes, else_woe }] = resultOf("bureau").variables;
  expect([...outcomes.bureau.table.columns[0].values]).toEqual(
    home.map((cell) => woes[categories.indexOf(cell)] ?? else_woe),
  );
});

test("horizontal WOEs equal the pooled ones, though one party has a single class", async () => {
  const { resultOf } = await federate("horizontal", horizontal, UNGUARDED);
  expect(resultOf("north").variables).toMatchObject(
    Object.entries(features).map(([name, cells]) => ({ name, ...pooledWoe(cells, y, 10).variable })),
  );
  for (const lender of LENDERS) expect(resultOf(lender)).toEqual(resultOf("north"));
});

test("guarded ChiMerge gives one answer whether the table is whole, or split either way", async () => {
  const steps = [{ op: "woe", method: "chimerge", bins: 3, init_bins: 40 }];
  const whole = (await federate("horizontal", { all: { ...features, y } }, steps)).resultOf("all");
  expect((await federate("horizontal", horizontal, steps)).resultOf("east")).toEqual(whole);
  expect(whole.variables).toMatchObject(
    (await federate("vertical", { bank: { y }, telco: features }, steps)).resultOf("telco").variables,
  );
  expect(whole.variables[0].split_points.length).toBeLessThan(20);
});

/** The fewest rows of one class among the sets of rows that the owner can tell apart by their WOE. */
function rarestClass(variable) {
  const pools = new Map();
  const woes = [...variable.woes, variable.else_woe];
  for (const [bin, { pos, neg }] of pooledCounts(features[variable.name], y, variable).entries()) {
    const [positives, negatives] = pools.get(woes[bin]) ?? [0, 0];
    if (pos + neg > 0) pools.set(woes[bin], [positives + pos, negatives + neg]);
  }
  return Math.min(...[...pools.values()].flat());
}

test.each(["quantile", "chimerge"])(
  "by default no one-row or one-class bin reaches its owner (%s)",
  async (method) => {
    const exposed = await federate("vertical", vertical, [{ op: "woe", method, min_class_rows: 0 }]);
    expect(exposed.resultOf("telco").variables.slice(0, 2).map(rarestClass)).toEqual([0, 0]);

    const { resultOf, received } = await federate("vertical", vertical, [{ op: "woe", method }]);
    const { variables } = resultOf("telco");
    for (const variable of variables) expect(rarestClass(variable)).toBeGreaterThanOrEqual(3);
    // Those WOEs are all that it is sent in the clear.
    expect(tagged(received.telco, "woe/values")).toEqual([
      variables.map(({ woes, else_woe }) => ({ cuts: expect.any(Array), woes: [...woes, else_woe] })),
    ]);
    expect(
      received.telco.filter(({ tag }) => !/^(confirm|end|(setup|equal|intersect|he)\/.*)$/.test(tag)),
    ).toHaveLength(1);
  },
);

test("the guard acts on horizontal sums, and leaves the label holder's own columns alone", async () => {
  const summed = await federate("horizontal", horizontal, [{ op: "woe" }]);
  for (const variable of summed.resultOf("north").variables)
    expect(rarestClass(variable)).toBeGreaterThanOrEqual(3);
  const own = await federate("vertical", { bank: { plan, y }, telco: { home } }, [{ op: "woe" }]);
  expect(own.resultOf("bank").variables).toMatchObject([pooledWoe(plan, y, 10).variable]);
});

test("the label holder is sent names and counts, and no split point or category", async () => {
  const { received } = await federate("vertical", { bank: { y }, telco: { income, home } }, [
    { op: "woe", bins: 2 },
  ]);
  const totals = (cells) =>
    pooledCounts(cells, y, pooledWoe(cells, y, 2).variable).map(({ pos, neg }) => pos + neg);
  expect(
    received.bank
      .filter(({ tag }) => !/^(confirm|end|(setup|equal|intersect|he)\/.*)$/.test(tag))
      .map(({ value }) => value),
  ).toEqual([
    [
      { name: "income", ordered: true, totals: totals(income) },
      { name: "home", ordered: false, totals: totals(home) },
    ],
  ]);
});

test("what is summed does not show which party holds which category", async () => {
  const sumsSeen = async (ownerOf) => {
    const { received } = await federate("horizontal", splitRows({ plan, y }, LENDERS, ownerOf), UNGUARDED);
    const masked = (at, from) =>
      tagged(
        received[at].filter((message) => message.from === from),
        "aggregate/masked",
      );
    const words = (vectors) => new BigUint64Array(new Uint8Array(Buffer.concat(vectors)).buffer);
    const [east, south, north] = [
      masked("north", "east"),
      masked("north", "south"),
      masked("east", "north"),
    ].map(words);
    return east.map((word, at) => word + south[at] + north[at]);
  };
  expect(await sumsSeen((row) => (plan[row] === "pure" ? 1 : 2))).toEqual(await sumsSeen((row) => row % 3));
});

test("labels must be two classes over all parties", async () => {
  const run = (north, south, specs = { north: { positive: "bad" }, south: { positive: "bad" } }) =>
    federate("horizontal", { north: { y: north }, south: { y: south } }, UNGUARDED, { specs });
  await expect(run(["good"], ["good"])).rejects.toThrow('"y" has one class: no row is positive');
  await expect(run(["good", "bad"], ["fine", "bad"])).rejects.toThrow(
    "more than two values over all parties",
  );
  await expect(run(["good", "bad"], [0, 1], { north: { positive: "bad" } })).resolves.toBeDefined();
});

test("an id-like column is not shared unless the party says so", async () => {
  const north = { email: times(ROWS, (row) => `synthetic${row}@example.com`), y };
  const run = (specs) => federate("horizontal", { north, south: north }, UNGUARDED, { specs });
  await expect(run()).rejects.toThrow('"email" looks like an id');
  const spec = { types: { email: "string" } };
  expect((await run({ north: spec, south: spec })).resultOf("north").variables[0].categories).toHaveLength(
    ROWS,
  );
});

test.each([
  ["own", "Own"],
  ["007", "7"],
])("the categories %s and %s, which differ only in spelling, draw a warning", async (one, other) => {
  const data = { north: { flag: [one], y: [1] }, south: { flag: [other], y: [0] } };
  expect((await federate("horizontal", data, UNGUARDED)).warnings[0]).toMatch(
    /"flag" has categories that differ only in case/,
  );
});

test("too many categories are refused", async () => {
  const data = {
    bank: { y: times(10_001, (row) => row % 2) },
    telco: { zip: times(10_001, (row) => `z${row}`) },
  };
  await expect(federate("vertical", data, UNGUARDED)).rejects.toThrow("more than 10,000 categories");
});

const unapplied = (bins) => ({ ...UNGUARDED[0], bins, apply: false });

test.each([
  ["few WOEs", y, [unapplied(30)], []],
  ["many WOEs over several steps", y, [unapplied(30), unapplied(31)], [/telco gets 63 WOEs about 600 rows/]],
  [
    "a rare class",
    times(ROWS, (row) => Number(row < 20)),
    [unapplied(30)],
    [/20 of them in the rarer class/],
  ],
  ["tiny starting bins", y, [{ op: "woe", method: "chimerge", init_bins: 500 }], [/lower init_bins/]],
])("the label holder is warned as it should be about %s", async (_, labels, steps, expected) => {
  const { warnings } = await federate("vertical", { bank: { y: labels }, telco: { income } }, steps);
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
