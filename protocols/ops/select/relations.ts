/** How the columns that are still in relate to the label and to each other. Only a judge gets the figures. */
import { badMessage, message } from "@fedprep/channel";
import {
  type Association,
  type Column,
  LIMITS,
  type Similarity,
  associations,
  labelHolders,
  total,
  unflatten,
} from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { readTogether } from "../../engine/read-columns.ts";
import {
  GRAM_PRECISION,
  correlateAcross,
  flagSize,
  ranksOf,
} from "../../primitives/correlation/across-parties.ts";
import {
  checkMatrixSize,
  completeValues,
  guardEquations,
  spreadOf,
  sumSymmetric,
} from "../../primitives/correlation/matrix.ts";
import { chargeOutcomes } from "../../primitives/models/model.ts";
import { type Elimination, judgeOf } from "../../primitives/selection/elimination.ts";
import { classesOf } from "./classes.ts";

/** For each column that is still in, how many vectors it gives. */
const WIDTHS = message(
  "select/widths",
  z
    .array(
      z
        .int()
        .min(0)
        .max(LIMITS.categories + 1),
    )
    .max(LIMITS.columns),
);

/** The widths of all parties' columns in order, and their sum at each party. */
async function layOut(
  context: Context,
  { across, counts }: Elimination,
  own: number[],
): Promise<{ widths: number[]; counts: number[] }> {
  const all = across ? await announce(context, "widths", WIDTHS, own) : [own];
  const wrong = all.findIndex(({ length }, seat) => length !== counts[seat]);
  if (wrong >= 0) throw badMessage(context.parties.all[wrong], "widths that do not fit its columns");
  return { widths: all.flat(), counts: all.map(total) };
}

/** Where each column's vectors start. */
const startsOf = (widths: readonly number[]): number[] => {
  let next = 0;
  return widths.map((width) => (next += width) - width);
};

async function numericVectors(
  context: Context,
  elimination: Elimination,
  ranked: boolean,
): Promise<{ columns: Column[]; vectors: Float64Array[]; widths: number[]; counts: number[] }> {
  const columns = await readTogether(
    context,
    elimination.own.filter(({ type }) => type === "numeric"),
  );
  const vectors = await (ranked ? ranksOf : completeValues)(context, columns);
  return {
    columns,
    vectors,
    ...(await layOut(
      context,
      elimination,
      elimination.own.map(({ type }) => Number(type === "numeric")),
    )),
  };
}

export interface Correlations {
  matrix: Float64Array;
  /** By running column, its place in the matrix. Text has none. */
  places: (number | undefined)[];
}

export async function correlations(
  context: Context,
  elimination: Elimination,
  ranked: boolean,
): Promise<Correlations | undefined> {
  const { columns, vectors, widths, counts } = await numericVectors(context, elimination, ranked);
  const places = startsOf(widths).map((start, at) => (widths[at] === 0 ? undefined : start));
  if (total(counts) === 0) return { matrix: new Float64Array(), places };
  if (!elimination.across)
    return {
      matrix: (
        await spreadOf(
          context,
          vectors,
          columns.map(({ name }) => name),
        )
      ).correlations,
      places,
    };
  if (!elimination.judges) guardEquations(context, columns, total(counts) - 1);
  const matrix = await correlateAcross(context, "correlations", {
    mine: vectors,
    counts,
    learners: [judgeOf(context.job)],
  });
  return matrix && { matrix, places };
}

export const similarityIn =
  ({ matrix, places }: Correlations): Similarity =>
  (one, other) => {
    const [row, column] = [places[one], places[other]];
    return row === undefined || column === undefined
      ? 0
      : Math.abs(matrix[row * Math.sqrt(matrix.length) + column]);
  };

/** Each running column's correlation with the label, which all columns must be numeric for, and the rows of all parties. */
export async function withLabel(
  context: Context,
  elimination: Elimination,
  label: Float64Array | undefined,
  ranked: boolean,
): Promise<{ found: number[]; rows: number } | undefined> {
  const { job } = context;
  const { all: parties, peers } = context.parties;
  const { table } = context.data;
  const columns = await readTogether(context, elimination.own);
  const vectors = await (ranked ? ranksOf : completeValues)(context, columns);
  let own: { found: number[]; rows: number } | undefined;
  if (label) {
    if (!elimination.across) chargeOutcomes(context, "linear", label, columns.length, peers);
    const { correlations, rows } = await spreadOf(
      context,
      [label, ...vectors],
      [table.label!.name, ...columns.map(({ name }) => name)],
    );
    own = { found: [...correlations.subarray(1, 1 + columns.length)], rows };
  }
  if (!elimination.across) return own;
  const seat = parties.indexOf(labelHolders(job)[0]);
  const counts = elimination.counts.with(seat, 1);
  if (!label) guardEquations(context, columns, 1);
  const across = await correlateAcross(context, "label-correlations", {
    mine: label ? [label] : vectors,
    counts,
    learners: [parties[seat]],
    only: total(counts.slice(0, seat)),
  });
  return (
    own && {
      ...own,
      found: unflatten([...across!], counts)
        .with(seat, own.found)
        .flat(),
    }
  );
}

/** The rows that every two of all parties' flags share, row by row. */
async function sharedRows(
  context: Context,
  elimination: Elimination,
  flags: Float64Array[],
  counts: number[],
): Promise<ArrayLike<number> | undefined> {
  if (!elimination.across)
    return sumSymmetric(
      ownPart(context, "horizontal"),
      "cross-counts",
      await context.devices.innerProducts(flags),
    );
  const rows = context.data.table.sourceRows.length;
  const unit = flagSize(rows);
  const shares = context.devices.shares(GRAM_PRECISION);
  const gram = await shares.gram(
    { rows, counts, mine: flags.map((flag) => flag.map((bit) => bit * unit)) },
    (fraction) => context.node.progress("crossing categories", fraction),
  );
  return (await shares.reveal("cross-counts", gram, [judgeOf(context.job)]))?.map(
    (product) => Math.round(product / unit ** 2) + 0,
  );
}

export async function associationsAmong(
  context: Context,
  elimination: Elimination,
  measure: Association,
): Promise<Similarity | undefined> {
  const columns = await readTogether(
    context,
    elimination.own.filter(({ name, type }) => type === "string" || context.data.table.bins?.has(name)),
  );
  const classes = new Map((await classesOf(context, columns)).map((binned) => [binned.name, binned]));
  const { widths, counts } = await layOut(
    context,
    elimination,
    elimination.own.map(({ name }) => classes.get(name)?.totals.length ?? 0),
  );
  const size = total(counts);
  if (size === 0) return () => 0;
  checkMatrixSize(size, undefined, ", since each category counts as one");
  if (elimination.across && !elimination.judges) guardEquations(context, columns, size - 1);
  const flags = [...classes.values()].flatMap(({ bins, totals }) =>
    totals.map((_, bin) => Float64Array.from(bins.subarray(), (each) => Number(each === bin))),
  );
  const shared = await sharedRows(context, elimination, flags, counts);
  const starts = startsOf(widths);
  const span = (column: number): number[] =>
    Array.from({ length: widths[column] }, (_, at) => starts[column] + at);
  return (
    shared &&
    ((one, other) =>
      associations(span(one).map((row) => span(other).map((column) => shared[row * size + column])))[measure])
  );
}
