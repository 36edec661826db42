// Exported SQL, in real databases, against `apply` on the same rows.
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { apply, createPipeline, flowOf, isoDate, toSql } from "@fedprep/core";
import { applyStreaming } from "@fedprep/table";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { federate } from "./support/federation.ts";
import { HORIZONTAL_EXAMPLES, stepsOf, syntheticTable } from "./support/op-examples.ts";
import { csv, fedprep, readCsv, readJson, scratch, simulateArgs } from "./support/files.ts";
import { noise, times } from "./support/pooled.ts";
import { postgres } from "./support/postgres.ts";

async function duckdb() {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  onTestFinished(() => (connection.closeSync(), instance.closeSync()));
  return { query: async (text, values) => (await connection.runAndReadAll(text, values)).getRowObjectsJS() };
}

const named = (name) => `"${name.replaceAll('"', '""')}"`;

/** `columns` gives each name a type and its cells as text. The table gets an `id` too. */
async function load({ query }, table, columns) {
  const entries = Object.entries(columns);
  await query(`DROP TABLE IF EXISTS ${named(table)}`);
  await query(
    `CREATE TABLE ${named(table)} (id INTEGER, ${entries.map(([name, [type]]) => `${named(name)} ${type}`)})`,
  );
  const rows = Math.max(...entries.map(([, [, cells]]) => cells.length));
  const cells = entries.map(([name, [, some]]) => [name, times(rows, (row) => some[row % some.length])]);
  let parameter = 0;
  const tuples = times(
    rows,
    (row) => `(${row}, ${entries.map(([, [type]]) => `CAST(CAST($${++parameter} AS TEXT) AS ${type})`)})`,
  );
  await query(
    `INSERT INTO ${named(table)} VALUES ${tuples}`,
    times(rows, (row) => cells.map(([, all]) => all[row])).flat(),
  );
  return csv({ id: times(rows, (row) => row), ...Object.fromEntries(cells) });
}

const asNumbers = (rows) =>
  rows
    .map((row) =>
      Object.values(row).map((cell) =>
        cell === "" || cell === null ? null : Number(String(cell).replace("inf", "Infinity")) + 0,
      ),
    )
    .sort(([a], [b]) => a - b);

async function compare(database, columns, ...steps) {
  const folder = scratch({ "in.csv": await load(database, "input", columns) });
  const pipeline = createPipeline(
    "j",
    "p",
    steps.map((rules) => ({ name: "s", op: "woe", apply: true, rules })),
  );
  await applyStreaming(pipeline.steps, { name: join(folder, "in.csv") }, join(folder, "out.csv"), "csv", {
    warn() {},
  });
  const rows = asNumbers(await database.query(toSql(pipeline, { table: ["input"], keep: ["id"] }).text));
  expect(rows).toEqual(asNumbers(readCsv(folder, "out.csv")));
  return rows;
}

const bins = (column, split_points, else_value = -1) => ({
  kind: "lookup",
  column,
  type: "numeric",
  split_points,
  values: times(split_points.length + 1, (bin) => bin / 3),
  else_value,
});
const codes = (column, categories) => ({
  kind: "lookup",
  column,
  type: "string",
  categories,
  values: categories.map((_, bin) => bin + 1),
  else_value: -1,
});
const scaled = (column, centre, scale) => ({ kind: "affine", column, type: "numeric", centre, scale });
const DOUBLE = "DOUBLE PRECISION";

describe.each([
  ["DuckDB", duckdb],
  ["PostgreSQL", postgres],
])("in %s", (_, connect) => {
  test("a value on a split, or next to one, is in the bin that apply gives it", async (context) => {
    const database = await connect(context);
    const edge = ["0.30000000000000004", "0.3", "0.3000000000000001", "NaN", "-Infinity", "Infinity", null];
    const rows = await compare(database, { x: [DOUBLE, edge] }, [bins("x", [0.3, 0.1 + 0.2])]);
    expect(rows.map(([, x]) => x)).toEqual([1 / 3, 0, 2 / 3, -1, 0, 2 / 3, -1]);

    const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const anyNumber = fc.oneof(
      finite,
      fc.nat().map((seed) => noise(seed) * 10 ** (seed % 25)),
    );
    const neighbours = (value) =>
      [-1n, 0n, 1n].map((step) =>
        String(
          new Float64Array(
            new BigInt64Array(Float64Array.of(value).buffer).map((bits) => bits + step).buffer,
          )[0],
        ),
      );
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(anyNumber, { minLength: 1, maxLength: 40, size: "max" }),
        async (splits) => {
          await compare(database, { x: [DOUBLE, splits.flatMap(neighbours)] }, [
            bins(
              "x",
              splits.toSorted((a, b) => a - b),
            ),
          ]);
        },
      ),
      { numRuns: 15 },
    );
  });

  test("every type of column, and every chain of rules", async (context) => {
    const columns = {
      real: ["REAL", ["0.1", "0.2", "0.7", "NaN"]],
      decimal: ["DECIMAL(18, 3)", ["0.1", "0.101", null]],
      whole: ["BIGINT", ["9007199254740993", "0", "-5"]],
      text: ["TEXT", [" 0.1\t", "1e+05", "NA", "#N/A", "", "-inf", "\u00a0.7\u3000"]],
      flag: ["BOOLEAN", ["true", "false", null]],
      constant: ["INTEGER", ["1", null]],
      scaled: [DOUBLE, ["0.1", "-7", "Infinity", null]],
      chained: [DOUBLE, ["0.1", "0.4", "3", null]],
      owner: ["BOOLEAN", ["true", "false", null]],
      answer: ["TEXT", ["Y", "no", "TRUE", "0", "maybe"]],
      day: ["DATE", ["2024-01-31", "2024-02-01", null]],
      at: ["TIMESTAMP", ["2024-01-31 00:00:00", "2024-01-31 09:30:00", "2024-01-31 09:31:00"]],
      code: ["INTEGER", ["7", "8"]],
      empty: ["TEXT", ["a", null]],
    };
    const first = [
      ...["real", "decimal", "whole", "text", "flag"].map((name) => bins(name, [0.1, 0.7], null)),
      bins("constant", []),
      scaled("scaled", -0.3, 3),
      scaled("chained", 0.1, 0.3),
      ...["owner", "answer"].map((name) => codes(name, ["No", "Yes"])),
      ...["day", "at"].map((name) => codes(name, ["2024-01-31", "2024-01-31 09:30:00"])),
      codes("code", ["7", "NA"]),
      codes("empty", []),
    ];
    const later = [bins("chained", [0, 1], null), scaled("scaled", 1, 7), scaled("owner", 1, 3)];
    await compare(await connect(context), columns, first, later, [bins("chained", [0.5])]);
  });

  test("a whole number is one category with or without its .0, unless a stored rule has both", async (context) => {
    const cells = ["1", "1.0", "2", "2.0", "2.00", "2.000", "-3.0", "1.5", "a.0"];
    const names = ["plain", "pointed", "both", "rare"];
    const rare = {
      kind: "function",
      column: "rare",
      from: [{ column: "rare", type: "string" }],
      function: "rare",
      settings: { kept: ["1.0", "2"], otherwise: "other" },
    };
    const rows = await compare(
      await connect(context),
      Object.fromEntries(names.map((name) => [name, ["TEXT", cells]])),
      [
        codes("plain", ["1", "2", "-3", "a"]),
        codes("pointed", ["1.0", "2.0", "-3.0", "a"]),
        codes("both", ["1", "1.0", "2.0"]),
        rare,
      ],
      [codes("rare", ["1.0", "2", "other"])],
    );
    expect(names.map((_, at) => rows.map((row) => row[at + 1]))).toEqual([
      [1, 1, 2, 2, 2, -1, 3, -1, -1],
      [1, 1, 2, 2, 2, -1, 3, -1, -1],
      [1, 2, 3, 3, 3, -1, -1, -1, -1],
      [1, 1, 2, 2, 2, 3, 3, 3, 3],
    ]);
  });

  test("not_missing holds for categories and not for numbers, and a missing code may end in .0", async (context) => {
    const database = await connect(context);
    await load(database, "input", {
      region: ["TEXT", ["NA", "EU", "NULL", "-9.0"]],
      x: ["TEXT", ["NA", "0", "2", "-9.0"]],
    });
    const rules = [codes("region", ["EU", "NA", "NULL"]), bins("x", [1])];
    const pipeline = createPipeline("j", "p", [{ name: "s", op: "woe", apply: true, rules }], {
      missing: ["-9"],
      not_missing: ["NA"],
    });
    expect(asNumbers(await database.query(toSql(pipeline, { table: ["input"], keep: ["id"] }).text))).toEqual(
      [
        [0, 2, -1],
        [1, 1, 0],
        [2, -1, 1 / 3],
        [3, -1, -1],
      ],
    );
  });

  test("dates stored as numbers, or as months, are read as apply reads them", async (context) => {
    const database = await connect(context);
    const columns = {
      whole: ["INTEGER", ["19870201", "19871215", null]],
      real: [DOUBLE, ["19870201", "19871215", null]],
      named: ["TEXT", ["FEB1987", "December 1987", null]],
      numbered: ["TEXT", ["1987-02", "1987-12", null]],
    };
    const month = (column) => ({
      kind: "function",
      column,
      from: [{ column, type: "date" }],
      function: "date-part",
      settings: { component: "month" },
    });
    const names = Object.keys(columns);
    expect(await compare(database, columns, names.map(month))).toEqual([
      [0, 2, 2, 2, 2],
      [1, 12, 12, 12, 12],
      [2, null, null, null, null],
    ]);
    const asText = { ...month("named"), from: [{ column: "named", type: "string" }] };
    const pipeline = createPipeline("j", "p", [{ name: "s", op: "dates", apply: true, rules: [asText] }]);
    expect(toSql(pipeline, { table: ["input"], keep: [] }).warnings).toEqual([
      expect.stringContaining('store "named" as DATE'),
    ]);
  });

  test("bins that follow a curve keep tiny values apart", async (context) => {
    const from = [{ column: "x", type: "numeric" }];
    const curve = { kind: "function", column: "x", from, function: "arcsinh", settings: {} };
    const x = [DOUBLE, ["1e-20", "2e-20", "3e-20"]];
    const rows = await compare(await connect(context), { x }, [curve], [bins("x", [1e-20, 2e-20])]);
    expect(rows.map(([, bin]) => bin)).toEqual([0, 1 / 3, 2 / 3]);
  });

  test("users' text stays text", async (context) => {
    const database = await connect(context);
    const texts = [
      "O'Brien",
      'say "hi"',
      "'); DROP TABLE input; --",
      "a\\",
      "\\'",
      "$1 $$ :x ?",
      "a\nb",
      "%",
      "Own",
      "own",
      "é",
      "e\u0301",
      "😀",
    ];
    const names = ['it\'s "x"', "select", "c1", "blanks", "a.b /* --", "年齢\\"];
    const columns = Object.fromEntries(
      names.map((name) => [name, ["TEXT", [...texts, " own ", "OWN", "NULL"]]]),
    );
    if (database.schema) await database.query("SET standard_conforming_strings = off");
    const rows = await compare(
      database,
      columns,
      names.map((name) => codes(name, texts)),
    );
    expect(rows.map(([, first]) => first)).toEqual([...texts.map((_, bin) => bin + 1), 10, -1, -1]);
  });

  test("rules of the largest size", async (context) => {
    const columns = { x: [DOUBLE, ["0", "500", "998", "999"]], c: ["TEXT", ["c0", "c9999", "d"]] };
    const rules = [
      bins(
        "x",
        times(999, (split) => split),
      ),
      codes(
        "c",
        times(10_000, (code) => `c${code}`),
      ),
    ];
    await compare(await connect(context), columns, rules);
  });

  test("every op's rules give what apply does, or are named", async (context) => {
    const database = await connect(context);
    const { y, ...features } = syntheticTable("sql", 130);
    delete features.id;
    const types = { opened: "DATE", seen: "TIMESTAMPTZ" };
    const typeOf = (name) =>
      types[name] ?? (features[name].some((cell) => typeof cell === "string") ? "TEXT" : DOUBLE);
    const columns = Object.entries(features).map(([name, cells]) => [
      name,
      [typeOf(name), cells.map((cell) => cell?.toString() ?? null)],
    ]);
    await database.query("SET TimeZone = 'UTC'");
    await load(database, "input", Object.fromEntries(columns));
    const records = y.map((_, id) => ({
      id,
      ...Object.fromEntries(Object.entries(features).map(([name, cells]) => [name, cells[id]])),
    }));
    const spelt = { ...features, y, seen: features.seen.map((text) => isoDate(text, "dmy")) };

    const unsaid = [];
    for (const [op, , example] of HORIZONTAL_EXAMPLES.filter(
      ([, , , step]) => step.writes.columns ?? step.privacy.usesNoData,
    )) {
      const pipeline = createPipeline(
        "j",
        "p",
        (await federate("horizontal", { p: spelt }, stepsOf(op, example))).outcomes.p.fitted,
      );
      const outputs = flowOf(pipeline.steps).outputs.map(({ column }) => column);
      let sql;
      try {
        sql = toSql(pipeline, { table: ["input"], keep: ["id"] }).text;
      } catch (error) {
        if (outputs.length > 0) unsaid.push(/it has no equivalent of (.*)/.exec(error.message)[1]);
        continue;
      }
      const rows = (await database.query(sql)).sort((left, right) => left.id - right.id);
      const applied = apply(pipeline, records).records;
      for (const name of outputs) {
        const isAlike = (cell, at) =>
          cell === applied[at][name] ||
          (cell !== null && Math.abs(cell - (applied[at][name] ?? NaN)) <= 1e-11 * (1 + Math.abs(cell)));
        const differing = rows.flatMap((row, at) =>
          isAlike(row[name], at) ? [] : [[row[name], applied[at][name]]],
        );
        expect([rows.length, differing], `${op} ${name}`).toEqual([130, []]);
      }
    }
    expect(unsaid).toEqual([
      "local-time",
      "a moving median",
      "text-statistic",
      "ngram",
      "to-text",
      "to-number",
      "text-statistic and ngram",
    ]);
  });

  const ofPrices = (row) => 9e5 + 3e5 * noise(row) ** 3;
  const withFarValues = (row) => (row < 2 ? 5e6 + 1e6 * row : 100 + 10 * noise(row));
  test.for([
    ["box-cox", "relative-box-cox", ofPrices],
    ["box-cox", "relative-box-cox", withFarValues],
    ["box-cox", "relative-box-cox", (row) => 1e15 + row],
    ["box-cox", "relative-box-cox", (row) => 1e99 * (12 - 5 * noise(row) ** 3)],
    ["yeo-johnson", "relative-yeo-johnson", ofPrices],
    ["yeo-johnson", "relative-yeo-johnson", (row) => -ofPrices(row)],
    ["yeo-johnson", "relative-yeo-johnson", (row) => (row < 2 ? -5e14 - 1e14 * row : noise(row) - 0.2)],
    ["standard", "snap", (row) => (row % 2 ? -0.3 : -(0.1 + 0.2))],
  ])(
    "%s by way of %s gives what apply does, and so do bins after it",
    async ([method, name, make], context) => {
      const database = await connect(context);
      const x = times(200, make);
      const { fitted } = (
        await federate("horizontal", { p: { x } }, [{ op: "scale", method }, { op: "bin" }])
      ).outcomes.p;
      expect(fitted[0].rules[0].function).toBe(name);
      const cells = [...x, ...[0, -1, 0.5, 2, 1e-30, 1e30].map((factor) => factor * x[5]), 1e300, null];
      await load(database, "input", { x: [DOUBLE, cells.map((cell) => cell?.toString() ?? null)] });
      for (const steps of [fitted.slice(0, 1), fitted]) {
        const pipeline = createPipeline("j", "p", steps);
        const rows = asNumbers(
          await database.query(toSql(pipeline, { table: ["input"], keep: ["id"] }).text),
        );
        const { records } = apply(
          pipeline,
          cells.map((cell) => ({ x: cell })),
        );
        const pairs = records.map((record, row) => [rows[row][1], record.x]);
        const isAlike = ([found, expected]) =>
          found === expected || (found !== null && Math.abs(found - expected) <= 1e-11 * Math.abs(expected));
        expect(pairs.filter((pair) => !isAlike(pair))).toEqual([]);
      }
    },
  );

  test("from a job to a query, through the command", async (context) => {
    const database = await connect(context);
    const cells = (make) => times(300, (row) => String(make(noise(row), noise(row, 1))));
    const columns = {
      'the "rate"': [DOUBLE, cells((a) => (a < 0.2 ? "-999.0" : Math.round(40 * a) / 7))],
      home: ["TEXT", cells((_, b) => ["owner's", "rent", "", "?"][Math.floor(4 * b)])],
      y: ["INTEGER", times(300, (row) => (noise(row, 2) < noise(row) ? "1" : "0"))],
    };
    const job = {
      version: 1,
      partition: "horizontal",
      parties: { a: { id: "id", label: "y" } },
      steps: [{ op: "woe" }],
    };
    const folder = scratch({ "job.json": job, "a.csv": await load(database, "new loans", columns) });
    expect(
      await fedprep(folder, ...simulateArgs("a"), "--read", "a.missing=-999", "--read", "a.missing=?"),
    ).toMatchObject({ status: 0 });
    const table = `${database.schema ?? "main"}.new loans`;
    const [exported] = await Promise.all([
      fedprep(folder, "export", "out/a/pipeline.json", "--to", "sql", "--table", table, "--keep", "id", "y"),
      fedprep(folder, "apply", "out/a/pipeline.json", "a.csv", "--out", "applied.csv"),
    ]);
    expect(exported).toMatchObject({ status: 0, stderr: "" });
    const applied = readCsv(folder, "applied.csv").map(({ id, y, ...fitted }) => ({ id, y, ...fitted }));
    expect(asNumbers(await database.query(exported.stdout))).toEqual(asNumbers(applied));
    // The spellings of a missing value travel with the pipeline.
    const { records } = apply(readJson(folder, "out/a/pipeline.json"), readCsv(folder, "a.csv"));
    for (const rows of [readCsv(folder, "out/a/data.csv"), records])
      expect(asNumbers(rows.map(({ id, y, ...fitted }) => ({ id, y, ...fitted })))).toEqual(
        asNumbers(applied),
      );
  });
});

test("what SQL cannot express is named", () => {
  const sql = (rules, more, keep = []) =>
    toSql(createPipeline("j", "p", [{ name: "fit", op: "woe", apply: true, rules, ...more }]), {
      table: ["t"],
      keep,
    });
  const long = "é".repeat(32);
  expect(() => sql([codes("home", ["a\0"])])).toThrow('SQL cannot express the rule for "home"');
  expect(() => sql([bins(`${long}1`, []), bins(`${long}2`, [])])).toThrow("cannot tell its name from");
  expect(() => sql([bins("x", [])], { apply: false })).toThrow("changes no column");
  expect(() => sql([bins("x", [])], {}, ["x"])).toThrow("a column to keep is fitted");
  expect(sql([bins(long, []), codes("day", ["2024-01-31"])], { model: {} }).warnings).toEqual(
    [/model of step "fit" is left out/, /cuts the name/, /store "day" as DATE/].map((part) =>
      expect.stringMatching(part),
    ),
  );
});
