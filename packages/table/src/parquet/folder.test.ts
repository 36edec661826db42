import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { FAST } from "../../../../test/support/fast.ts";
import { readCsv, scratch } from "../../../../test/support/files.ts";
import { applyHalving, duckdb, parquetFolder } from "../../../../test/support/parquet.ts";
import { openPath } from "../../../../test/support/tables.ts";
import { partitionOf } from "./partitions.ts";
import { FOLDER_LIMITS } from "./parts.ts";

const ONE = "SELECT 1 AS x";

function put(folder, name, contents = "") {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), contents);
}

test("reads the parts in order, with their partition columns and without the writer's own files", async () => {
  const folder = await parquetFolder({
    "month=10/branch=007/part-0.parquet": "SELECT 4 AS x, 'd' AS note",
    "month=2/branch=012/part-10.parquet": "SELECT 'b' AS note, 2 AS x",
    "month=2/branch=012/part-9.parquet": "SELECT 1 AS x, 'a' AS note",
    "month=2/branch=012/part-11.parquet": "SELECT 0 AS x, '' AS note LIMIT 0",
    "month=2/branch=__HIVE_DEFAULT_PARTITION__/000000_0": "SELECT 3 AS x, 'c' AS note",
    "_temporary/0/part-0.parquet": ONE,
    _common_metadata: ONE,
  });
  for (const name of ["_SUCCESS", "month=2_$folder$", "month=2/branch=012/000001_0"]) put(folder, name);
  put(folder, "month=2/branch=012/.part-9.parquet.crc", "crc");
  const file = await openPath(folder);
  expect([file.names, file.facts]).toEqual([
    ["x", "note", "month", "branch"],
    { format: "Parquet", parts: "5" },
  ]);
  expect(await Promise.all(file.names.map((name) => file.cells(name)))).toEqual([
    [1, 2, 3, 4],
    ["a", "b", "c", "d"],
    [2, 2, 2, 10],
    [12, 12, NaN, 7],
  ]);
  expect(await file.cells("branch", { type: "string" })).toEqual(["012", "012", null, "007"]);
  expect(readCsv(await applyHalving(folder, "csv", ["month"])).at(-1)).toEqual({
    x: "4",
    note: "d",
    month: "5",
    branch: "007",
  });
  expect(readCsv(await applyHalving(folder, "csv", ["branch"])).map(({ branch }) => branch)).toEqual([
    "6",
    "6",
    "",
    "3.5",
  ]);
});

test("any text that DuckDB writes as a partition comes back on its own row", async () => {
  const texts = [
    "a b",
    "50%",
    "a/b=c",
    "東京",
    "it's",
    "*",
    "[x]?",
    "a+b",
    "\\",
    "%41",
    '"',
    "2024-01-31 09:30",
  ];
  const folder = join(scratch(), "loans [1]*");
  const rows = texts.map((text, row) => `(${row}, '${text.replaceAll("'", "''")}')`);
  await duckdb(
    `COPY (FROM (VALUES ${rows.join()}) t(x, "the key")) TO '${folder}' (FORMAT parquet, PARTITION_BY "the key")`,
  );
  const file = await openPath(folder);
  const order = await file.cells("x");
  expect(order).toHaveLength(texts.length);
  expect(await file.cells("the key")).toEqual(order.map((row) => texts[row]));
});

test("percent escapes are undone once, and anything else stays", () => {
  const text = fc.string({ unit: "binary", minLength: 1 });
  fc.assert(
    fc.property(text, text, (key, value) => {
      expect(partitionOf(`${encodeURIComponent(key)}=${encodeURIComponent(value)}`)).toEqual({ key, value });
    }),
  );
  expect(["k=5%", "k=%FF", "k=a+b=c", "k=", "k", "=v"].map((name) => partitionOf(name)?.value)).toEqual([
    "5%",
    "%FF",
    "a+b=c",
    null,
    undefined,
    undefined,
  ]);
});

test.each(["x", "file_index"])("names are never patterns, in a table with a column %s", async (name) => {
  const keys = ["*", "?", "[a]", "a", "it's", "{a,b}"];
  const parts = keys.map((key, row) => [`k=${key}/p*.parquet`, `SELECT ${10 + row} AS ${name}`]);
  const file = await openPath(await parquetFolder(Object.fromEntries(parts)));
  expect([await file.cells("k"), await file.cells(name)]).toEqual([keys, keys.map((_, row) => 10 + row)]);
});

test("a backslash in a path is read, unless the path also looks like a pattern", async () => {
  expect(await (await openPath(await parquetFolder({ "k=a\\b/p.parquet": ONE }))).cells("k")).toEqual([
    "a\\b",
  ]);
  await expect(openPath(await parquetFolder({ "k=a\\b/*.parquet": ONE }))).rejects.toThrow(
    "both a backslash and",
  );
});

test("a partition column that the parts hold too is there once", async () => {
  const file = await openPath(await parquetFolder({ "Year=2024/p.parquet": "SELECT 2024 AS year" }));
  expect([file.names, await file.cells("year")]).toEqual([["year"], [2024]]);
});

test("every query sees a large folder's rows in one order", async () => {
  const starts = FAST ? [0, 15_000, 15_010, 29_000] : [0, 150_000, 150_010, 290_000, 300_000, 420_000];
  const parts = starts
    .slice(1)
    .map((end, at) => [
      `k=${at}/part.parquet`,
      `SELECT range AS x, range::VARCHAR AS id FROM range(${starts[at]}, ${end})`,
    ]);
  const folder = await parquetFolder(Object.fromEntries(parts), "ROW_GROUP_SIZE 10000");
  const firstWrong = (cells, expected) => cells.findIndex((cell, row) => Number(cell) !== expected(row));
  const check = async (file, factor) =>
    expect([
      file.rows,
      firstWrong(await file.readIds(["id"]), (row) => row),
      firstWrong(await file.cells("x"), (row) => row * factor),
      firstWrong(await file.cells("k"), (row) => starts.findLastIndex((start) => start <= row)),
    ]).toEqual([starts.at(-1), -1, -1, -1]);
  const file = await openPath(folder);
  await check(file, 1);
  const out = join(scratch(), "data.csv");
  await file.writeCsv(out, {
    sourceRows: await file.filledRows(),
    replaced: await file.readColumns([{ name: "x" }]),
  });
  await check(await openPath(out), 1);
  for (const kind of ["csv", "parquet"])
    await check(await openPath(await applyHalving(folder, kind, ["x"])), 0.5);
});

test("a part that is added while the folder is being read is noticed", async () => {
  const folder = await parquetFolder({ "b.parquet": ONE });
  const file = await openPath(folder);
  copyFileSync(join(folder, "b.parquet"), join(folder, "a.parquet"));
  await expect(file.cells("x")).rejects.toThrow("changed while it was being read");
});

const PART = "k=secret/a.parquet";
test.each([
  [{ "k=secret/b.parquet": "SELECT 1.5::DOUBLE AS x" }, /"x" is INTEGER in "k=…\/a.parquet", and DOUBLE in/],
  [{ "k=secret/b.parquet": "SELECT 1 AS x, 2 AS y" }, /"y" is absent in .*, and INTEGER in/],
  [{ "k=secret/b.parquet": "SELECT 1 AS y" }, /"x" is INTEGER in .*, and absent in/],
  [{ "b.parquet": ONE }, /not partitioned by the same columns/],
  [{ "j=secret/b.parquet": ONE }, /not partitioned by the same columns/],
  [{ "backup/a.parquet": ONE }, /"backup", which is not a partition/],
  [{ [`${"k=1/".repeat(11)}a.parquet`]: ONE }, /more than 10 levels of folders/],
])("refuses a folder that also has %j", async (more, message) => {
  const error = await openPath(await parquetFolder({ [PART]: ONE, ...more })).catch((fault) => fault);
  expect(error).toMatchObject({ refused: true, message: expect.stringMatching(message) });
  expect(error.message).not.toContain("secret");
});

test.each([
  ["_delta_log/0.json", "a Delta Lake table"],
  [".hoodie/hoodie.properties", "a Hudi table"],
  ["metadata/v1.metadata.json", "an Iceberg table"],
  ["_spark_metadata/0", "the output of a Spark stream"],
])("a folder with %s is refused as %s, and so are its partitions", async (log, format) => {
  const folder = await parquetFolder({ [`data/${PART}`]: ONE });
  put(folder, log);
  for (const inside of ["", "data", "data/k=secret"])
    await expect(openPath(join(folder, inside))).rejects.toThrow(format);
});

test("refuses a folder that is empty, holds CSV, or has a part that is cut short or damaged", async () => {
  await expect(openPath(scratch({ _SUCCESS: "" }))).rejects.toThrow("no Parquet files in it");
  await expect(openPath(scratch({ "part-0.csv": "x\n1\n" }))).rejects.toThrow(
    '"part-0.csv" in it is not a Parquet file',
  );
  const folder = await parquetFolder({ [PART]: ONE });
  for (const length of [0, 50]) {
    put(folder, "k=secret/b.parquet", readFileSync(join(folder, PART)).subarray(0, length));
    await expect(openPath(folder)).rejects.toThrow(
      "k=…/b.parquet: this Parquet file is damaged or cut short",
    );
  }
  put(folder, "k=secret/b.parquet", "PAR1 nothing PAR1");
  await expect(openPath(folder)).rejects.toThrow("one of its Parquet parts is damaged");
});

test("links are followed, unless they loop or lead nowhere", async () => {
  const [folder, other] = [
    await parquetFolder({ "k=1/a.parquet": ONE }),
    await parquetFolder({ "a.parquet": ONE }),
  ];
  symlinkSync(other, join(folder, "k=2"));
  expect(await (await openPath(folder)).cells("k")).toEqual([1, 2]);
  symlinkSync(folder, join(other, "k=3"));
  await expect(openPath(folder)).rejects.toThrow("the same folder as another");
  symlinkSync(join(other, "absent"), join(folder, "k=1/b.parquet"));
  await expect(openPath(folder)).rejects.toThrow(/k=…\/b.parquet: .*no such/);
});

test.each([
  ["parts", "more than 2 parts"],
  ["entries", "more than 2 files and folders"],
])("refuses a folder with too many %s", async (limit, message) => {
  const usual = FOLDER_LIMITS[limit];
  onTestFinished(() => void (FOLDER_LIMITS[limit] = usual));
  FOLDER_LIMITS[limit] = 2;
  await expect(openPath(await parquetFolder({ a: ONE, b: ONE, c: ONE }))).rejects.toThrow(message);
});

// As pyarrow writes the table {"x": [None], "note": [None]}. DuckDB cannot write a column with no type.
const UNTYPED_PART =
  "UEFSMRUAFQwVDCwVAhUAFQYVBhwAAAACAAAAAgAVABUMFQwsFQIVABUGFQYcAAAAAgAAAAIAFQQZPDUAGAZzY2hlbWEVBAAVAiUC" +
  "GAF4bLwAAAAVAiUCGARub3RlbLwAAAAWAhkcGSwmABwVAhklBgAZGAF4FQAWAhYyFjImCEkcFQAVABUCADwpBhkmAgAAAAAmABwV" +
  "AhklBgAZGARub3RlFQAWAhYyFjImOkkcFQAVABUCADwpBhkmAgAAAAAWZBYCJggWZAAoIHBhcnF1ZXQtY3BwLWFycm93IHZlcnNp" +
  "b24gMjUuMC4wGSwcAAAcAAAAvQAAAFBBUjE=";

test.each([
  ["k=0", [NaN, 1.5], [null, "a"], [0, 1]],
  ["k=2", [1.5, NaN], ["a", null], [1, 2]],
])("columns with no type in the part %s take it from the others", async (part, ...expected) => {
  const folder = await parquetFolder({ "k=1/part.parquet": "SELECT 'a' AS note, 1.5::DOUBLE AS x" });
  put(folder, `${part}/part.parquet`, Buffer.from(UNTYPED_PART, "base64"));
  const file = await openPath(folder);
  expect([await file.cells("x"), await file.cells("note"), await file.cells("k")]).toEqual(expected);
  expect(
    readCsv(await applyHalving(folder, "csv", ["x"]))
      .map(({ x }) => x)
      .sort(),
  ).toEqual(["", "0.75"]);
});
