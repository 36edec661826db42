import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stepLines } from "../../../packages/cli/src/terminal/summary.ts";
import { renderReport } from "../../../packages/report/src/index.ts";
import { cellsIn, federate, reshaped, splitRows, sumsOpened } from "../../../test/support/federation.ts";
import { runFiles } from "../../../test/support/file-jobs.ts";
import { readCsv } from "../../../test/support/files.ts";
import { noise, times } from "../../../test/support/pooled.ts";
import { explainPlan, jsonSchemaOf, planJob, presentStep } from "../../index.ts";

const filter = (where) => ({ op: "filter", where });
const ALIGN = { op: "align" };
const pick = (table, ...names) => Object.fromEntries(names.map((name) => [name, table[name]]));
const idsWhere = (table, keeps) => table.id.filter((_, row) => keeps(row));

function people(seed, rows = 120) {
  const column = (name, make) => times(rows, (row) => make(noise(seed, name, row)));
  return {
    id: times(rows, (row) => `${seed}${1000 + row}`),
    y: column("y", (chance) => Number(chance < 0.4)),
    age: column("age", (chance) => 18 + Math.floor(60 * chance)),
    region: column("region", (chance) => ["north", "east", "south"][Math.floor(3 * chance)]),
    calls: column("calls", (chance) => Math.floor(100 * chance)),
    debt: column("debt", (chance) => chance),
  };
}
const [ALL, RECENT] = [people("c"), people("r", 90)];
const apart = (table) => ({
  bank: pick(table, "id", "y", "age", "region"),
  telco: pick(table, "id", "calls"),
});
const samplesOf = (parts) =>
  Object.fromEntries(Object.entries(parts).map(([party, recent]) => [party, { recent }]));
const BOTH = { age: { at_least: 30 }, calls: { below: 70 } };
const meetsBoth = (table) => (row) => table.age[row] >= 30 && table.calls[row] < 70;

describe("conditions", () => {
  const kept = async (cells, conditions) => (await reshaped({ x: cells }, filter({ x: conditions }))).table.x;
  const NUMBERS = [-Infinity, 0, 1, 2, null, Infinity];
  const DATES = ["2024-06-29", "2024-06-30", "2024-06-30 10:00:00", null, "2024-07-01"];

  test.each([
    [NUMBERS, { at_least: 1 }, [1, 2, Infinity]],
    [NUMBERS, { above: 1 }, [2, Infinity]],
    [NUMBERS, { at_most: 1 }, [-Infinity, 0, 1]],
    [NUMBERS, { above: 0, below: 2 }, [1]],
    [NUMBERS, { in: [-0, "2.0", true] }, [0, 1, 2]],
    [NUMBERS, { not_in: [0, 1, 2] }, [-Infinity, null, Infinity]],
    [NUMBERS, { not_in: [0, 1, 2], missing: false }, [-Infinity, Infinity]],
    [NUMBERS, { missing: true }, [null]],
    [["own", "Own", null, "rent"], { in: ["own"] }, ["own"]],
    [["own", "Own", null, "rent"], { not_in: ["own"] }, ["Own", null, "rent"]],
    [["007", "7", "x"], { in: [7] }, ["7"]],
    [["Yes", "No", null], { in: [true] }, ["Yes"]],
    [DATES, { at_least: "30 Jun 2024", below: "2024-07-01" }, DATES.slice(1, 3)],
    [DATES, { at_most: "2024-06-30" }, DATES.slice(0, 2)],
    [DATES, { in: ["01.07.2024"] }, ["2024-07-01"]],
  ])("%j under %j", async (cells, conditions, expected) => {
    expect(await kept(cells, conditions)).toEqual(expected);
  });

  test.each([
    [[1], {}, /at least one condition/],
    [[1], { at_lest: 1 }, /Did you mean "at_least"/],
    [[1], { above: "soon" }, /a number, or a date/],
    [[1], { above: "1/2/2024" }, /a number, or a date/],
    [[1], { above: 1, below: "2024-01-01" }, /all be numbers, or all be dates/],
    [[1], { missing: true, above: 1 }, /takes no other condition/],
    [[1], { in: [null] }, /expected a number, or text/],
    [[1], { in: ["one"] }, /holds numbers, and the step lists "one"/],
    [[1], { above: "2024-01-01" }, /holds numbers, and its bounds are dates/],
    [["a"], { above: 1 }, /holds text, and its bounds are numbers/],
    [["2024-01-01", "never"], { above: "2023-01-01" }, /has no date in data row 2/],
    [[1], { above: 1 }, /no row of the table meets the conditions/],
  ])("%j under %j is refused", (cells, conditions, fault) =>
    expect(kept(cells, conditions)).rejects.toThrow(fault),
  );

  test("the label, the id and a misspelt column are refused, and a misspelt category is warned of", async () => {
    for (const name of ["y", "id", "agee"])
      await expect(reshaped(ALL, filter({ [name]: { in: [1] } }))).rejects.toThrow("no party has a feature");
    const { warnings } = await reshaped(ALL, filter({ region: { in: ["north", "East"] } }));
    expect(warnings).toEqual([
      'no row of this party has "East" in column "region"',
      expect.stringContaining('does not list "east", though it lists the same text in another case'),
    ]);
  });

  test("any numeric conditions keep the rows that a plain comparison keeps", () => {
    const small = fc.integer({ min: -3, max: 3 });
    const list = fc.uniqueArray(small, { minLength: 1 });
    const conditions = fc.record(
      { at_least: small, at_most: small, above: small, below: small, in: list, not_in: list },
      { requiredKeys: [] },
    );
    const tests = {
      at_least: (x, bound) => x !== null && x >= bound,
      at_most: (x, bound) => x !== null && x <= bound,
      above: (x, bound) => x !== null && x > bound,
      below: (x, bound) => x !== null && x < bound,
      in: (x, values) => values.includes(x),
      not_in: (x, values) => !values.includes(x),
    };
    return fc.assert(
      fc.asyncProperty(fc.array(fc.option(small), { minLength: 1 }), conditions, async (cells, given) => {
        fc.pre(Object.keys(given).length > 0);
        const expected = cells.filter((x) =>
          Object.entries(given).every(([name, value]) => tests[name](x, value)),
        );
        if (expected.length > 0) expect(await kept(cells, given)).toEqual(expected);
        else await expect(kept(cells, given)).rejects.toMatchObject({ code: "no-rows" });
      }),
    );
  });
});

describe("who learns what", () => {
  const SESSION_TAGS = ["confirm", "end"];
  const tagsOf = (received, party) =>
    received[party].map(({ tag }) => tag).filter((tag) => !SESSION_TAGS.includes(tag));
  const recordOf = ({ outcomes }, party) => outcomes[party].records.find(({ step }) => step === "filter");

  test("in a horizontal job nothing leaves, and a party may be left with no rows", async () => {
    const parts = splitRows(ALL, ["young", "old", "older"], (row) => Math.floor((ALL.age[row] - 10) / 23));
    const job = await federate("horizontal", parts, [filter({ age: { above: 40 } }), { op: "describe" }]);
    const alone = await federate("horizontal", parts, [filter({ age: { above: 40 } })]);
    for (const party of Object.keys(parts))
      expect(new Set(tagsOf(alone.received, party))).toEqual(new Set(["setup/schema", "setup/done"]));
    expect(job.resultOf("young").variables[0].count).toBe(ALL.age.filter((age) => age > 40).length);
    expect(job.warnings).toEqual(["no row of the table meets the conditions at this party"]);
  });

  test("before align nothing leaves, and explain says what align then shows", async () => {
    const job = await federate("vertical", apart(ALL), [filter(BOTH), ALIGN]);
    for (const party of ["bank", "telco"]) {
      expect(recordOf(job, party)).toMatchObject({ revealed: [], rounds: 0 });
      expect(job.outcomes[party].table.ids).toEqual(idsWhere(ALL, meetsBoth(ALL)));
    }
    const [, ofFilter, ofAlign] = explainPlan(job.plan).steps;
    expect(ofFilter.disclosures).toEqual([]);
    expect(ofAlign.disclosures[0].what).toContain("meet the conditions of step filter");
  });

  test.each([
    ["after align", [ALIGN]],
    ["in rows that start in one order", []],
  ])("%s, all keep the same rows, and hear only which those are", async (_, first) => {
    const job = await federate("vertical", { ...apart(ALL), bureau: pick(ALL, "id", "debt") }, [
      ...first,
      filter(BOTH),
    ]);
    const stays = ALL.id.map((_, row) => Number(meetsBoth(ALL)(row)));
    for (const party of ["bank", "telco", "bureau"]) {
      expect(job.outcomes[party].table.ids).toEqual(idsWhere(ALL, meetsBoth(ALL)));
      const heard = job.received[party].filter(({ tag }) => tag === "filter/kept");
      expect(heard).toHaveLength(party === "bureau" ? 2 : 1);
      for (const { value } of heard)
        expect(stays.map((_, row) => (value[row >> 3] >> (row & 7)) & 1)).toEqual(stays);
    }
    const tags = tagsOf(job.received, "bureau");
    expect(new Set(tags.slice(tags.indexOf("filter/is-tester")))).toEqual(
      new Set(["filter/is-tester", "filter/kept"]),
    );
    expect(recordOf(job, "bureau").revealed.map(({ id }) => id)).toEqual(["testers"]);
    expect(recordOf(job, "telco").revealed.map(({ id, to }) => [id, to])).toEqual([
      ["testers", ["bank", "bureau"]],
      ["passing-counts", ["bank"]],
      ["kept-rows", ["bank", "bureau"]],
    ]);
  });

  test.each([[{ calls: { below: 70 } }], [BOTH]])(
    "a policy's least rows stop %j before any row is named",
    async (where) => {
      const few = ALL.id.filter((_, row) => ALL.calls[row] < 70 && (!where.age || ALL.age[row] >= 30)).length;
      const named = [];
      const checkRows = (rows) => {
        if (rows === few) throw new Error("too few rows");
      };
      const alter = (plan) => {
        const [step] = plan.steps;
        const { run } = step.op;
        const spying = (context, options) => {
          const reveal = (id, ...rest) => (named.push(id), context.channel.reveal(id, ...rest));
          return run({ ...context, channel: { ...context.channel, reveal } }, options);
        };
        return { ...plan, steps: [{ ...step, op: { ...step.op, run: spying } }] };
      };
      await expect(
        federate("vertical", apart(ALL), [filter(where)], { safeguards: { checkRows }, alter }),
      ).rejects.toThrow("too few rows");
      expect(new Set(named)).toEqual(new Set(["testers"]));
    },
  );

  test("the label holder refuses a condition on its own WOEs", () =>
    expect(
      federate("vertical", apart(ALL), [{ op: "woe", columns: ["age"] }, filter({ age: { above: 0 } })]),
    ).rejects.toThrow('column "age" is made from the labels'));

  test("in a mixed job each group agrees by itself", async () => {
    const [north, south] = [apart(ALL), apart(RECENT)];
    const data = { bank: north.bank, telco: north.telco, lender: south.bank, carrier: south.telco };
    const groups = [
      ["bank", "telco"],
      ["lender", "carrier"],
    ];
    const job = await federate("mixed", data, [ALIGN, filter(BOTH)], { groups });
    expect(job.outcomes.telco.table.ids).toEqual(idsWhere(ALL, meetsBoth(ALL)));
    expect(job.outcomes.lender.table.ids).toEqual(idsWhere(RECENT, meetsBoth(RECENT)));
    expect(recordOf(job, "bank").revealed.flatMap(({ to }) => to)).toEqual(["telco", "telco", "telco"]);
  });
});

describe("samples and earlier results", () => {
  const FIT = { op: "regress", columns: ["age"] };
  const EVALUATE = { op: "evaluate", sample: "recent" };
  const samples = samplesOf(apart(RECENT));
  const recentRows = idsWhere(RECENT, meetsBoth(RECENT)).length;

  test("a sample from split loses the rows that fail at any party", async () => {
    const { outcomes } = await federate("vertical", apart(ALL), [ALIGN, { op: "split" }, filter(BOTH)]);
    const held = outcomes.bank.samples.get("test").ids;
    expect(outcomes.telco.samples.get("test").ids).toEqual(held);
    expect(held.length).toBeGreaterThan(0);
    expect([...held, ...outcomes.bank.table.ids].sort()).toEqual(idsWhere(ALL, meetsBoth(ALL)));
  });

  test.each([
    ["before align", [filter(BOTH), ALIGN]],
    ["after align", [ALIGN, filter(BOTH)]],
    ["without align", [filter(BOTH)]],
    ["after the sample was aligned once", [ALIGN, FIT, EVALUATE, filter(BOTH)]],
  ])("%s, the parties' own sample is judged on the rows that pass at both", async (_, steps) => {
    const job = await federate("vertical", apart(ALL), [...steps, FIT, EVALUATE], { samples });
    const positives = RECENT.y.filter((y, row) => y === 1 && meetsBoth(RECENT)(row)).length;
    expect(job.resultOf("bank")).toMatchObject({ rows: recentRows, positives });
    expect(job.warnings).toEqual([]);
  });

  test("where nothing would align them, samples in different orders are refused before a row is named", async () => {
    const reversed = Object.entries(apart(RECENT).telco).map(([name, cells]) => [name, cells.toReversed()]);
    const job = federate("vertical", apart(ALL), [filter({ calls: { below: 70 } }), FIT, EVALUATE], {
      samples: { bank: samples.bank, telco: { recent: Object.fromEntries(reversed) } },
    });
    await expect(job).rejects.toMatchObject({ code: "rows-differ", step: "filter" });
  });

  test.each([
    ["no step reads its ids", []],
    ["another step aligns it", [FIT, EVALUATE]],
  ])(
    "psi takes a sample that meets only its own party's conditions, with a warning, if %s",
    async (_, later) => {
      const steps = [ALIGN, filter({ calls: { below: 70 } }), { op: "psi", sample: "recent" }, ...later];
      const { outcomes, warnings } = await federate("vertical", apart(ALL), steps, { samples });
      expect(cellsIn(outcomes.telco.samples.get("recent")).calls).toEqual(
        RECENT.calls.filter((calls) => calls < 70),
      );
      expect(warnings).toEqual([expect.stringContaining("do not apply to sample recent")]);
    },
  );

  test("bins that a guard had pooled are pooled again before they are crossed", async () => {
    const columns = ["age", "calls"];
    const steps = [
      { op: "woe", columns, bins: 6, min_class_rows: 0 },
      filter({ debt: { below: 0.25 } }),
      { op: "select", columns, by: "r", max_association: 0.99 },
    ];
    const { sums } = await sumsOpened(
      splitRows(ALL, ["a", "b"], (row) => row % 2),
      steps,
    );
    // The last sum is one triangle of the classes' crossed counts. Under 40 rows make at most 3 classes of 10 per column.
    expect(ALL.debt.filter((debt) => debt < 0.25).length).toBeLessThan(40);
    const classes = 2 * (3 + 1);
    expect(
      sums.findLast(({ disclosure }) => disclosure === "cross-counts").totals.length,
    ).toBeLessThanOrEqual((classes * (classes + 1)) / 2);
  });

  test.each([
    ["before", 0],
    ["after", 1],
  ])("a window %s it gives a sample's rows the values that it gives the table's", async (_, position) => {
    const dated = { ...ALL, day: ALL.calls.map((calls) => `2024-01-${10 + (calls % 20)}`) };
    const window = { op: "window", columns: ["debt"], time: "day", windows: ["7d"], statistics: ["count"] };
    const steps = [filter({ age: BOTH.age })].toSpliced(position, 0, window);
    const { folder, table } = await runFiles({ only: dated }, steps, { samples: { copy: dated } });
    expect(readCsv(folder, "only", "data-copy.csv")).toEqual(Object.values(table));
  });

  test("a summed sample is held to its dataset's least rows once it is filtered", async () => {
    const checked = [];
    const safeguards = { checkRows() {}, ofSample: () => ({ checkRows: (rows) => checked.push(rows) }) };
    const steps = [filter(BOTH), { op: "psi", sample: "recent" }];
    await federate("horizontal", { only: ALL }, steps, { samples: samplesOf({ only: RECENT }), safeguards });
    expect(checked).toEqual([RECENT.id.length, recentRows]);
  });

  test("vif after a filter is that of the rows that stay", async () => {
    const columns = ["age", "calls"];
    const { result } = await reshaped(ALL, { op: "pearson", columns }, filter(BOTH), { op: "vif", columns });
    const [x, y] = columns.map((name) => ALL[name].filter((_, row) => meetsBoth(ALL)(row)));
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    const covariance = (a, b) => mean(a.map((value, row) => value * b[row])) - mean(a) * mean(b);
    expect(result.variables[0].vif).toBeCloseTo(
      1 / (1 - covariance(x, y) ** 2 / (covariance(x, x) * covariance(y, y))),
      9,
    );
  });

  const woe = (...columns) => ({ op: "woe", columns, apply: false });
  const TUNE = { op: "tune", space: { woe: { bins: [2, 3] } } };
  test.each([
    [
      [woe("age"), filter(BOTH), { op: "select", min_iv: 0 }],
      /figures of step woe, which cover rows that step filter/,
    ],
    [
      [woe("age"), filter(BOTH), woe("debt"), { op: "select", min_iv: 0 }],
      /figures of step woe, which cover rows/,
    ],
    [[FIT, filter(BOTH), { op: "evaluate" }], /comes after filter, which changes the table/],
    [[{ op: "split" }, woe("age"), filter(BOTH), FIT, TUNE], /would repeat filter/],
  ])("figures from before it are refused: %#", (steps, fault) =>
    expect(reshaped(ALL, ...steps)).rejects.toThrow(fault),
  );

  test("the written table and samples have only the rows that stay, with dates as their file spells them", async () => {
    const opened = (table) => ({ ...table, opened: table.calls.map((calls) => `${2000 + calls}0315`) });
    const where = { age: BOTH.age, opened: { below: "2070-01-01" } };
    const { folder, table } = await runFiles(
      { only: opened(ALL) },
      [filter(where), { op: "clip", columns: ["calls"], max: 50 }],
      {
        samples: { recent: opened(RECENT) },
      },
    );
    expect(Object.keys(table)).toEqual(idsWhere(ALL, meetsBoth(ALL)));
    expect(
      readCsv(join(folder, "only", "data-recent.csv")).map(({ id, calls }) => [id, Number(calls)]),
    ).toEqual(
      RECENT.id.flatMap((id, row) => (meetsBoth(RECENT)(row) ? [[id, Math.min(50, RECENT.calls[row])]] : [])),
    );
  });
});

test("it is in the summary, the report and the JSON Schema, and its plan plans to itself", async () => {
  const { plan, outcomes } = await federate("horizontal", { only: { x: [1, 2, 3] } }, [
    filter({ x: { above: 1 } }),
  ]);
  const { results: steps, records, labelFigures } = outcomes.only;
  const views = [{ party: "only", view: presentStep(steps[0], "only") }];
  expect(stepLines("filter", views)).toEqual(["filter: 2 rows kept, and 1 row left out"]);
  expect(
    renderReport({ job: plan.job, party: "only", finishedAt: 0, steps, records, labelFigures, warnings: [] }),
  ).toContain("The table keeps 2 rows, and leaves out 1 row.");
  const branch = jsonSchemaOf("job").properties.steps.items.allOf.find(
    (each) => each.if.properties.op.const === "filter",
  );
  expect(branch.then.properties.where.additionalProperties.properties).toHaveProperty("not_in");
  expect(planJob(JSON.parse(plan.text)).text).toBe(plan.text);
});
