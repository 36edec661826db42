/**
 * How one party's result of one step is shown. An op's `present` makes a view, and the terminal and the
 * report draw it without knowing the op.
 *
 * A view is plain data. Its text is never markup, so names from a user's table need no escaping here.
 * `primitives/views/` has helpers that format numbers and make the common blocks. A small view is:
 *
 * ```ts
 * {
 *   title: "Common rows",
 *   headline: "900 rows in common",
 *   blocks: [{ kind: "paragraph", text: "All parties have 900 rows in common." }],
 * }
 * ```
 *
 * The terminal shows one summary of a step for all the parties. If any party has an `overview`, it shows
 * that. Otherwise it merges their `ranking`s, and if those have no entries it joins their `headline`s.
 */
export interface View {
  /** The heading of the step's section in the report. Without one, the step's name is used. */
  title?: string;
  /** One line for the terminal, in lower case and with no full stop. Leave it out if there is nothing to say. */
  headline?: string;
  ranking?: Ranking;
  overview?: Overview;
  /** The step's section in the report. If it is empty, the report says that there is nothing to show. */
  blocks: Block[];
}

/** A figure for each of this party's columns. The terminal merges all parties' entries and shows the top few. */
export interface Ranking {
  /** Such as "the highest VIF". The terminal adds "among 12 columns". */
  caption: string;
  /** In any order. The highest `rank` is shown first. */
  entries: { column: string; figure: string; rank: number }[];
}

/** A short table for the terminal that already covers every party's columns, and so is not merged. */
export interface Overview {
  caption: string;
  headings?: string[];
  rows: (string | NumberCell)[][];
  /** How many more rows the step's result file has. */
  omitted?: number;
  footnote?: string;
}

/** A badge's colour. `busy` draws attention without judging, and `plain` does neither. */
export type Tone = "good" | "doubt" | "bad" | "busy" | "plain";

/** Words in the report. The parts of a list are joined with nothing between them. */
export type Text = string | { code: string } | { small: string } | { badge: string; tone: Tone } | Text[];

/** A number that has been formatted. It is aligned to the right. */
export interface NumberCell {
  number: string;
}

export type Cell = Text | NumberCell;

export type Block =
  | { kind: "heading"; text: Text }
  /** A `faint` paragraph is a side note, such as how to read a table. */
  | { kind: "paragraph"; text: Text; faint?: boolean }
  /** A few key figures in large type. */
  | { kind: "figures"; figures: { name: string; value: string }[] }
  /** Names with their values, one to a line. Those with an empty value are left out. */
  | { kind: "facts"; facts: { name: string; value: string }[] }
  /** Side by side, as far as the page is wide enough. Each part is a stack of blocks. */
  | { kind: "beside"; parts: Block[][] }
  /** One card for each column, the most important first. Later cards are folded away and lose their charts. */
  | { kind: "cards"; cards: Card[] }
  /** Small panels in a grid. All are shown. */
  | { kind: "tiles"; tiles: { title: Text; blocks: Block[] }[] }
  | TableBlock
  | Chart;

export interface TableBlock {
  kind: "table";
  headings: string[];
  rows: Cell[][];
  /**
   * For a table that may have any length, what one row is about, such as "column". The report then folds
   * the later rows away under "30 more columns", and leaves the table out if it has no rows.
   */
  rowNoun?: string;
}

export interface Card {
  title: Text;
  chart: Chart;
  /** These stand beside the chart. */
  blocks: Block[];
}

export type Chart = RankedBars | BarChart | Curves | HeatMap;

/** The report chooses the exact shades. */
export type Colour = "blue" | "sky" | "orange" | "amber" | "green" | "grey" | "black";

/** Horizontal bars, the first on top. Of many, only the first are drawn. */
export interface RankedBars {
  kind: "ranked-bars";
  caption: string;
  bars: { name: string; value: number; colour?: Colour }[];
  /** The values at which to draw dashed lines, in rising order. */
  thresholds?: number[];
  /** Whether the values are shares of 1, which are labelled as percentages. */
  shares?: boolean;
}

/** Upright bars. Every series has one value for each of `names`. */
export interface BarChart {
  kind: "bars";
  caption: string;
  names: string[];
  series: Series[];
  stacked?: boolean;
  /** A line with its own axis on the right. Its last `apart` values are drawn as separate points. */
  line?: Series & { apart: number };
  /** The values at which to draw dashed lines. */
  thresholds?: number[];
  /** Whether the bars are shares of 1, which are labelled as percentages. */
  shares?: boolean;
}

export interface Series {
  name: string;
  values: (number | null)[];
  colour: Colour;
}

/** Lines or points on two axes. */
export interface Curves {
  kind: "curves";
  caption: string;
  xLabel: string;
  yLabel?: string;
  /** Whether both axes run from 0% to 100%. Otherwise x is marked in whole numbers. */
  shares?: boolean;
  curves: Curve[];
}

export interface Curve {
  name: string;
  points: [x: number, y: number][];
  colour: Colour;
  /** Without one, it is a solid line. */
  style?: "dashed" | "steps" | "points";
}

/** A square of values from -1 to 1, with `names` along both sides. A `null` is left blank. */
export interface HeatMap {
  kind: "heat-map";
  caption: string;
  names: string[];
  values: (number | null)[][];
}
