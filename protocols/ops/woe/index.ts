/** Weight of evidence per bin, and the ranking by information value. README.md has who learns what. */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  type Job,
  LIMITS,
  type MergedFit,
  labelHolders,
  quoted,
  risingNumbers,
  total,
  unflatten,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import { onSample, sampleOrderDisclosures } from "../../engine/on-sample.ts";
import type { Op } from "../../engine/op.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { type StepInfo, refuseStep } from "../../engine/step-plan.ts";
import { categoryDisclosure } from "../../primitives/binning/binning.ts";
import { customColumns, splitDisclosures } from "../../primitives/binning/splitting.ts";
import { checkDp, noisyDisclosure } from "../../primitives/dp/option.ts";
import {
  type CountedColumn,
  labelCountDisclosures,
  requireLabel,
} from "../../primitives/label-counts/label-counts.ts";
import { chargeFigures } from "../../primitives/leakage/label-figures.ts";
import { LABEL_BINS } from "../../primitives/selection/findings.ts";
import { type FineCounts, countFine } from "./counting.ts";
import { examples } from "./examples.ts";
import { checkExposure, woeDisclosure } from "./exposure.ts";
import { fitColumn } from "./fit.ts";
import { blurLabels } from "./noisy.ts";
import { type WoeOptions, givenColumns, options, startingBins } from "./options.ts";
import { type RankedColumn, type WoeResult, describeVariable, rankEntry, ruleFor } from "./result.ts";
import { present } from "./view.ts";

const WOES = message(
  "woe/values",
  z
    .array(z.object({ cuts: z.array(z.int().min(0)).refine(risingNumbers), woes: z.array(z.number()) }))
    .max(LIMITS.columns),
);

const fitAll = (
  context: Context,
  columns: readonly CountedColumn[],
  inSample: readonly CountedColumn[] | undefined,
  chosen: WoeOptions,
  minClassRows: number,
): Promise<MergedFit[]> =>
  mapPausing(context, columns, (counts, at) => fitColumn(counts, inSample?.[at], chosen, minClassRows));

/** At the label holder: fits the feature holders' columns, and sends each its guarded WOEs. */
async function fitForPeers(
  context: Context,
  sample: Context | undefined,
  { theirs, inSample }: FineCounts,
  chosen: WoeOptions,
): Promise<RankedColumn[][]> {
  const { counts, leastRows } = chosen.dp
    ? await blurLabels(context, chosen.dp, theirs.flat())
    : { counts: theirs.flat(), leastRows: 0 };
  const shapeOf = (columns: readonly CountedColumn[]): string =>
    columns.map(({ totals }) => totals.length).join();
  return mapPausing(
    context,
    unflatten(
      counts,
      theirs.map(({ length }) => length),
    ),
    async (columns, seat) => {
      const [owner, second] = [context.parties.peers[seat], inSample?.theirs[seat]];
      if (second && shapeOf(second) !== shapeOf(columns))
        throw badMessage(owner, "other bins for the sample than for the table");
      const fits = await fitAll(context, columns, second, chosen, Math.max(chosen.min_class_rows, leastRows));
      if (chosen.dp === undefined) checkExposure(context, owner, columns, fits, chosen);
      if (second) chargeFigures(sample!, owner, second, total(fits.map(({ figures }) => figures)), "figure");
      await context.channel.reveal(
        "woe-values",
        owner,
        WOES,
        fits.map(({ cuts, woes }) => ({ cuts, woes })),
      );
      return fits.map((fit, index) => rankEntry(columns[index].name, fit, owner));
    },
  );
}

async function withLabels(
  context: Context,
  sample: Context | undefined,
  fine: FineCounts,
  chosen: WoeOptions,
): Promise<WoeResult> {
  const { job } = context;
  const { me, all: parties } = context.parties;
  const vertical = job.partition === "vertical";
  // In a vertical job the label holder's own WOEs go nowhere, so they need no guard.
  const fits = await fitAll(
    context,
    fine.own,
    fine.inSample?.own,
    chosen,
    vertical ? 0 : Math.max(chosen.min_class_rows, fine.leastRows),
  );
  const own = fits.map((fit, index) => rankEntry(fine.starts[index].name, fit, vertical ? me : undefined));
  const all = vertical
    ? (await fitForPeers(context, sample, fine, chosen)).toSpliced(parties.indexOf(me), 0, own)
    : [own];
  return {
    variables: fine.starts.map((start, index) =>
      describeVariable({ ...start, totals: fine.own[index].totals }, fits[index]),
    ),
    ranking: all.flat().sort((left, right) => right.iv - left.iv),
  };
}

async function withoutLabels(context: Context, { starts }: FineCounts): Promise<WoeResult> {
  const [labelHolder] = labelHolders(context.job);
  const fits = await context.channel.receive(labelHolder, WOES);
  const suits = ({ cuts, woes }: (typeof fits)[number], index: number): boolean => {
    const { ordered, totals } = starts[index];
    return ordered
      ? woes.length === cuts.length + 2 && cuts.every((cut) => cut < totals.length - 2)
      : woes.length === totals.length;
  };
  if (fits.length !== starts.length || !fits.every(suits))
    throw badMessage(labelHolder, "WOEs that do not fit the bins");
  return { variables: starts.map((start, index) => describeVariable(start, fits[index])), ranking: [] };
}

function disclosures(job: Job, chosen: WoeOptions, step: StepInfo): Disclosure[] {
  const { sample } = chosen;
  const counts = labelCountDisclosures(job).map((each) =>
    sample === undefined ? each : { ...each, what: `${each.what}; and the same of sample ${sample}` },
  );
  if (job.partition === "vertical")
    return [...sampleOrderDisclosures(job, sample, step), ...counts, woeDisclosure(job, chosen)];
  if (chosen.dp)
    return [
      noisyDisclosure(
        job,
        chosen.dp,
        "the rows in cells of a grid around the splits, and the positive and negative rows in each bin",
      ),
    ];
  return [...splitDisclosures(job, startingBins(chosen)), categoryDisclosure(job), ...counts];
}

export const woe: Op<typeof options, WoeResult> = {
  partitions: ["vertical", "horizontal"],
  options,
  present,
  examples,

  plan(job, chosen, step) {
    const { method, sample, min_class_rows, dp } = chosen;
    const given = givenColumns(chosen);
    const stray = given.find((name) => step.columns?.includes(name) === false);
    if (stray !== undefined)
      refuseStep(`gives bins for ${quoted(stray)}, which is not among its columns`, "Add it there.");
    requireLabel(job);
    if (job.partition === "horizontal") checkDp(job, dp, step);
    else if (dp?.colluding !== undefined)
      refuseStep(
        "has dp.colluding, which applies only to horizontal jobs",
        "Remove it. The label holder adds all the noise, against all the others.",
      );
    const implied = method === "custom" ? customColumns(chosen)?.concat(given) : undefined;
    return {
      reads: {
        features: { types: ["numeric", "string"], implied, oneAtATime: true },
        otherColumns: given,
        label: "two-classes",
        samples: sample === undefined ? [] : [sample],
        alignedRows: true,
      },
      writes: { columns: "replaced", finding: LABEL_BINS.offer() },
      privacy: {
        disclosures: disclosures(job, chosen, step),
        dp,
        minClassRows: min_class_rows,
        labelDerived: "by-bin",
      },
    };
  },

  async run(context, chosen) {
    const sample = chosen.sample === undefined ? undefined : await onSample(context, chosen.sample);
    const fine = await countFine(context, sample, chosen);
    const result = await (context.data.table.label
      ? withLabels(context, sample, fine, chosen)
      : withoutLabels(context, fine));
    if (context.data.table.label && result.ranking.length === 0)
      context.node.warn("no party has a feature for this step");
    return { result, rules: result.variables.map(ruleFor) };
  },
};
