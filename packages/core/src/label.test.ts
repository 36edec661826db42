import { expect, test } from "vitest";
import { binaryLabel, rowRange, textColumn } from "./index.ts";

const read = (cells, positive) => [
  ...binaryLabel(textColumn("status", cells), positive, rowRange(cells.length)).bits,
];

test("numbers compare as numbers, and text as a whole", () => {
  expect(read(["1.0", "0", "1", "0.0", "1e0"], 1)).toEqual([1, 0, 1, 0, 1]);
  expect(read(["2", "1"], "2.0")).toEqual([1, 0]);
  expect(read(["bad", "not bad", " bad "], "bad")).toEqual([1, 0, 1]);
  expect(read(["True", "False"], true)).toEqual([1, 0]);
});

test.each([
  [["good", "bad", "good", "bad", "Bad"], /"status" has 3 values, the rarest first in data row 5/],
  [["good", "", "bad"], /"status" is missing in data row 2/],
  [["yes", "no"], /"status" never equals "bad"/],
])("refuses %j", (cells, message) => {
  expect(() => read(cells, "bad")).toThrow(message);
});
