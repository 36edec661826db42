/**
 * WOE in a vertical job.
 *
 * Who learns what: the label holder learns each feature's name, and the rows and positive rows in each starting bin. A
 * feature holder learns the WOEs of its own bins, and so the label counts in them. With `dp` those counts are noisy.
 *
 * Weaknesses: each WOE is an equation in the labels, and enough of them can be solved. Two bins that differ in few
 * rows give away those rows' labels. If the starting bins are very small, a split shows where the label changes.
 *
 * Flow: each party bins its own columns. The label holder counts its labels in each feature holder's bins under
 * encryption, merges the bins, pools those with too few rows of a class, and sends the WOEs back.
 */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  type Job,
  LIMITS,
  type MergedFit,
  counted,
  labelHolders,
  risingNumbers,
  total,
  unflatten,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { sampleOrderDisclosures } from "../../engine/on-sample.ts";
import { mapPausing } from "../../engine/pausing.ts";
import type { StepInfo } from "../../engine/step-plan.ts";
import type { Binned } from "../../primitives/binning/binning.ts";
import { type CountedColumn, countLocally } from "../../primitives/label-counts/label-counts.ts";
import {
  countRemote,
  featureHolders,
  offerBins,
  remoteCountDisclosures,
} from "../../primitives/label-counts/vertical.ts";
import { chargeFigures } from "../../primitives/leakage/label-figures.ts";
import { fitColumns } from "./fit.ts";
import { addNoiseToPositives, withBothClasses } from "./noisy-counts.ts";
import { type WoeOptions, isMerging } from "./options.ts";
import {
  type RankedColumn,
  type WoeResult,
  describeVariable,
  rankEntry,
  resultWithLabels,
} from "./result.ts";
import { countInStartingBins, coveringSample } from "./starting-bins.ts";

const WOES = message(
  "woe/values",
  z
    .array(z.object({ cuts: z.array(z.int().min(0)).refine(risingNumbers), woes: z.array(z.number()) }))
    .max(LIMITS.columns),
);

export function verticalDisclosures(job: Job, chosen: WoeOptions, step: StepInfo): Disclosure[] {
  return [
    ...sampleOrderDisclosures(job, chosen.sample, step),
    ...remoteCountDisclosures(job).map((each) => coveringSample(each, chosen)),
    woeDisclosure(job, chosen),
  ];
}

function woeDisclosure(job: Job, { method, min_class_rows, sample, dp }: WoeOptions): Disclosure {
  const from = labelHolders(job);
  const to = featureHolders(job);
  if (dp) {
    const what =
      "the WOE of each of the learner's own bins, from noisy label counts; this hides any one row's label, even from all the others together";
    return { id: "woe-values", from, to, what, dp: { epsilon: dp.epsilon, delta: dp.delta } };
  }
  const parts = [
    "the WOE of each of the learner's own bins, and so the label counts in them and overall",
    min_class_rows === 0
      ? "min_class_rows is 0, so a one-row or one-class bin gives away its rows' labels"
      : `a bin with under ${counted(min_class_rows, "row")} of either class is pooled first, and the pooling shows that it was small or nearly of one class`,
    ...(isMerging(method)
      ? [
          "which starting bins were merged, which for starting bins of a few rows shows where the label changes",
        ]
      : []),
    ...(method === "tree" || method === "carve"
      ? ["which categories were grouped, which ranks their label rates"]
      : []),
    ...(sample === undefined
      ? []
      : [
          `that its bins' label rates are in the same order in sample ${sample}, and that no better grouping keeps its order there`,
        ]),
    "bins of different columns or steps that differ in few rows give away those rows' labels, and very many WOEs together give away every label",
  ];
  return { id: "woe-values", from, to, what: parts.join("; ") };
}

export function runVertical(
  context: Context,
  sample: Context | undefined,
  chosen: WoeOptions,
): Promise<WoeResult> {
  return (context.data.table.label ? atLabelHolder : atFeatureHolder)(context, sample, chosen);
}

async function atFeatureHolder(
  context: Context,
  sample: Context | undefined,
  chosen: WoeOptions,
): Promise<WoeResult> {
  const [labelHolder] = labelHolders(context.job);
  const { starts } = await countInStartingBins(context, sample, chosen, (tableOrSample, binned) =>
    offerBins(tableOrSample, labelHolder, binned),
  );
  const fits = await context.channel.receive(labelHolder, WOES);
  const matchesBins = ({ cuts, woes }: (typeof fits)[number], at: number): boolean => {
    const { ordered, totals } = starts[at];
    return ordered
      ? woes.length === cuts.length + 2 && cuts.every((cut) => cut < totals.length - 2)
      : woes.length === totals.length;
  };
  if (fits.length !== starts.length || !fits.every(matchesBins))
    throw badMessage(labelHolder, "WOEs that do not fit the bins");
  return { variables: starts.map((start, at) => describeVariable(start, fits[at])), ranking: [] };
}

async function atLabelHolder(
  context: Context,
  sample: Context | undefined,
  chosen: WoeOptions,
): Promise<WoeResult> {
  const { me, all } = context.parties;
  const { starts, inTable, inSample } = await countInStartingBins(
    context,
    sample,
    chosen,
    countAtLabelHolder,
  );
  // The label holder's own WOEs stay with it, so min_class_rows does not apply to them.
  const fits = await fitColumns(context, inTable.own, inSample?.own, chosen, 0);
  const ownRanks = fits.map((fit, at) => rankEntry(starts[at].name, fit, me));
  const peerRanks = await sendWoes(context, sample, inTable.byPeer, inSample?.byPeer, chosen);
  return resultWithLabels(
    starts,
    inTable.own,
    fits,
    peerRanks.toSpliced(all.indexOf(me), 0, ownRanks).flat(),
  );
}

/** Counts the labels in the label holder's own bins, and under encryption in each peer's bins. */
async function countAtLabelHolder(
  context: Context,
  binned: readonly Binned[],
  labels: Uint8Array | undefined,
): Promise<{ own: CountedColumn[]; byPeer: CountedColumn[][] }> {
  const own = (await countLocally(context, binned, labels!)).map(withBothClasses);
  const byPeer = await Promise.all(context.parties.peers.map((peer) => countRemote(context, peer, labels!)));
  return { own, byPeer };
}

/** Fits each peer's columns and sends it their WOEs. Returns each peer's entries for the ranking. */
async function sendWoes(
  context: Context,
  sample: Context | undefined,
  byPeer: readonly CountedColumn[][],
  sampleByPeer: readonly CountedColumn[][] | undefined,
  chosen: WoeOptions,
): Promise<RankedColumn[][]> {
  const { counts, leastRows } = chosen.dp
    ? await addNoiseToPositives(context, chosen.dp, byPeer.flat())
    : { counts: byPeer.flat(), leastRows: 0 };
  const minClassRows = Math.max(chosen.min_class_rows, leastRows);
  const countsByPeer = unflatten(
    counts,
    byPeer.map(({ length }) => length),
  );
  return mapPausing(context, countsByPeer, async (columns, peer) => {
    const owner = context.parties.peers[peer];
    const inSample = sampleByPeer?.[peer];
    if (inSample && shapeOf(inSample) !== shapeOf(columns))
      throw badMessage(owner, "other bins for the sample than for the table");
    const fits = await fitColumns(context, columns, inSample, chosen, minClassRows);
    if (chosen.dp === undefined) checkExposure(context, owner, columns, fits, chosen);
    if (inSample)
      chargeFigures(sample!, owner, inSample, total(fits.map(({ figures }) => figures)), "figure");
    await context.channel.reveal(
      "woe-values",
      owner,
      WOES,
      fits.map(({ cuts, woes }) => ({ cuts, woes })),
    );
    return fits.map((fit, at) => rankEntry(columns[at].name, fit, owner));
  });
}

const shapeOf = (columns: readonly CountedColumn[]): string =>
  columns.map(({ totals }) => totals.length).join();

/**
 * Before `fits` go to `owner`, checks them against the label holder's policy, and warns if they expose rows'
 * labels.
 */
function checkExposure(
  context: Context,
  owner: string,
  columns: readonly CountedColumn[],
  fits: readonly MergedFit[],
  { min_class_rows }: WoeOptions,
): void {
  if (columns.length === 0) return;
  const fewestAtSplit = Math.min(...fits.map(({ finest }) => finest));
  context.safeguards?.checkLabelGroup(fewestAtSplit);
  chargeFigures(context, owner, columns, total(fits.map(({ figures }) => figures)), "WOE");
  if (fewestAtSplit < 2 * min_class_rows) {
    context.node.warn(
      `the starting bins are so small that ${owner} can read labels from where the splits fall; lower init_bins`,
    );
  }
}
