import { expect, test } from "vitest";
import { binaryLabel, cellText, rowRange, textColumn } from "../index.ts";

const read = (cells, positive) => [
  ...binaryLabel(textColumn("status", cells.map(cellText)), positive, rowRange(cells.length)).bits,
];

test("numbers compare as numbers, and text as a whole", () => {
  expect(read(["1.0", "0", "1", "0.0", "1e0"], 1)).toEqual([1, 0, 1, 0, 1]);
  expect(read(["2", "1"], "2.0")).toEqual([1, 0]);
  expect(read(["bad", "not bad", " bad "], "bad")).toEqual([1, 0, 1]);
  expect(read(["True", "False"], true)).toEqual([1, 0]);
});

test("a label matches despite case and Unicode form, and a boolean in any spelling", () => {
  expect(read(["Good", "BAD", "bad", "good"], "Bad")).toEqual([0, 1, 1, 0]);
  expect(read(["de\u0301faut", "sain"], "d\u00e9faut")).toEqual([1, 0]);
  expect(read(["a", "A"], "A")).toEqual([0, 1]);
  expect(read(["Y", "no", "Yes"], 1)).toEqual([1, 0, 1]);
  expect([read(["Y", "Y"], 1), read(["F", "N"], "F")]).toEqual([
    [1, 1],
    [1, 0],
  ]);
  expect(read(["1", "0"], true)).toEqual([1, 0]);
  expect(() => read(["paid", "defaulted"], "defalted")).toThrow(
    expect.objectContaining({ hint: expect.stringContaining("data row 2") }),
  );
});

test.each([
  [["good", "bad", "good", "bad", "bed"], /"status" has 3 values, the rarest first in data row 5/],
  [["good", "", "bad"], /"status" is missing in data row 2/],
  [["Bad", "BAD"], /"status" never equals "bad"/],
  [["yes", "no"], /"status" never equals "bad"/],
])("refuses %j", (cells, message) => {
  expect(() => read(cells, "bad")).toThrow(message);
});
