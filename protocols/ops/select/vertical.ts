/**
 * `select` where the parties hold different columns. The judge is the label holder, or else the first party.
 *
 * Who learns what: the judge learns the names of all candidate columns, and the correlations or cross-counts that
 * the chosen tests need. Every other party learns which of its own columns are dropped and why. All learn how many
 * columns each party has left, and for the redundancy tests which are numeric and how many categories
 * or bins each has.
 *
 * Weaknesses: each correlation is a linear equation in a column's values. The cross-counts of a rare category show
 * which categories of other columns its rows are in. The verdict on a column that singles out a few rows can show
 * their labels.
 *
 * Flow:
 * 1. Each party runs the single-column tests locally, and tells the judge which of its columns passed.
 * 2. The judge drops the columns that say too little about the label, and tells their owners.
 * 3. The judge drops redundant columns, and tells their owners.
 * Statistics that involve two parties are computed under secret sharing, and opened only to the judge.
 */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  type Job,
  LIMITS,
  columnName,
  listed,
  partyNames,
  plainName,
  total,
  unflatten,
} from "@fedprep/core";
import { z } from "zod";
import { announce } from "../../engine/announce.ts";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { type StepInfo, labelsInTable } from "../../engine/step-plan.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import { GRAM_PRECISION, correlateAcross, flagSize } from "../../primitives/correlation/across-parties.ts";
import { guardEquations } from "../../primitives/correlation/equations.ts";
import { chargeKnownRows } from "../../primitives/leakage/label-figures.ts";
import { Elimination } from "../../primitives/selection/elimination.ts";
import {
  collectAtJudge,
  eliminationDisclosures,
  judgeOf,
  toJudge,
} from "../../primitives/selection/judge.ts";
import { findCandidates } from "./candidates.ts";
import { indicatorsOf } from "./classes.ts";
import { type SelectOptions, measuresIn, statisticsNeeded } from "./options.ts";
import { dropRedundantColumns } from "./redundancy.ts";
import { dropWeakColumns } from "./relevance.ts";
import { type SelectResult, conclude } from "./result.ts";
import { type Layout, type Statistics, correlateWithOwnLabel } from "./statistics.ts";

const ORIGINS = message(
  "select/origins",
  z.array(z.tuple([plainName, columnName]).nullable()).max(LIMITS.columns),
);
const width = z
  .int()
  .min(0)
  .max(LIMITS.categories + 1);
const WIDTHS = message("select/widths", z.array(width).max(LIMITS.columns));

export async function runVertical(context: Context, chosen: SelectOptions): Promise<Outcome<SelectResult>> {
  const { step, data, history } = context;
  const candidates = await findCandidates(context, chosen);
  // Other parties learn how many columns passed, and that can depend on the labels if earlier steps wrote them into the table.
  const tableHasLabels = step.earlier.some(labelsInTable);
  if (tableHasLabels && data.table.label) chargeKnownRows(context, candidates.failed.size);
  const elimination = await Elimination.open(context, candidates.passed);

  // The labels may also have shaped the bins of a step that was not applied.
  const usesUnappliedBins =
    chosen.max_association !== undefined && history.fitted.some(({ apply }) => !apply);
  if (measuresIn(chosen, step).length > 0 || tableHasLabels || usesUnappliedBins)
    elimination.chargeVerdicts();

  const statistics = (elimination.isJudge ? atJudge : atOtherParty)(context, elimination);
  await dropWeakColumns(context, elimination, statistics, candidates.encodings, chosen);
  await dropRedundantColumns(context, elimination, statistics, chosen);
  return conclude(context, elimination, candidates, chosen);
}

function atJudge(context: Context, elimination: Elimination): Statistics {
  const { me, all, peers } = context.parties;
  return {
    async origins(own) {
      const origins = (await collectAtJudge(context, ORIGINS, own)).flat();
      if (origins.length !== elimination.remaining.length)
        throw badMessage(`one of ${listed(peers)}`, "origins that do not fit its columns");
      return origins;
    },

    async labelCorrelations(own, label) {
      const local = await correlateWithOwnLabel(context, own, label!);
      const byParty = await correlateLabelAcross(context, elimination, [label!]);
      return { ...local, correlations: byParty!.with(all.indexOf(me), local.correlations).flat() };
    },

    layOut: (widths) => announceWidths(context, elimination, widths),

    correlations: ({ vectors }, { counts }) =>
      correlateAcross(context, "correlations", { mine: vectors, counts, learners: [me] }),

    crossCounts: (_, classes, { counts }) => crossUnderSharing(context, classes, counts),
  };
}

function atOtherParty(context: Context, elimination: Elimination): Statistics {
  const judge = judgeOf(context.job);
  return {
    async origins(own) {
      await context.channel.reveal("candidates", judge, ORIGINS, own);
      return undefined;
    },

    async labelCorrelations({ columns, vectors }) {
      guardEquations(context, columns, 1);
      await correlateLabelAcross(context, elimination, vectors);
      return undefined;
    },

    layOut: (widths) => announceWidths(context, elimination, widths),

    correlations({ columns, vectors }, { counts }) {
      guardEquations(context, columns, total(counts) - 1);
      return correlateAcross(context, "correlations", { mine: vectors, counts, learners: [judge] });
    },

    crossCounts(columns, classes, { counts }) {
      guardEquations(context, columns, total(counts) - 1);
      return crossUnderSharing(context, classes, counts);
    },
  };
}

async function announceWidths(context: Context, { counts }: Elimination, own: number[]): Promise<Layout> {
  const byParty = await announce(context, "widths", WIDTHS, own);
  const wrong = byParty.findIndex(({ length }, seat) => length !== counts[seat]);
  if (wrong >= 0) throw badMessage(context.parties.all[wrong], "widths that do not fit its columns");
  return { widths: byParty.flat(), counts: byParty.map(total) };
}

/** The judge puts in only the label, and every other party its columns. The judge gets the correlations by party. */
async function correlateLabelAcross(
  context: Context,
  elimination: Elimination,
  mine: Float64Array[],
): Promise<number[][] | undefined> {
  const judge = judgeOf(context.job);
  const seat = context.parties.all.indexOf(judge);
  const counts = elimination.counts.with(seat, 1);
  const only = total(counts.slice(0, seat));
  const opened = await correlateAcross(context, "label-correlations", {
    mine,
    counts,
    learners: [judge],
    only,
  });
  return opened && unflatten([...opened], counts);
}

/** The product of two classes' indicator columns is the number of rows that they have in common. */
async function crossUnderSharing(
  context: Context,
  classes: Binned[],
  counts: number[],
): Promise<number[] | undefined> {
  const rows = context.data.table.sourceRows.length;
  const unit = flagSize(rows);
  const mine = indicatorsOf(classes).map((indicator) => indicator.map((bit) => bit * unit));
  const shares = context.devices.shares(GRAM_PRECISION);
  const gram = await shares.gram({ rows, counts, mine }, (fraction) =>
    context.node.progress("crossing categories", fraction),
  );
  const products = await shares.reveal("cross-counts", gram, [judgeOf(context.job)]);
  return products?.map((product) => Math.round(product / unit ** 2) + 0);
}

export function verticalDisclosures(job: Job, chosen: SelectOptions, step: StepInfo): Disclosure[] {
  const { r, kruskal, pearson, spearman, association } = statisticsNeeded(chosen, step);
  const declared = eliminationDisclosures(job);
  if (pearson || spearman || association)
    declared.push({
      id: "widths",
      from: partyNames(job),
      to: partyNames(job),
      what: `which of its remaining columns are numeric${association ? ", and how many categories or bins each has" : ""}`,
    });
  if (r || kruskal)
    declared.push(
      toJudge(
        job,
        "label-correlations",
        "the correlation of each remaining column, or of its ranks, with the label",
      ),
    );
  if (pearson || spearman)
    declared.push(
      toJudge(
        job,
        "correlations",
        "the correlation of each remaining column, or of its ranks, with every other; each correlation is one linear equation in the column's values",
      ),
    );
  if (association)
    declared.push(
      toJudge(
        job,
        "cross-counts",
        "how many rows every two categories or bins have in common, without their names; if one of the learner's own is rare, this shows which categories or bins of other columns its rows are in",
      ),
    );
  return declared;
}
