import { total } from "@fedprep/core";
import type { Block, Card, Colour, View } from "../../engine/view.ts";
import { binNames, shownBins } from "../../primitives/views/bins.ts";
import { table } from "../../primitives/views/blocks.ts";
import { fitHeadline } from "../../primitives/views/fit.ts";
import { share } from "../../primitives/views/numbers.ts";
import { type Readings, readingChartAndTable } from "../../primitives/views/readings.ts";
import type { BinRows, Comparison, PsiResult } from "./result.ts";

const PSI: Readings = {
  thresholds: [0.1, 0.25],
  readings: [
    ["stable", "good"],
    ["shifted", "doubt"],
    ["unstable", "bad"],
  ],
};

/** The first colour is for the working table, and the others are for the samples. */
const COLOURS: Colour[] = ["blue", "amber", "green", "orange", "sky", "grey"];

/** The samples that shifted most, as many as there are colours for, in their original order. */
function mostShifted(samples: readonly Comparison[]): Comparison[] {
  const worst = samples.toSorted((one, other) => other.psi - one.psi).slice(0, COLOURS.length - 1);
  return samples.filter((sample) => worst.includes(sample));
}

function sharesByBin(rows: BinRows, hasUnseen: boolean): number[] {
  const { total_counts, special_counts = [], unseen_counts = 0, else_counts } = rows;
  const counts = [...total_counts, ...special_counts, ...(hasUnseen ? [unseen_counts] : []), else_counts];
  const allRows = total(counts);
  return counts.map((count) => count / allRows);
}

function columnCard(variable: PsiResult["variables"][number]): Card {
  const samples = [{ ...variable, sample: "the table" }, ...mostShifted(variable.samples)];
  const hasUnseen = samples.some(({ unseen_counts }) => unseen_counts);
  const shares = samples.map((sample) => sharesByBin(sample, hasUnseen));
  const names = [
    ...binNames(variable).slice(0, -1),
    ...(variable.special ?? []).map(String),
    ...(hasUnseen ? ["unseen"] : []),
    "missing",
  ];
  const { shown, notes } = shownBins(shares[0].map((_, bin) => total(shares.map((each) => each[bin]))));
  return {
    title: [variable.name, " ", { small: `PSI ${variable.psi.toFixed(4)}` }],
    chart: {
      kind: "bars",
      caption: "Share of the rows, by sample",
      names: shown.map((bin) => names[bin]),
      series: samples.map(({ sample }, at) => ({
        name: sample,
        values: shown.map((bin) => shares[at][bin]),
        colour: COLOURS[at],
      })),
      shares: true,
    },
    blocks: [
      table(
        ["bin", ...samples.map(({ sample }) => sample)],
        shown.map((bin) => [names[bin], ...shares.map((each) => share(each[bin]))]),
      ),
      ...notes,
    ],
  };
}

function reportBlocks({ variables }: PsiResult): Block[] {
  if (variables.length === 0) return [];
  const highestFirst = variables.toSorted((one, other) => other.psi - one.psi);
  const columns = highestFirst.map(({ name, psi }) => ({ name, value: psi }));
  return [readingChartAndTable("PSI", PSI, columns), { kind: "cards", cards: highestFirst.map(columnCard) }];
}

export function present(result: PsiResult): View {
  return {
    title: "Population stability",
    headline: fitHeadline(result),
    ranking: {
      caption: "the highest PSI",
      entries: result.variables.map(({ name, psi }) => ({ column: name, figure: psi.toFixed(4), rank: psi })),
    },
    blocks: reportBlocks(result),
  };
}
