import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../test/support/fast.ts";
import { federate, splitRows } from "../../../test/support/federation.ts";
import { awkwardNumber, noise, pooledCounts, pooledSplits, times } from "../../../test/support/pooled.ts";

const NAMES = ["north", "east", "south"];

function pooledTerms(base, sample, { categories, ...numeric }) {
  const binning = categories ? { categories: [...categories, "unseen"] } : numeric;
  const known = (cell) => (cell !== null && categories?.includes(cell) === false ? "unseen" : cell);
  const cells = [...base, ...sample].map(known);
  return pooledCounts(
    cells,
    cells.map((_, row) => Number(row >= base.length)),
    binning,
  ).map(({ pos, neg }) => {
    if (pos + neg === 0) return 0;
    const extra = pos * neg === 0 ? 0.5 : 0;
    const [actual, expected] = [(pos + extra) / sample.length, (neg + extra) / base.length];
    return (actual - expected) * (Math.log(actual) - Math.log(expected));
  });
}

function expectTerms(found, terms) {
  const { contributions, special_contributions = [], unseen_contribution = [], else_contribution } = found;
  expect(
    [contributions, special_contributions, unseen_contribution, else_contribution, found.psi].flat(),
  ).toEqual([...terms, terms.reduce((a, b) => a + b)].map((term) => expect.closeTo(term, 12)));
}

const spread = (columns) => splitRows(columns, NAMES, (row) => row % 3);
const samplesOf = (named) =>
  Object.fromEntries(
    NAMES.map((party) => [
      party,
      Object.fromEntries(Object.entries(named).map(([name, columns]) => [name, spread(columns)[party]])),
    ]),
  );

test("each bin's contribution is the pooled table's, for each of several samples", async () => {
  const column = fc.array(awkwardNumber, { minLength: 3, maxLength: 40 });
  const varying = column.filter((cells) => new Set(cells.filter((cell) => cell !== null)).size > 1);
  await fc.assert(
    fc.asyncProperty(
      varying,
      column,
      column,
      fc.integer({ min: 2, max: 6 }),
      async (x, march, april, bins) => {
        const samples = samplesOf({ march: { x: march }, april: { x: april } });
        const { resultOf } = await federate(
          "horizontal",
          spread({ x }),
          [{ op: "psi", sample: ["march", "april"], bins }],
          { samples },
        );
        const [found] = resultOf("east").variables;
        [march, april].forEach((sample, index) =>
          expectTerms(found.samples[index], pooledTerms(x, sample, { split_points: pooledSplits(x, bins) })),
        );
        expect(found.psi).toBe(Math.max(found.samples[0].psi, found.samples[1].psi));
      },
    ),
    { numRuns: sweep(12) },
  );
});

const base = {
  score: times(300, (row) => 500 + 200 * noise(row)),
  plan: times(300, (row) => "abc"[row % 3]),
};
const recent = {
  score: times(200, (row) => 450 + 200 * noise(-row)),
  plan: times(200, (row) => "abbz"[row % 4]),
};

test.each(["horizontal", "vertical"])(
  "%s: scores take fixed bands, and unseen categories have a bin of their own",
  async (partition) => {
    const [data, samples] =
      partition === "vertical"
        ? [
            { north: base, east: base },
            { north: { recent }, east: { recent } },
          ]
        : [spread(base), samplesOf({ recent })];
    const split_points = [480, 550, 600];
    const { resultOf, received } = await federate(
      partition,
      data,
      [{ op: "psi", sample: "recent", split_points }],
      { samples },
    );
    const [score, plan] = resultOf("north").variables;
    expectTerms(score.samples[0], pooledTerms(base.score, recent.score, { split_points }));
    expectTerms(plan.samples[0], pooledTerms(base.plan, recent.plan, { categories: ["a", "b", "c"] }));
    expect(plan.samples[0]).toMatchObject({ total_counts: [50, 100, 0], unseen_counts: 50, else_counts: 0 });
    const tags = new Set(
      received.east.map(({ tag }) => tag).filter((tag) => !/^(setup|equal|confirm|end)/.test(tag)),
    );
    expect([...tags]).toEqual(partition === "vertical" ? [] : ["aggregate/masked"]);
  },
);

test("a sample passes through the rules fitted before the step", async () => {
  const steps = [
    { op: "bin", bins: 4 },
    { op: "psi", sample: "recent", columns: ["score"], split_points: [0, 1, 2] },
  ];
  const { resultOf } = await federate("horizontal", { north: base }, steps, {
    samples: { north: { recent } },
  });
  expectTerms(
    resultOf("north").variables[0].samples[0],
    pooledTerms(base.score, recent.score, { split_points: pooledSplits(base.score, 4) }),
  );
});

test("a missing or empty sample is refused by name, except at a party with no column in the step", async () => {
  const data = { bank: { score: base.score }, telco: { plan: base.plan } };
  const run = (step, sample = recent) =>
    federate("vertical", data, [{ op: "psi", sample: "recent", ...step }], {
      samples: { bank: { recent: sample } },
    });
  await expect(run({})).rejects.toMatchObject({
    code: "no-dataset",
    party: "telco",
    step: "setup",
    hint: expect.stringContaining("--data telco:recent=FILE"),
  });
  expect((await run({ columns: ["score"] })).resultOf("telco")).toEqual({ variables: [] });
  await expect(run({ columns: ["score"] }, { score: [] })).rejects.toThrow("sample recent has no rows");
});

/** The variables of a `psi` after these steps, which must be the same in every partition. */
async function drift(table, recent, ...earlier) {
  const steps = [...earlier, { op: "psi", sample: "recent" }];
  const { y, ...features } = table;
  const runs = [
    await federate("horizontal", { east: table }, steps, { samples: { east: { recent } } }),
    await federate("horizontal", spread(table), steps, { samples: samplesOf({ recent }) }),
    await federate("vertical", { east: features, ...(y && { north: { y } }) }, steps, {
      samples: { east: { recent }, north: { recent: { none: [1] } } },
    }),
  ];
  const [pooled, ...others] = runs.map(({ resultOf }) => resultOf("east").variables);
  expect(others).toEqual([pooled, pooled]);
  return pooled;
}

test.each([true, false])("after woe with apply: %s, bins that share a WOE stay apart", async (apply) => {
  // Every term has the same share of positives, and so the WOE 0, as have missing values.
  const table = { y: times(120, (row) => row % 2), term: times(120, (row) => [12, 24, 36][row % 3]) };
  const later = { term: times(90, (row) => [12, 36, 36, 36, null][row % 5]) };
  const woe = { op: "woe", method: "custom", split_points: { term: [12, 24] }, apply };
  const [found] = await drift(
    table,
    later,
    woe,
    { op: "rename", names: { term: "months" } },
    { op: "scale" },
  );
  expect(found).toMatchObject({ name: "months", split_points: [12, 24], total_counts: [40, 40, 40] });
  expectTerms(found.samples[0], pooledTerms(table.term, later.term, { split_points: [12, 24] }));
});

test.each([[[]], [[{ op: "woe" }]], [[{ op: "encode", method: "count" }]]])(
  "blanks that give way to a new category are drift, after the steps %j",
  async (earlier) => {
    const channel = (third) => times(120, (row) => ["shop", "web", third][row % 3]);
    const table = { y: times(120, (row) => row % 2), channel: channel(null) };
    const [{ samples }] = await drift(table, { channel: channel("app") }, ...earlier);
    expect(samples[0]).toMatchObject({ unseen_counts: 40, else_counts: 0 });
    expect(samples[0].psi).toBeCloseTo(((2 * 40) / 120) * Math.log(40.5 / 0.5), 12);
  },
);

test.each([
  [0, []],
  [0.3, []],
  [-7, [{ op: "bin" }]],
  [1e300, [{ op: "woe" }]],
  [5, [{ op: "bin" }, { op: "woe" }]],
])("the constant %d has the bins below, equal and above, after the steps %j", async (value, earlier) => {
  const table = { y: times(60, (row) => row % 2), fee: times(60, () => value) };
  const step = Math.abs(value) || 1;
  const later = times(60, (row) => [value - step, value, value * (1 + 2 ** -52), value + step][row % 4]);
  const [{ total_counts, samples }] = await drift(table, { fee: later }, ...earlier);
  expect([total_counts, samples[0].total_counts]).toEqual([
    [0, 60, 0],
    [15, 30, 15],
  ]);
  expect(samples[0].psi).toBeCloseTo(2 * 0.25 * Math.log(15.5 / 0.5) + 0.5 * Math.log(2), 12);
});

test("a column that varies keeps the one bin that an earlier step left it", async () => {
  const table = { y: times(60, (row) => Number(row < 3)), x: times(60, (row) => row) };
  const [found] = await drift(
    table,
    { x: times(30, (row) => row) },
    { op: "woe", method: "custom", split_points: { x: [] } },
  );
  expect(found).toMatchObject({ split_points: [], psi: 0 });
});

test("a special value keeps the bin that a bin step gave it", async () => {
  const [x, later] = [times(60, (row) => [-9, -20, 1, 2][row % 4]), times(60, (row) => [-9, -9, 0][row % 3])];
  const bin = { op: "bin", method: "custom", split_points: { x: [1] }, special: [-9] };
  const [found] = await drift({ x }, { x: later }, bin);
  expect(found).toMatchObject({
    split_points: [1],
    special: [-9],
    total_counts: [30, 15],
    special_counts: [15],
  });
  const apart = (cells) => cells.map((cell) => (cell === -9 ? 99 : cell));
  expectTerms(found.samples[0], pooledTerms(apart(x), apart(later), { split_points: [1, 50] }));
});
