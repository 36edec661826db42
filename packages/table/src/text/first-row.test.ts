import fc from "fast-check";
import { expect, test } from "vitest";
import { noise, times } from "../../../../test/support/pooled.ts";
import { openPath, openText, saved } from "../../../../test/support/tables.ts";
import { writeWorkbook } from "../records/write-workbook.ts";
import { judgeFirstRow } from "./first-row.ts";

const table = (text) => text.replaceAll(" / ", "\n");

test.each([
  ["numbers", "1,2,3 / 4,5,6 / 7,8,9"],
  ["a count among small numbers", "0,1,2 / 1,0,2 / 0,2,0 / 2,1,1"],
  ["decimal commas", "1,5;2,5 / 3,5;4,25"],
  ["amounts", '"$1,200.50",own / $3.00,rent'],
  ["one column", "48362.13 / 66026.15"],
  ["one row", "7,Ann,own"],
  ["ids", "C-0001,Ann / C-0002,Bo / C-0003,Cy"],
  ["random ids", "9f3a-77c1,Ann / 0b2e-d410,Bo / 55c0-1e9a,Cy"],
  ["e-mail addresses", "ann@a.example,Leeds / bo@b.example,York"],
  ["dates", "Ann,2024-01-31 / Bo,2023-05-06"],
  ["years", "2019,2020 / 2011,2017 / 2015,2016 / 2001,2020"],
  ["categories that recur", "Ann,own / Bo,rent / Cy,own"],
  ["booleans", "Ann,TRUE / Bo,FALSE / Cy,FALSE"],
  ["missing values", "NA,,?,31 / 1,2,3,40 / 4,5,6,22"],
  ["a placeholder among numbers", "unknown,26,C / 1.5,53,C / 2.5,55,B"],
  ["quoted cells between spaces", '"1" "Ann" 1.5 / "2" "Bo" 2.5'],
])("refuses a first row of %s, without quoting it", async (_, text) => {
  const { message, hint } = await openText(table(text)).catch((error) => error);
  expect(message).toMatch(/t\.csv: line 1 looks like a row of data, so the file seems to have no header$/);
  expect(hint).toMatch(/^[^"]*names[^"]*header_line to 1\.$/);
});

test.each([
  "2019,2020,2021 / 1500,2300,1800 / 2500,1200,3100",
  "region,2019,2020 / north,1500,2300 / south,2500,1200",
  "region,2023 / north,15.2 / south,17.9",
  "0,1,2 / 0.5,0.25,0.75 / 0.1,0.9,0.3",
  "0,1,2 / a,b,c / d,e,f",
  "0,1,2 / 140,700,320 / 810,150,260",
  "0,1,2,3,4 / 1,0,2,0,1 / 0,1,1,3,4",
  ",0,1 / 0,1,0 / 1,0,1",
  "id,10,25,50 / 1,30,12,44 / 2,11,60,35",
  "id,1,2 / C-1,1,0 / C-2,0,0 / C-3,1,1",
  "id,0.5 / 1,0.7 / 2,0.4",
  "customer,2024-01-31,2024-02-29 / Ann,10,20 / Bo,30,40",
  "age,y,default / 31,y,default / 40,n,paid",
  "name,city / Ann,Leeds / Bo,York",
  "name,city / Ann,Leeds / name,city / Bo,York",
  "A1,A2 / A11,A21 / A12,A22",
  "NA,EU / 1,2 / 3,4",
  "name,city",
])("takes the first line of %s for a header", async (text) => {
  const names = text.split(" / ")[0].split(",");
  expect((await openText(table(text))).names).toEqual(names.map((name) => name || "column_1"));
});

const PEOPLE = ["Ann", "Bo", "Cy", "Di", "Ed"];
const CELLS = {
  row: (row) => row + 1,
  key: (row) => `K-${(row * 37) % 101}`,
  person: (row) => `${PEOPLE[row % 5]} ${PEOPLE[Math.floor(row / 5) % 5]}${"s".repeat(row / 25)}`,
  count: (row, at) => Math.floor(200 * noise(100 * at + row)),
  share: (row, at) => noise(100 * at + row).toFixed(3),
  home: (row) => ["own", "rent"][row % 2],
  flag: (row) => row % 2,
  card: (row) => (row % 3 ? "card" : ""),
  loan: (row) => (row % 2 ? "loan" : ""),
  fund: (row) => (row % 4 ? "fund" : ""),
};

test.each([
  ["id,30,60,90", "row count count count", "header"],
  ["who,30,60,90", "person count count count", "header"],
  ["id,0.25,0.5,0.9", "key share share share", "header"],
  ["who,25%,50%,90%", "person share share share", "header"],
  ["who,5411,4111,6011", "person share share share", "header"],
  ["id,card,loan,fund", "row card loan fund", "header"],
  ["Flo Wu,boat,hut,tent,0.517", "person home home home share", "data"],
  ["Flo Wu,unknown,0", "person count flag", "data"],
  ["1,25,49", "row count count", "data"],
  ["None,17,1", "row count flag", "data"],
  ["Flo Wu,declined,0", "person count flag", "maybe-data"],
  ["Flo Wu,boat,hut,tent,1", "person home home home flag", "maybe-data"],
])("%s above %s is taken as %s", async (first, kinds, verdict) => {
  const rows = times(50, (row) => kinds.split(" ").map((kind, at) => CELLS[kind](row, at)));
  const file = await openText(`${first}\n${rows.join("\n")}\n`).catch((error) => error);
  if (verdict === "data") return expect(file.message).toMatch(/seems to have no header$/);
  expect(file.names).toEqual(first.split(","));
  const doubt = expect.stringMatching(
    /^[^"]*line 1 is taken as the header, but could be a row of data[^"]*$/,
  );
  expect(file.warnings).toEqual(verdict === "header" ? [] : [doubt]);
});

test("a table with a measured column is never mistaken, with its header or without", () => {
  const measured = fc.integer({ min: -1e6, max: 1e6 }).map((cents) => (cents / 100).toFixed(2));
  const kinds = [
    measured,
    fc.nat(99).map(String),
    fc.constantFrom("own", "rent", "", "NA"),
    fc.nat(9999).map((number) => `K${String(number).padStart(4, "0")}`),
    fc.nat(9e3).map((days) => new Date(days * 864e5).toISOString().slice(0, 10)),
  ];
  const tables = fc
    .array(fc.constantFrom(...kinds), { maxLength: 5 })
    .chain((columns) => fc.array(fc.tuple(measured, ...columns), { minLength: 30, maxLength: 40 }));
  fc.assert(
    fc.property(tables, ([first, ...rest]) => {
      expect(judgeFirstRow(first, rest)).toBe("data");
      expect(
        judgeFirstRow(
          times(first.length, (at) => `x${at}`),
          rest,
        ),
      ).toBe("header");
    }),
  );
});

test("header_line says that a row of numbers is the header", async () => {
  expect(await openText("1,2\n3,4\n", { header_line: 1 })).toMatchObject({ names: ["1", "2"], rows: 1 });
});

test.each([
  ["no header", "1,5;a\n2,5;b\n", {}],
  ["no header after a sep= line", "sep=~\n1.5~a\n2.5~b\n", {}],
  ["a header that has those names", "X,Home\n1.5,a\n2.5,b\n", {}],
  ["a header that header_line points to", "Title\nold,old\n1.5,a\n2.5,b\n", { header_line: 2 }],
  ["R's row names", '"p" "q"\n"1" 1.5 "a"\n"2" 2.5 "b"\n', { header_line: 1 }],
])("names are given to a file with %s", async (_, text, read) => {
  const file = await openText(text, { ...read, names: ["x", "home"] });
  expect([await file.cells("x"), await file.cells("home"), file.warnings]).toEqual([
    [1.5, 2.5],
    ["a", "b"],
    [],
  ]);
});

test("names that do not fit the file are refused, or warned of", async () => {
  const names = ["x", "y"];
  await expect(openText("1,2,3\n4,5,6\n", { names, delimiter: "," })).rejects.toThrow(
    "2 names, and the first row has 3",
  );
  await expect(openText("1,2,3\n4,5,6\n", { names: ["x"] })).rejects.toThrow(
    "1 name, and the first row has 3",
  );
  await expect(openText("1,2\n3,4\n5\n", { names })).rejects.toThrow("line 3 has fewer fields");
  await expect(openText('{"a": 1}\n', { names })).rejects.toThrow("has names of its own");
  expect((await openText("a,b\n1,2\n", { names })).warnings).toEqual([
    expect.stringContaining("line 1 looks like a header"),
  ]);
});

test("a workbook with no header is refused, and read once it has names", async () => {
  const path = saved("", "t.xlsx");
  async function* batches() {
    yield [["C-02", 2.5]];
  }
  await writeWorkbook(path, ["C-01", "1.5"], batches());
  await expect(openPath(path)).rejects.toThrow("no header");
  expect(await (await openPath(path, { names: ["id", "x", "note"] })).cells("x")).toEqual([1.5, 2.5]);
});
