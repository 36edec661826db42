import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, parseDocument, stringify } from "yaml";
import { FAST } from "../../../test/support/fast.ts";
import { parseJobText } from "./job-text.ts";

/** Each level names the one below it ten times. */
const levels = (count, first, wrap) =>
  Array.from(
    { length: count + 1 },
    (_, at) =>
      `a${at}: &a${at} ${
        at
          ? wrap(
              Array(10)
                .fill(`*a${at - 1}`)
                .join(", "),
            )
          : first
      }`,
  ).join("\n");

test.each([
  ["empty lists", levels(12, "[]", (aliases) => `[${aliases}]`)],
  ["merged maps", levels(12, "{}", (aliases) => `{<<: [${aliases}]}`)],
  ["itself", "a: &a [*a]"],
])("aliases that multiply %s are refused", (_, text) =>
  expect(() => parseJobText("job.yaml", text)).toThrow(
    "job.yaml: its aliases stand for over 2,000,000 values",
  ),
);

test.each([
  ["a: 1\nb: 2\na: 3", 'the key "a" is repeated at line 3'],
  ["steps:\n  - {x: 1}\n  - {x: 1,\n     x: 2}", 'the key "x" is repeated at line 4'],
  ['1: low\n"1": high', 'the key "1" is repeated at line 2'],
  ['{"true": 1, true: 2}', 'the key "true" is repeated at line 1'],
])("a key that would overwrite another is refused: %j", (text, fault) =>
  expect(() => parseJobText("job.yaml", text)).toThrow(`job.yaml: ${fault}`),
);

test.each(["a: [", "a: 1\n\tb: 2", "[1,,2]", "a: b: c", 'a: 1\nb: "c'])(
  "a fault is placed as the library places it: %j",
  (text) => {
    const [fault] = parseDocument(text).errors[0].message.split(":\n");
    expect(() => parseJobText("job.yaml", text)).toThrow(`job.yaml: ${fault}`);
  },
);

test.skipIf(FAST)("anchors and aliases are taken up to their limit", () => {
  const pairs = Array.from({ length: 10_000 }, (_, at) => `- &a${at} ${at}\n- *a${at}\n`).join("");
  expect(parseJobText("job.yaml", pairs).at(-1)).toBe(9_999);
  expect(() => parseJobText("job.yaml", `${pairs}- *a0`)).toThrow("over 20,000 anchors and aliases");
});

test("ordinary aliases and merges are read as the library reads them", () => {
  expect(parseJobText("job.yaml", "a: &a {x: 1}\nb: {<<: *a, y: 2}").b).toEqual({ x: 1, y: 2 });
  expect(parseJobText("job.yaml", "<<: {x: 1}\n<<: {y: 2}")).toEqual({ x: 1, y: 2 });
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 3 }), (value) => {
      const text = stringify({ first: [value], again: [value, value] });
      expect(parseJobText("job.yaml", text)).toEqual(parse(text, { merge: true }));
    }),
  );
});
