import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { rowRange } from "@fedprep/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FAST } from "../../../../test/support/fast.ts";
import { readCsv, scratch } from "../../../../test/support/files.ts";
import { applyHalving, duckdb, parquetFile, parquetFixture } from "../../../../test/support/parquet.ts";
import { cellsOf, openPath } from "../../../../test/support/tables.ts";
import { decimalText } from "./long-decimals.ts";
import { parquetSource } from "./parquet-source.ts";

/** All the digits of `units` / 10^scale, with no fraction if it is whole. */
function spelt(units, scale) {
  const [size, unit] = [units < 0n ? -units : units, 10n ** BigInt(scale)];
  const fraction = size % unit === 0n ? "" : `.${String(unit + (size % unit)).slice(1)}`;
  return `${units < 0n ? "-" : ""}${size / unit}${fraction}`;
}

/** Numbers of up to so many digits: of every length, with and without zeros at the end. */
const unitsOf = (precision) =>
  fc
    .tuple(fc.integer({ min: 1, max: precision }), fc.nat(precision), fc.boolean())
    .chain(([digits, zeros, isRound]) => {
      const most = 10n ** BigInt(digits) - 1n;
      const power = isRound ? 10n ** BigInt(Math.min(zeros, precision - digits)) : 1n;
      return fc.bigInt(-most, most).map((units) => units * power);
    });

test("a decimal of any precision and scale is the double that its text is, and keeps its digits", async () => {
  // The fast ones are the widest for each size of integer that holds a decimal.
  for (const precision of FAST ? [4, 9, 18, 38] : rowRange(39).slice(1)) {
    const units = fc.sample(unitsOf(precision), 150);
    const scales = [...rowRange(precision + 1)];
    const texts = scales.map((scale) => units.map((each) => spelt(each, scale)));
    const columns = scales.map(
      (scale) =>
        `unnest(string_split('${texts[scale].join()}', ','))::DECIMAL(${precision}, ${scale}) AS s${scale}`,
    );
    const file = await openPath(await parquetFile(`SELECT ${columns.join()}`));
    const read = await file.readColumns(file.names.map((name) => ({ name })));
    expect(read.map(cellsOf)).toEqual(texts.map((column) => column.map(Number)));
    for (const scale of scales) expect(await file.readIds([`s${scale}`])).toEqual(texts[scale]);
  }
});

test("decimals that another program stored as bytes are read alike", async () => {
  const file = await openPath(parquetFixture("byte-decimals"));
  expect([await file.cells("p5"), await file.cells("p18")]).toEqual([
    [1.14, -2.28],
    [1.14, Number("-9007.19925474099301")],
  ]);
});

test("apply reads the nearest double, and copies a decimal with its digits and its type", async () => {
  const path = await parquetFile("SELECT 1.14::DECIMAL(38, 18) AS x, x AS copy, 1::DECIMAL(38, 18) AS y");
  expect(readCsv(await applyHalving(path, "csv", ["x"]))).toEqual([
    { x: "0.57", copy: "1.140000000000000000", y: "1" },
  ]);
  expect(
    await duckdb(`SELECT typeof(copy), copy = 1.14 FROM '${await applyHalving(path, "parquet", ["x"])}'`),
  ).toEqual([["DECIMAL(38,18)", true]]);
  expect(cellsOf(await (await openPath(path)).readLabel("y", false))).toEqual(["1"]);
});

test("the bytes of a long decimal give its digits", () => {
  fc.assert(
    fc.property(unitsOf(76), fc.nat(76), fc.integer({ min: 32, max: 40 }), (units, scale, length) => {
      const hex = BigInt.asUintN(8 * length, units)
        .toString(16)
        .padStart(2 * length, "0");
      expect(decimalText(Buffer.from(hex, "hex"), scale)).toBe(spelt(units, scale));
    }),
  );
});

const LONG = {
  p40: ["1.14", "-2.28", "", "0", "1002.50"],
  p76: [
    "1.14".padEnd(40, "0"),
    "-0.07".padEnd(41, "0"),
    "",
    "1",
    "12345678901234567890123456789012345678.91".padEnd(77, "0"),
  ],
  code: [String(10n ** 49n + 1n), String(10n ** 49n + 2n), "-1", "", "7"],
};
const numbersOf = (texts) => texts.map((text) => Number(text || NaN));

test("decimals of over 38 digits are exact as numbers, as ids and in a job's output", async () => {
  const file = await openPath(parquetFixture("long-decimals"));
  const out = join(scratch(), "data.csv");
  await file.writeCsv(out, { sourceRows: rowRange(5).reverse(), replaced: [] });
  expect(await file.cells("p40")).toEqual(numbersOf(LONG.p40));
  expect(await file.cells("p76")).toEqual(numbersOf(LONG.p76));
  // Two of these would be the same double, so they are read as codes.
  expect(await file.cells("code")).toEqual(LONG.code.map((text) => text || null));
  for (const [name, texts] of Object.entries(LONG)) {
    expect(await file.readIds([name])).toEqual(texts);
    expect(readCsv(out).map((row) => row[name])).toEqual(texts.toReversed());
  }
});

test.each(["csv", "xlsx", "parquet"])("apply keeps decimals of over 38 digits exact in %s", async (kind) => {
  const copied = await openPath(await applyHalving(parquetFixture("long-decimals"), kind, ["x"]));
  for (const [name, texts] of Object.entries(LONG)) expect(await copied.readIds([name])).toEqual(texts);
  expect(await copied.cells("p40")).toEqual(numbersOf(LONG.p40));
  const halved = await openPath(await applyHalving(parquetFixture("long-decimals"), kind, ["p40"]));
  expect(await halved.cells("p40")).toEqual([0.57, -1.14, NaN, 0, 501.25]);
});

test("long decimals stay with their rows across the parts of a folder", async () => {
  const folder = scratch();
  for (const [at, name] of ["long-decimals-reordered", "long-decimals"].entries()) {
    mkdirSync(join(folder, `k=${at}`));
    copyFileSync(parquetFixture(name), join(folder, `k=${at}`, "part.parquet"));
  }
  const file = await openPath(folder);
  expect(await file.cells("k")).toEqual([0, 0, 1, 1, 1, 1, 1]);
  expect(await file.cells("x")).toEqual([1, 2, 1, 2, 3, 4, 5]);
  for (const [name, texts] of Object.entries(LONG))
    expect(await file.readIds([name])).toEqual([...texts.slice(0, 2), ...texts]);
});

test("many columns of long decimals each keep their own values", async () => {
  const file = await openPath(parquetFixture("long-decimals-many"));
  const columns = await file.readColumns(file.names.map((name) => ({ name })));
  expect(columns.map(cellsOf)).toEqual([...rowRange(40)].map((at) => [Number(`${at}.14`), NaN]));
});

test("long decimals inside a list are refused once they are needed", async () => {
  const path = parquetFixture("long-decimals-nested");
  const file = await openPath(path);
  expect([await file.cells("x"), await file.cells("p40")]).toEqual([[1], [1.14]]);
  const message = /"fees" has decimals of over 38 digits inside a list/;
  await expect(file.cells("fees")).rejects.toThrow(message);
  for (const kind of ["csv", "parquet"])
    await expect(applyHalving(path, kind, ["x"])).rejects.toThrow(message);
});

test("columns that may hold whole numbers beyond a double's are marked, and keep their digits as text", async () => {
  const wideOf = async (path) => {
    const source = await parquetSource(path, { warn() {} });
    const wide = source.names.filter((_, at) => source.wide[at]);
    const last = await Promise.all(
      wide.map(async (name) => (await source.texts(source.names.indexOf(name))).at(-1)),
    );
    source.close();
    return Object.fromEntries(wide.map((name, at) => [name, last[at]]));
  };
  const lastRowOnly = (value, type) => `(CASE WHEN range = 4999 THEN '${value}' ELSE '1' END)::${type}`;
  const path = await parquetFile(
    `SELECT ${lastRowOnly("9007199254740991", "BIGINT")} AS safe, ${lastRowOnly("9007199254740993", "BIGINT")} AS high,
      ${lastRowOnly("-9007199254740993", "BIGINT")} AS low, ${lastRowOnly("18446744073709551615", "UBIGINT")} AS unsigned,
      ${lastRowOnly("123456789012345678", "DECIMAL(38, 2)")} AS code, 1.14::DECIMAL(38, 18) AS rate,
      NULL::BIGINT AS blank, 1e300::DOUBLE AS real, 'a' AS text FROM range(5000)`,
    "ROW_GROUP_SIZE 2048",
  );
  expect(await wideOf(path)).toEqual({
    high: "9007199254740993",
    low: "-9007199254740993",
    unsigned: "18446744073709551615",
    code: "123456789012345678",
  });
  const withoutStatistics = await wideOf(parquetFixture("long-decimals-reordered"));
  expect(Object.keys(withoutStatistics)).toEqual(["code", "p76", "p40", "x"]);
});
