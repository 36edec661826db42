import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readFeatures, rowRange, takeRows } from "@fedprep/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FAST } from "../../../test/support/fast.ts";
import { csv, readCsv, scratch } from "../../../test/support/files.ts";
import { times } from "../../../test/support/pooled.ts";
import { cellsOf, openPath, openText } from "../../../test/support/tables.ts";
import { Database } from "./parquet/database.ts";
import { readingAhead } from "./read-ahead.ts";

test("a name that is missing gets a suggestion, and one that fits two columns is refused", async () => {
  const file = await openText("Income,x2,x²\n1,2,3\n");
  expect([file.require("INCOME"), file.require("x²")]).toEqual(["Income", "x²"]);
  expect(() => file.require("incme")).toThrow(expect.objectContaining({ hint: 'Did you mean "Income"?' }));
  expect(() => file.require("X2")).toThrow(
    expect.objectContaining({ hint: expect.stringContaining("exactly") }),
  );
});

test("ids that a spreadsheet has rounded get a warning", async () => {
  const file = await openText("id;y\n12E45;0,0\n1,23457E+17;1,0\n");
  expect(await file.readIds(["id"])).toEqual(["12E45", "1,23457E+17"]);
  expect(file.warnings).toEqual([expect.stringMatching(/rounded 1 id in "id".*data row 2/)]);
  expect(cellsOf(await file.readLabel("y"))).toEqual(["0", "1"]);
});

test("Parquet keeps its types, and its ids read as they would in CSV", async () => {
  const path = join(scratch(), "t.parquet");
  const database = await Database.open();
  await database.run(`COPY (FROM (VALUES (9007199254740993, 7.0::DOUBLE, 1.25::DECIMAL(5, 2), '01234', true, 0.1::FLOAT, '2026-01-01 21:00:00+09'::TIMESTAMPTZ),
    (2, 'nan', NULL, NULL, false, NULL, NULL))
    t(big, real, money, zip, flag, single, moment)) TO '${path}'`);
  database.close();
  const file = await openPath(path);
  expect([await file.readIds(["big"]), await file.readIds(["real"])]).toEqual([
    ["9007199254740993", "2"],
    ["7", ""],
  ]);
  const columns = await Promise.all(
    ["money", "zip", "flag", "single", "moment"].map((name) => file.cells(name)),
  );
  expect(columns).toEqual([
    [1.25, NaN],
    ["01234", null],
    ["true", "false"],
    [0.1, NaN],
    ["2026-01-01 12:00:00+00", null],
  ]);
  await file.writeCsv(`${path}.csv`, { sourceRows: rowRange(2), replaced: [] });
  expect(readCsv(`${path}.csv`).map(({ real }) => real)).toEqual(["7", ""]);
});

test("Parquet's numbers stay on disk until wanted, in any order, and a change to the file is refused", async () => {
  const path = join(scratch(), "t.parquet");
  const write = async (rows) => {
    const database = await Database.open();
    await database.run(
      `COPY (SELECT range AS a, 'x' AS b, -range / 2 AS c FROM range(${rows})) TO '${path}'`,
    );
    database.close();
  };
  await write(3);
  const file = await openPath(path);
  const wanted = ["a", "b", "c"].map((name) => ({ name }));
  const { columns } = takeRows(
    { sourceRows: rowRange(3), columns: await file.readFeatures(wanted) },
    Uint32Array.of(2, 1),
  );
  expect(columns.map((column) => "read" in column)).toEqual([true, false, true]);
  expect((await readFeatures(columns.toReversed())).map(cellsOf)).toEqual([
    [-1, -0.5],
    ["x", "x"],
    [2, 1],
  ]);

  const [later] = await file.readFeatures(wanted);
  await write(4);
  await expect(later.read()).rejects.toThrow(/changed while it was being read/);
});

test("reading ahead gives each item, and reads each batch once for a walk in order", async () => {
  const batches = [];
  const read = readingAhead(
    7,
    3,
    async (start, end) => (batches.push(start), times(end - start, (at) => start + at)),
  );
  for (const index of [0, 1, 2, 3, 4, 5, 6, 1]) expect(await read(index)).toBe(index);
  expect(batches).toEqual([0, 3, 6, 0, 3]);
});

test("writes the chosen rows in order, with untouched cells as they came and every double exact", async () => {
  const rows = 5000;
  const source = {
    id: times(rows, (row) => `00${row}`),
    'a"b; DROP': times(rows, (row) => `1.${row}0, "x"\ny`),
    x: times(rows, () => 0),
  };
  const values = Float64Array.from(
    fc.sample(fc.double({ noDefaultInfinity: true }), rows),
    (value) => value + 0,
  );
  const file = await openText(csv(source));
  const folder = scratch();
  await file.writeCsv(join(folder, "out.csv"), {
    sourceRows: rowRange(rows).reverse(),
    replaced: [{ type: "numeric", name: "x", values }],
  });
  expect(await (await openPath(join(folder, "out.csv"))).cells("x")).toEqual([...values]);
  const written = readCsv(folder, "out.csv");
  for (const name of ["id", 'a"b; DROP'])
    expect(written.map((row) => row[name])).toEqual(source[name].toReversed());
  expect(readdirSync(folder)).toEqual(["out.csv"]);
});

test("text that a spreadsheet would run stays text", async () => {
  const file = await openText(
    csv({ "=name": ["=1+1", "@SUM(A1)", "-2+cmd", "-1.5e-3", "+49 170 1234", "plain"] }),
  );
  const out = join(scratch(), "out.csv");
  await file.writeCsv(out, { sourceRows: rowRange(6), replaced: [] });
  expect(readFileSync(out, "utf8")).toBe("'=name\n'=1+1\n'@SUM(A1)\n'-2+cmd\n-1.5e-3\n+49 170 1234\nplain\n");
  expect(await (await openPath(out)).readIds(["=name"])).toEqual(await file.readIds(["=name"]));
});

test("rows keep their order in a table that DuckDB reads on several threads", async () => {
  const [rows, folder] = [FAST ? 30_000 : 300_000, scratch()];
  const database = await Database.open();
  await database.run(
    `COPY (SELECT range AS a, range AS b FROM range(${rows})) TO '${join(folder, "t.parquet")}' (ROW_GROUP_SIZE 10000)`,
  );
  database.close();
  const misplaced = (cells) => cells.findIndex((cell, row) => Number(cell) !== row);
  for (const name of ["t.parquet", "next.csv"]) {
    const file = await openPath(join(folder, name));
    const replaced = await file.readColumns([{ name: "a" }]);
    expect([file.rows, misplaced(await file.readIds(["b"])), misplaced(replaced[0].values)]).toEqual([
      rows,
      -1,
      -1,
    ]);
    await file.writeCsv(join(folder, "next.csv"), { sourceRows: await file.filledRows(), replaced });
  }
});
