import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FAST } from "../../../test/support/fast.ts";
import { csv, readCsv, scratch } from "../../../test/support/files.ts";
import { times } from "../../../test/support/pooled.ts";
import { openPath, saved } from "../../../test/support/tables.ts";
import { applyStreaming } from "./apply.ts";
import { Database } from "./parquet/database.ts";

const rules = [
  { kind: "affine", column: "x", type: "numeric", centre: 0, scale: 2 },
  {
    kind: "lookup",
    column: "day",
    type: "string",
    categories: ["2024-02-01", "2024-02-13"],
    values: [-1, 0.1],
    else_value: null,
  },
];

async function apply(name, kind, steps = [{ apply: true, rules }], folder = scratch()) {
  const [out, warnings] = [join(folder, `out.${kind}`), []];
  const rows = await applyStreaming(steps, { name }, out, kind, {
    warn: (warning) => warnings.push(warning),
  });
  expect(readdirSync(folder)).toEqual([`out.${kind}`]);
  return { out, rows, warnings };
}

test("a column's last row can decide how its first is read, and the rest comes out as it went in", async () => {
  const rows = 30_000;
  const body = times(rows, (row) => `00${row};1.234;1/2/2024;1,50`).join("\n");
  const { out, ...told } = await apply(
    saved(`Title\n\nID;X;Day;fee\n${body}\n;;;\n9;0,5;13/2/2024;=1\n8;;soon;\n`),
    "csv",
  );
  expect(told).toMatchObject({
    rows: rows + 2,
    warnings: [/title/, /1 blank row/, /unseen category in 1 row/].map((part) => expect.stringMatching(part)),
  });
  const lines = readFileSync(out, "utf8").split("\n");
  expect([...lines.slice(0, 2), ...lines.slice(-3)]).toEqual([
    "ID,X,Day,fee",
    '000,617,-1,"1,50"',
    "9,0.25,0.1,'=1",
    "8,,,",
    "",
  ]);
});

test("a fault in the last row leaves no file, and is named by its row", async () => {
  const folder = scratch();
  const file = saved(`x,day\n${"1,2024-02-01\n".repeat(50_000)}many,\n`);
  await expect(apply(file, "csv", undefined, folder)).rejects.toThrow("first in data row 50001");
  expect(readdirSync(folder)).toEqual([]);
});

test("every format can be written from every other, with each row and cell in its place", async () => {
  const rows = FAST ? 200 : 5_000;
  const notes = ["=1+1", "007", "1.50", "12", 'a,"b"\nc', "12345678901234567", null];
  const source = saved(csv({ note: times(rows, (row) => notes[row % 7]), x: times(rows, (row) => row / 3) }));
  for (const from of ["csv", "parquet", "xlsx"]) {
    const { out: input } = await apply(source, from, []);
    for (const to of ["csv", "parquet", "xlsx"]) {
      const file = await openPath((await apply(input, to, [{ apply: true, rules: [rules[0]] }])).out);
      expect(await file.cells("note", { type: "string" }), `${from} to ${to}`).toEqual(
        times(rows, (row) => notes[row % 7]),
      );
      expect(await file.cells("x"), `${from} to ${to}`).toEqual(times(rows, (row) => row / 3 / 2));
    }
  }
});

test("Parquet keeps the types of its other columns, and its order over many row groups", async () => {
  const rows = FAST ? 30_000 : 300_000;
  const path = join(scratch(), "t.parquet");
  const database = await Database.open();
  await database.run(
    `COPY (SELECT range AS id, [range] AS list, '' AS blank, nullif(range, 7) AS x, DATE '2024-02-13' AS day FROM range(${rows})) TO '${path}' (ROW_GROUP_SIZE 10000)`,
  );
  const { out } = await apply(path, "parquet");
  const wrong =
    "id != file_row_number OR x IS DISTINCT FROM nullif(id, 7) / 2 OR list != [id] OR blank IS DISTINCT FROM '' OR day != 0.1";
  expect(
    await database.rows(
      `SELECT count(*), count_if(${wrong}) FROM read_parquet('${out}', file_row_number = true)`,
    ),
  ).toEqual([[BigInt(rows), 0n]]);
  const alone = await apply(path, "csv", [{ apply: true, rules: [rules[0]] }]);
  expect(
    readCsv(alone.out)
      .slice(6, 9)
      .map(({ x }) => x),
  ).toEqual(["3", "", "4"]);
  database.close();
});
