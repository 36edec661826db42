/** Draws a view's blocks as HTML. All their text goes through `html`, which escapes it. */
import { counted } from "@fedprep/core";
import type { Block, Card, Cell, TableBlock, Text } from "@fedprep/protocols";
import { type Content, type Html, type Cell as HtmlCell, badge, facts, html, table } from "@fedprep/web";
import { barChart, rankedBars } from "./charts/bars.ts";
import { curveChart } from "./charts/curves.ts";
import { heatMap } from "./charts/heat-map.ts";

/** This many cards, or rows of a long table, are shown. The others are folded away. */
const MOST_UNFOLDED = 20;
/** Fewer rows than this are not worth folding away. */
const FEWEST_FOLDED = 6;

function renderText(text: Text): Content {
  if (typeof text === "string") return text;
  if (Array.isArray(text)) return text.map(renderText);
  if ("code" in text) return html`<code>${text.code}</code>`;
  if ("small" in text) return html`<small>${text.small}</small>`;
  return badge(text.badge, text.tone);
}

const renderCell = (cell: Cell): HtmlCell =>
  typeof cell === "object" && "number" in cell ? cell : renderText(cell);

function renderTable({ headings, rows, rowNoun }: TableBlock): Content {
  const cells = rows.map((row) => row.map(renderCell));
  if (rowNoun === undefined) return table(headings, cells);
  if (cells.length === 0) return "";
  const folded = cells.slice(MOST_UNFOLDED);
  if (folded.length < FEWEST_FOLDED) return table(headings, cells);
  return [
    table(headings, cells.slice(0, MOST_UNFOLDED)),
    html`<details><summary>${counted(folded.length, `more ${rowNoun}`)}</summary>${table(headings, folded)}</details>`,
  ];
}

/** A part that draws nothing takes no room. */
function renderBeside(parts: readonly Block[][]): Html {
  const drawn = parts.map(renderBlocks).filter(({ text }) => text !== "");
  return html`<div class="beside">${drawn.map((part) => html`<div>${part}</div>`)}</div>`;
}

function renderPanel(title: Text, body: Content): Html {
  return html`<section class="card"><h3>${renderText(title)}</h3>${body}</section>`;
}

/** Only the first cards get their charts, which keeps the report of a wide table small. */
function renderCards(cards: readonly Card[]): Content {
  const [shown, folded] = [cards.slice(0, MOST_UNFOLDED), cards.slice(MOST_UNFOLDED)];
  return [
    shown.map(({ title, chart, blocks }) => renderPanel(title, renderBeside([[chart], blocks]))),
    folded.length > 0 && html`<h3>The other ${counted(folded.length, "column")}</h3>`,
    folded.map(
      ({ title, blocks }) =>
        html`<details><summary>${renderText(title)}</summary>${renderBlocks(blocks)}</details>`,
    ),
  ];
}

function renderBlock(block: Block): Content {
  switch (block.kind) {
    case "heading":
      return html`<h3>${renderText(block.text)}</h3>`;
    case "paragraph":
      return block.faint
        ? html`<p class="faint">${renderText(block.text)}</p>`
        : html`<p>${renderText(block.text)}</p>`;
    case "figures":
      return html`<div class="headline">${block.figures.map(({ name, value }) => html`<div><strong>${value}</strong> ${name}</div>`)}</div>`;
    case "facts":
      return facts(block.facts.map(({ name, value }) => [name, value]));
    case "table":
      return renderTable(block);
    case "beside":
      return renderBeside(block.parts);
    case "cards":
      return renderCards(block.cards);
    case "tiles":
      return html`<div class="tiles">${block.tiles.map(({ title, blocks }) => renderPanel(title, renderBlocks(blocks)))}</div>`;
    case "ranked-bars":
      return rankedBars(block);
    case "bars":
      return barChart(block);
    case "curves":
      return curveChart(block);
    case "heat-map":
      return heatMap(block);
  }
}

export function renderBlocks(blocks: readonly Block[]): Html {
  return html`${blocks.map(renderBlock)}`;
}
