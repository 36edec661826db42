import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sweep } from "../../../../test/support/fast.ts";
import { times } from "../../../../test/support/pooled.ts";
import { Scanner } from "./scanner.ts";

function scan(text, width, pieceBytes = 1 << 20, delimiter = ",") {
  const [scanner, bytes] = [new Scanner("t.csv", { delimiter, width }, 1), Buffer.from(text)];
  const pieces = times(Math.ceil(bytes.length / pieceBytes), (at) =>
    bytes.subarray(at * pieceBytes, (at + 1) * pieceBytes),
  );
  return [...pieces.map((piece) => scanner.push(piece)), scanner.finish()];
}

function rowsOf(blocks, width) {
  const columns = times(width, () => []);
  for (const block of blocks) columns.forEach((texts, column) => block.texts(column, texts));
  return columns[0].map((_, row) => columns.map((texts) => texts[row] ?? ""));
}

test("any table reads back as it was written, and as csv-parse reads it, however its bytes are cut", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1 ,;\t"\r\né😀'), maxLength: 5 });
  const row = fc.record({
    cells: fc.array(cell, { minLength: 3, maxLength: 3 }),
    quoteAll: fc.boolean(),
    end: fc.constantFrom("\n", "\r\n", "\r"),
  });
  const layout = [fc.constantFrom(",", ";", "\t"), fc.integer({ min: 1, max: 40 }), fc.boolean()];
  fc.assert(
    fc.property(fc.array(row), ...layout, (rows, delimiter, pieceBytes, lastEnds) => {
      const line = ({ cells, quoteAll, end }) =>
        cells
          .map((text) => (quoteAll || /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text))
          .join(delimiter) + end;
      const whole = rows.map(line).join("");
      const text = lastEnds ? whole : whole.replace(/\r?\n$|\r$/, "");
      const read = rowsOf(scan(text, 3, pieceBytes, delimiter), 3);
      expect(read).toEqual(rows.map(({ cells }) => cells));
      expect(read).toEqual(parse(text, { delimiter, record_delimiter: ["\r\n", "\n", "\r"] }));
    }),
    { numRuns: sweep(1000) },
  );
});

test("NULs around a cell are trimmed like spaces, and those inside it stay", () => {
  const padding = fc.string({ unit: fc.constantFrom("\0", " "), maxLength: 3 });
  const cell = fc.tuple(padding, fc.constantFrom("", "a", "1.5", "a\0b", "é"), padding, fc.boolean());
  const rows = fc.array(fc.tuple(cell, cell));
  fc.assert(
    fc.property(rows, fc.integer({ min: 1, max: 20 }), (table, pieceBytes) => {
      const written = ([before, text, after, quote]) =>
        quote ? `${before}"${text}${after}"${after}` : before + text + after;
      const text = table.map((cells) => `${cells.map(written).join()}\n`).join("");
      const read = rowsOf(scan(text, 2, pieceBytes), 2).map((cells) => cells.map((each) => each.trim()));
      expect(read).toEqual(table.map((cells) => cells.map(([, each]) => each)));
    }),
    { numRuns: sweep(300) },
  );
});

test("any bytes are read or refused by line", () => {
  fc.assert(
    fc.property(
      fc.uint8Array().map((bytes) => bytes.map((byte) => Buffer.from('a, "\r\né')[byte % 8])),
      (bytes) => {
        try {
          return rowsOf(scan(bytes, 2, 3), 2).length <= bytes.length;
        } catch (error) {
          return /^t\.csv: line [1-9]\d* /.test(error.message);
        }
      },
    ),
    { numRuns: sweep(2000) },
  );
});

test("a decimal of any length reads as the nearest double", () => {
  const digits = (most) =>
    fc.string({ unit: fc.constantFrom(..."0123456789"), maxLength: most, size: "max" });
  const decimal = fc
    .tuple(fc.constantFrom("", "-"), digits(18), digits(18))
    .filter(([, whole, part]) => whole + part !== "");
  const cells = fc
    .sample(decimal, 20_000)
    .map(([sign, whole, part]) => `${sign}${whole}${part && "."}${part}`);
  const values = new Float64Array(cells.length);
  expect(scan(`${cells.join("\n")}\n`, 1)[0].numbers(0, { values, pointRow: 0 }, 0)).toBe(true);
  expect(values).toEqual(Float64Array.from(cells, Number));
});

test("lines are counted through quoted breaks and blank lines, and an endless row is refused early", () => {
  for (const pieceBytes of [1, 100])
    expect(() => scan('"a\r\nb",1\r\n\r\n"c\r",2\nx\n', 2, pieceBytes)).toThrow(/line 6 has fewer/);
  expect(() =>
    new Scanner("t.csv", { delimiter: ",", width: 2 }, 1).push(
      Buffer.from(`1,2\n"${"x\n".repeat(1_100_000)}`),
    ),
  ).toThrow(/line 2 is over 2 MB/);
});
