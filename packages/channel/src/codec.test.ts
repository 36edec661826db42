import fc from "fast-check";
import { pack } from "msgpackr";
import { expect, test } from "vitest";
import { z } from "zod";
import { decode, encode, message } from "./codec.ts";

const ANY = message("m", z.unknown());
const framed = (hex) => Buffer.from(`92a16d${hex}`, "hex");

test("plain values come back as they went", () => {
  const leaf = fc.oneof(
    fc.double().map((value) => value + 0),
    fc.maxSafeInteger(),
    fc.string({ unit: "grapheme" }),
    fc.boolean(),
    fc.constant(null),
    fc.uint8Array({ maxLength: 300, size: "max" }).map((bytes) => Buffer.from(bytes)),
  );
  const value = fc.array(
    fc.record({ one: leaf, many: fc.array(leaf, { maxLength: 20, size: "max" }) }, { noNullPrototype: true }),
  );
  fc.assert(fc.property(value, (sent) => void expect(decode(ANY, encode(ANY, sent), "peer")).toEqual(sent)));
});

test("any bytes give a value or a protocol error", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 12 }), (bytes) => {
      try {
        decode(ANY, framed(Buffer.from(bytes).toString("hex")), "peer");
      } catch (error) {
        expect(error.code).toBe("bad-message");
      }
    }),
    { numRuns: 5000 },
  );
});

test.each([
  ["deep nesting", framed(`${"91".repeat(100_000)}00`)],
  ["a claim of four billion items", framed("ddffffffff")],
  ["an extension", pack(["m", new Date()])],
  ["trailing bytes", framed("0000")],
  ["a cut-off string", framed("a561")],
])("refuses %s", (_, encoded) => {
  expect(() => decode(ANY, encoded, "telco")).toThrow("telco sent a message that cannot be decoded");
});

test("refuses another tag or shape, without quoting the contents", () => {
  const COUNT = message("count", z.int());
  expect(() => decode(COUNT, encode(ANY, 1), "telco")).toThrow(
    /^telco sent another message where "count" was due$/,
  );
  expect(() => decode(COUNT, encode(COUNT, "secret"), "telco")).toThrow(
    /^telco sent a malformed "count" message$/,
  );
});
