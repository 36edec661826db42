import { expect, test } from "vitest";
import { times } from "../../../../test/support/pooled.ts";
import { stepLines } from "./summary.ts";

const at = (party, view, result = view) => ({ party, result, view: { blocks: [], ...view } });
const rankingOf = (ranks) => ({
  caption: "the highest",
  entries: Object.entries(ranks).map(([column, rank]) => ({ column, figure: String(rank), rank })),
});

test("headlines name the parties only if their results differ", () => {
  const same = [at("a", { headline: "3 rows" }), at("b", { headline: "3 rows" })];
  expect(stepLines("s", same)).toEqual(["s: 3 rows"]);
  const others = [at("c", {}), at("d", { headline: "3 rows" }, "other rows")];
  expect(stepLines("s", [...same, ...others])).toEqual(["s: 3 rows at a and b; 3 rows at d"]);
  expect(stepLines("s", [at("a", {})])).toEqual(["s: nothing for this party"]);
});

test("rankings are merged, the highest first", () => {
  const views = [at("a", { ranking: rankingOf({ x: 1, y: 30 }) }), at("b", { ranking: rankingOf({ z: 2 }) })];
  expect(stepLines("s", views)).toEqual([
    "s: the highest among 3 columns",
    "  y  a  30",
    "  z  b   2",
    "  x  a   1",
  ]);
});

test("a long ranking is cut short, and an empty one gives way to the headline", () => {
  const ranking = rankingOf(Object.fromEntries(times(40, (rank) => [`c${rank}`, rank])));
  expect(stepLines("s", [at("a", { ranking })])).toHaveLength(11);
  expect(stepLines("s", [at("a", { ranking: rankingOf({}), headline: "none" })])).toEqual(["s: none"]);
});

test("one party's overview stands for all", () => {
  const overview = {
    caption: "the best",
    headings: ["column", "IV"],
    rows: [["x", { number: "0.25" }]],
    omitted: 4,
    footnote: "* pooled",
  };
  expect(stepLines("s", [at("a", { headline: "3 rows" }), at("b", { overview })])).toEqual([
    "s: the best",
    "  column    IV",
    "  x       0.25",
    "  and 4 more, in s.json",
    "  * pooled",
  ]);
});

test("a column's name cannot send control codes to the terminal from a table", () => {
  const lines = stepLines("s", [at("a", { ranking: rankingOf({ "\u001b[2J": 1 }) })]);
  expect(lines.join("\n")).not.toContain("\u001b");
});
