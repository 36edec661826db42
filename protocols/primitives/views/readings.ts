/** The customary readings of a figure, such as "weak" and "strong" for an information value. */
import type { Block, Colour, Text, Tone } from "../../engine/view.ts";
import { badge, beside, longTable } from "./blocks.ts";
import { fixed } from "./numbers.ts";

type Reading = [words: string, tone: Tone];

/** Each reading holds below the threshold in the same place. The last reading holds from there up. */
export interface Readings {
  thresholds: number[];
  readings: Reading[];
}

const TONE_COLOURS: Record<Tone, Colour> = {
  good: "blue",
  busy: "blue",
  plain: "sky",
  doubt: "amber",
  bad: "orange",
};

const readingOf = ({ thresholds, readings }: Readings, value: number): Reading =>
  readings[thresholds.filter((threshold) => value >= threshold).length];

export const readingBadge = (scale: Readings, value: number): Text => badge(...readingOf(scale, value));

/** A bar for each column, in the colour of its reading. */
export function readingChart(scale: Readings, columns: readonly { name: string; value: number }[]): Block {
  return {
    kind: "ranked-bars",
    caption: "With the customary thresholds",
    bars: columns.map(({ name, value }) => ({
      name,
      value,
      colour: TONE_COLOURS[readingOf(scale, value)[1]],
    })),
    thresholds: scale.thresholds,
  };
}

/** The chart beside a table of each column's figure and reading. `measure` is the figure's name. */
export function readingChartAndTable(
  measure: string,
  scale: Readings,
  columns: readonly { name: string; value: number }[],
): Block {
  const rows = columns.map(({ name, value }) => [name, fixed(value, 4), readingBadge(scale, value)]);
  return beside(readingChart(scale, columns), longTable(["column", measure, "reading"], rows));
}
