/** What each scorer gathers before the first round. */
import { badMessage, message } from "@fedprep/channel";
import {
  type Column,
  FedprepError,
  LIMITS,
  type Products,
  assignBins,
  crossedScore,
  linearScore,
  quoted,
  readFeatures,
  standardise,
  submatrix,
  total,
} from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import { isPooled } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { binColumns } from "../../primitives/binning/binning.ts";
import { correlateAcross } from "../../primitives/correlation/across-parties.ts";
import { completeValues, guardEquations, spreadOf } from "../../primitives/correlation/matrix.ts";
import { readLabels } from "../../primitives/label-counts/label-counts.ts";
import { type Family, chargeOutcomes, readOutcomes } from "../../primitives/models/model.ts";
import { type Elimination, judgeOf } from "../../primitives/selection/elimination.ts";
import { type Crossing, cellCount, countCells } from "./crossed.ts";

const DRIFT = message(
  "stepwise/drift",
  z.array(z.tuple([z.number(), z.number().min(0)])).max(LIMITS.columns),
);
const SIZES = message(
  "stepwise/sizes",
  z
    .array(
      z
        .int()
        .min(1)
        .max(LIMITS.categories + 1),
    )
    .max(LIMITS.columns),
);

/** A crossed set has at most so many cells, and on average so many of the table's rows in each. */
const [MOST_CELLS, ROWS_PER_CELL] = [4_096, 10];

export interface Scorer {
  /** Whether the other parties take part in each round. */
  together: boolean;
  takes(set: readonly number[]): boolean;
  /** Only a judge gets the scores. */
  score(sets: readonly number[][]): Promise<number[]>;
}

const inSample = ({ data: { table } }: Context, columns: readonly Column[]): Promise<Column[]> =>
  readFeatures(columns.map(({ name }) => table.columns.find((each) => each.name === name)!));

interface Summary {
  correlations: Float64Array | undefined;
  /** Of this party's columns, and its label. */
  spreads: { mean: number; deviation: number }[];
}

/** `counts` has the label as its holder's last column. */
async function summarise(
  context: Context,
  elimination: Elimination,
  columns: Column[],
  counts: number[],
  family: Family,
): Promise<Summary> {
  const { job } = context;
  const { table } = context.data;
  const { peers } = context.parties;
  const label = table.label && (await readOutcomes(context, family));
  const mine = [...(await completeValues(context, columns)), ...(label ? [label] : [])];
  if (!elimination.across) {
    chargeOutcomes(context, family, label!, mine.length, peers);
    const { rows, means, lengths, correlations } = await spreadOf(
      context,
      mine,
      [...columns, table.label!].map(({ name }) => name),
    );
    return {
      correlations,
      spreads: means.map((mean, at) => ({ mean, deviation: lengths[at] / Math.sqrt(rows) })),
    };
  }
  if (!label) guardEquations(context, columns, total(counts) + 1);
  const spreads = await mapPausing(context, mine, (values) => {
    const { mean, length } = standardise(values, 1);
    return { mean, deviation: length / Math.sqrt(values.length) };
  });
  return {
    spreads,
    correlations: await correlateAcross(context, "correlations", { mine, counts, learners: [judgeOf(job)] }),
  };
}

export async function linearScorer(
  context: Context,
  sample: Context,
  elimination: Elimination,
  family: Family,
): Promise<Scorer> {
  const { job } = context;
  const { columns } = context.data;
  const { all: parties, me } = context.parties;
  const seat = elimination.across ? parties.indexOf(judgeOf(job)) : 0;
  const counts = elimination.counts.with(seat, elimination.counts[seat] + 1);
  const fitting = await summarise(context, elimination, columns, counts, family);
  const heldOut = await summarise(sample, elimination, await inSample(sample, columns), counts, family);
  // How the held-out rows' mean and deviation compare with the table's, which leaves out the columns' own units.
  const own = fitting.spreads.map(({ mean, deviation }, at): [number, number] =>
    deviation === 0
      ? [0, 0]
      : [(heldOut.spreads[at].mean - mean) / deviation, heldOut.spreads[at].deviation / deviation],
  );
  const scorer = { together: false, takes: () => true };
  if (!elimination.judges) {
    await context.channel.reveal("drift", judgeOf(job), DRIFT, own);
    return { ...scorer, score: () => Promise.resolve([]) };
  }
  const lists = elimination.across
    ? await Promise.all(
        parties.map(async (party) => (party === me ? own : context.channel.receive(party, DRIFT))),
      )
    : [own];
  const wrong = lists.findIndex(({ length }, at) => length !== counts[at]);
  if (wrong >= 0) throw badMessage(parties[wrong], "figures that do not fit its columns");
  const [drifts, size, label] = [lists.flat(), total(counts), total(counts.slice(0, seat + 1)) - 1];
  if (fitting.spreads.at(-1)!.deviation === 0)
    throw new FedprepError("bad-label", `the label ${quoted(context.data.table.label!.name)} has one value`, {
      hint: "Check label:.",
    });
  const order = [...drifts.keys()].filter((column) => column !== label).concat(label);
  const products = heldOut.correlations!.map((r, cell) => {
    const [[shift, ratio], [otherShift, otherRatio]] = [drifts[Math.floor(cell / size)], drifts[cell % size]];
    return r * ratio * otherRatio + shift * otherShift;
  });
  const moments: Products = {
    fitting: submatrix(fitting.correlations!, order),
    heldOut: submatrix(products, order),
  };
  return { ...scorer, score: (sets) => mapPausing(context, sets, (set) => linearScore(moments, set)) };
}

export async function crossedScorer(
  context: Context,
  sample: Context,
  elimination: Elimination,
  bins: number,
): Promise<Scorer> {
  const { devices } = context;
  const { columns } = context.data;
  const { all: parties, me } = context.parties;
  const [tableRows, heldRows] = [context, sample].map(({ data: { table } }) => table.sourceRows.length);
  const labels =
    context.data.table.label &&
    Uint8Array.from([...(await readLabels(context)), ...(await readLabels(sample))]);
  const [binned, held] = [await binColumns(context, columns, bins), await inSample(sample, columns)];
  const rowBins = await mapPausing(context, binned, ({ bins: first, binning }, at) => {
    const both = new Uint16Array(tableRows + heldRows);
    both.set(first.subarray());
    both.set(assignBins(held[at], binning), tableRows);
    return both;
  });
  // An else bin that no row is in would only multiply the cells.
  let sums = [
    tableRows,
    ...binned.map(({ totals }, at) => rowBins[at].filter((bin) => bin === totals.length - 1).length),
  ];
  if (isPooled(context.job)) sums = await devices.sumCounts("cell-counts", sums);
  const own = binned.map(({ totals }, at) => totals.length - Number(sums[at + 1] === 0));
  const lists = elimination.across ? await announce(context, "widths", SIZES, own) : [own];
  const wrong = lists.findIndex(({ length }, seat) => length !== elimination.counts[seat]);
  if (wrong >= 0) throw badMessage(parties[wrong], "bins that do not fit its columns");
  const owners = lists.flatMap((list, seat) => list.map(() => (elimination.across ? parties[seat] : me)));

  let equations = 0;
  const crossing: Crossing = {
    sizes: lists.flat(),
    owners,
    bins: new Map(rowBins.map((each, at) => [owners.indexOf(me) + at, each])),
    rows: tableRows + heldRows,
    tableRows,
    labels,
    guard(more) {
      equations += more;
      for (const {
        safeguards,
        data: { table },
      } of [context, sample]) {
        const rows = table.sourceRows.length;
        if (elimination.across) safeguards?.checkEquations(equations, rows);
        else safeguards?.chargeLabels({ figures: Math.ceil(more / 2), rows });
      }
    },
  };
  return {
    together: elimination.across,
    takes: (set) => cellCount(crossing, set) <= Math.min(MOST_CELLS, sums[0] / ROWS_PER_CELL),
    score: async (sets) => (await countCells(context, crossing, sets)).map(crossedScore),
  };
}
