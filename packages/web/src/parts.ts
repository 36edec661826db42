import { type Content, type Html, html } from "./html.ts";

/** A table's cell. `{ number }` is aligned to the right. */
export type Cell = Content | { number: Content };

const isNumber = (cell: Cell): cell is { number: Content } =>
  typeof cell === "object" && cell !== null && "number" in cell;

/** Renders a table. Each heading is aligned like its cell in the first row. */
export function table(headings: readonly string[], rows: readonly (readonly Cell[])[]): Html {
  const head = headings.map((heading, at) =>
    isNumber(rows[0]?.[at])
      ? html`<th scope="col" class="n">${heading}</th>`
      : html`<th scope="col">${heading}</th>`,
  );
  const body = rows.map(
    (cells) =>
      html`<tr>${cells.map((cell) => (isNumber(cell) ? html`<td class="n">${cell.number}</td>` : html`<td>${cell}</td>`))}</tr>`,
  );
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** Renders a list of names and values. Pairs with an empty value are left out. */
export const facts = (pairs: readonly (readonly [string, Content])[]): Html =>
  html`<dl>${pairs.map(([name, value]) => (value || value === 0) && html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;

export const badge = (text: string, tone: "good" | "doubt" | "bad" | "busy" | "plain"): Html =>
  html`<span class="badge ${tone}">${text}</span>`;

/** Renders a time in UTC, to the second. */
export const time = (when: number | string): Html =>
  html`<time>${new Date(when).toISOString().replace("T", " ").replace(/\..*/, " UTC")}</time>`;
