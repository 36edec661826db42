import fc from "fast-check";
import { expect, test } from "vitest";
import { categorySpeller, withoutPointZero } from "./categories.ts";

test("only a whole number loses its zeros, and never three that may be thousands", () => {
  const same = ["1.5", "1.10", "1.000", "1.", ".0", "v1.0", "1.0.0", "1e3", "1,0", "1.0\n"];
  expect(same.map(withoutPointZero)).toEqual(same);
  expect(["1.0", "-12.00", "007.0", "5.000000"].map(withoutPointZero)).toEqual(["1", "-12", "007", "5"]);
});

test("a known category stays as it is, and any other text becomes a known one of the same value or stays", () => {
  const spelling = fc
    .tuple(fc.integer({ min: -3, max: 3 }), fc.constantFrom("", ".0", ".00", ".5"))
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(fc.uniqueArray(spelling), spelling, (known, text) => {
      const equal = known.filter((each) => Number(each) === Number(text));
      const allowed = known.includes(text) || equal.length === 0 ? [text] : equal;
      expect(allowed).toContain(categorySpeller(known)(text));
    }),
  );
});
