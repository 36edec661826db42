/** Short ways to write the common parts of a view. */
import type { Block, Cell, Text, Tone } from "../../engine/view.ts";

export const heading = (text: Text): Block => ({ kind: "heading", text });

export const paragraph = (text: Text): Block => ({ kind: "paragraph", text });

/** A faint paragraph, such as how to read a table. */
export const note = (text: Text): Block => ({ kind: "paragraph", text, faint: true });

export const badge = (text: string, tone: Tone): Text => ({ badge: text, tone });

/** A table that is always shown in full. */
export const table = (headings: string[], rows: Cell[][]): Block => ({ kind: "table", headings, rows });

/** A table whose later rows are folded away, and which is left out if it has no rows. */
export const longTable = (headings: string[], rows: Cell[][], rowNoun = "column"): Block => ({
  kind: "table",
  headings,
  rows,
  rowNoun,
});

export const beside = (...blocks: Block[]): Block => ({
  kind: "beside",
  parts: blocks.map((each) => [each]),
});

/** Key figures by name. Those that are undefined are left out. */
export const figures = (values: Record<string, string | undefined>): Block => ({
  kind: "figures",
  figures: Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : { name, value })),
});

/** A column's name, followed by its party's if it has one. */
export const owned = ({ party, name }: { party?: string; name: string }): string =>
  party ? `${name} (${party})` : name;
