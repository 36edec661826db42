import { expect, test } from "vitest";
import { times } from "../../../test/support/pooled.ts";
import { renderBlocks } from "./blocks.ts";

const drawn = (...blocks) => renderBlocks(blocks).text;
const barChart = (name) => ({
  kind: "bars",
  caption: name,
  names: [name],
  series: [{ name, values: [1], colour: "sky" }],
  line: { name, values: [1], colour: "black", apart: 0 },
});
const tableOf = (rows, rowNoun) => ({
  kind: "table",
  headings: ["name", "count"],
  rows: times(rows, (row) => [`r${row}`, { number: String(row) }]),
  rowNoun,
});

const name = '"><script>';
const paragraph = {
  kind: "paragraph",
  text: [name, { code: name }, { small: name }, { badge: name, tone: "bad" }],
};

test.each([
  paragraph,
  { kind: "heading", text: name },
  { kind: "figures", figures: [{ name, value: name }] },
  { kind: "facts", facts: [{ name, value: name }] },
  { kind: "table", headings: [name, name], rows: times(30, () => [name, { number: name }]), rowNoun: name },
  { kind: "beside", parts: [[paragraph]] },
  { kind: "cards", cards: times(21, () => ({ title: name, chart: barChart("rows"), blocks: [paragraph] })) },
  { kind: "tiles", tiles: [{ title: name, blocks: [paragraph] }] },
  { kind: "ranked-bars", caption: name, bars: [{ name, value: 1 }] },
  barChart(name),
  {
    kind: "curves",
    caption: name,
    xLabel: name,
    yLabel: name,
    curves: [{ name, points: [[1, 2]], colour: "blue" }],
  },
  { kind: "heat-map", caption: name, names: [name], values: [[1]] },
])("a user's text stays text in $kind", (block) => {
  const page = drawn(block);
  expect(page).toContain("&#60;script&#62;");
  expect(page).not.toContain("<script");
});

test("a table is folded when it is long, and left out when it is empty, only if it has a row noun", () => {
  expect(drawn(tableOf(26, "trial"))).toMatch(/r19<.*<summary>6 more trials<\/summary>.*r20</);
  expect(drawn(tableOf(25, "trial"))).not.toContain("<details>");
  expect(drawn(tableOf(26))).not.toContain("<details>");
  expect(drawn(tableOf(0, "trial"))).toBe("");
  expect(drawn(tableOf(0))).toContain("<table>");
});

test("numbers are aligned to the right", () => {
  expect(drawn(tableOf(1))).toContain('<td>r0</td><td class="n">0</td>');
});

test("a part that draws nothing takes no room beside the others", () => {
  const parts = [[tableOf(0, "column")], [{ kind: "paragraph", text: "Hello." }]];
  expect(drawn({ kind: "beside", parts })).toBe('<div class="beside"><div><p>Hello.</p></div></div>');
});

test("later cards keep their tables but lose their charts", () => {
  const cards = times(22, (at) => ({ title: `c${at}`, chart: barChart("rows"), blocks: [tableOf(1)] }));
  const page = drawn({ kind: "cards", cards });
  expect(page.match(/<svg/g)).toHaveLength(20);
  expect(page.match(/<table/g)).toHaveLength(22);
  expect(page).toContain("<h3>The other 2 columns</h3><details><summary>c20</summary>");
});
