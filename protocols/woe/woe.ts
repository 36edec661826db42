/** Weight of evidence per bin, and the ranking by information value. README.md has who learns what. */
import { badMessage, message } from "@fedprep/channel";
import {
  type Disclosure,
  type Job,
  LIMITS,
  type WoeFit,
  chiMergeCuts,
  counted,
  fitCategoryWoe,
  fitIntervalWoe,
  labelHolders,
  partyNames,
  risingNumbers,
  total,
} from "@fedprep/core";
import { z } from "zod";
import { type Context, type Op, mapPausing } from "../op.ts";
import { binColumns, categoryDisclosure, quantileDisclosure } from "../shared/binning.ts";
import {
  type CountedColumn,
  countOwn,
  countRemote,
  labelCountDisclosures,
  labelObjection,
  offerBins,
  readLabels,
} from "../shared/label-counts.ts";
import { type WoeOptions, options, startingBins } from "./options.ts";
import { type RankedColumn, type WoeResult, describeVariable, rankEntry, ruleFor } from "./result.ts";

const WOES = message(
  "woe/values",
  z
    .array(z.object({ cuts: z.array(z.int().min(0)).refine(risingNumbers), woes: z.array(z.number()) }))
    .max(LIMITS.columns),
);

/** Each figure is one equation in the labels, and carries several bits. */
const SAFE_ROWS_PER_FIGURE = 10;

function fitAll(
  context: Context,
  columns: readonly CountedColumn[],
  chosen: WoeOptions,
  minClassRows: number,
): Promise<WoeFit[]> {
  return mapPausing(context, columns, (counts) => {
    if (!counts.ordered) return fitCategoryWoe(counts, minClassRows);
    const cuts =
      chosen.method === "chimerge"
        ? chiMergeCuts(counts, chosen.bins, chosen.p_value)
        : [...counts.totals.slice(2).keys()];
    return fitIntervalWoe(counts, cuts, minClassRows);
  });
}

/** At the label holder: fits one feature holder's columns, and sends it the guarded WOEs. */
async function fitFor(
  context: Context,
  owner: string,
  labels: Uint8Array,
  chosen: WoeOptions,
): Promise<RankedColumn[]> {
  const columns = await countRemote(context, owner, labels);
  const fits = await fitAll(context, columns, chosen, chosen.min_class_rows);
  const figures = total(fits.map(({ woes }) => woes.filter((woe) => woe !== 0).length));
  if (figures * SAFE_ROWS_PER_FIGURE > labels.length) {
    context.warn(
      `${owner} gets ${counted(figures, "WOE")} about ${counted(labels.length, "row")}, from which it may be able to solve for single labels; use fewer columns or bins`,
    );
  }
  await context.reveal(
    "woe-values",
    owner,
    WOES,
    fits.map(({ cuts, woes }) => ({ cuts, woes })),
  );
  return fits.map((fit, index) => rankEntry(columns[index].name, fit, owner));
}

async function withLabels(context: Context, chosen: WoeOptions): Promise<WoeResult> {
  const vertical = context.job.partition === "vertical";
  const labels = await readLabels(context);
  const binned = await binColumns(context, startingBins(chosen));
  const counts = await countOwn(context, binned, labels);
  // In a vertical job the label holder's own WOEs go nowhere, so they need no guard.
  const fits = await fitAll(context, counts, chosen, vertical ? 0 : chosen.min_class_rows);
  const own = fits.map((fit, index) => rankEntry(binned[index].name, fit, vertical ? context.me : undefined));
  const all = vertical
    ? await Promise.all(
        context.parties.map(async (party) =>
          party === context.me ? own : fitFor(context, party, labels, chosen),
        ),
      )
    : [own];
  return {
    variables: binned.map(({ name, binning }, index) =>
      describeVariable(name, binning, counts[index].totals, fits[index]),
    ),
    ranking: all.flat().sort((left, right) => right.iv - left.iv),
  };
}

async function withoutLabels(context: Context, chosen: WoeOptions): Promise<WoeResult> {
  const [labelHolder] = labelHolders(context.job);
  const binned = await binColumns(context, startingBins(chosen));
  await offerBins(context, labelHolder, binned);
  const fits = await context.receive(labelHolder, WOES);
  const suits = ({ cuts, woes }: (typeof fits)[number], index: number): boolean => {
    const { binning, totals } = binned[index];
    if (binning.type === "string") return woes.length === totals.length;
    return woes.length === cuts.length + 2 && cuts.every((cut) => cut < binning.split_points.length);
  };
  if (fits.length !== binned.length || !fits.every(suits))
    throw badMessage(labelHolder, "WOEs that do not fit the bins");
  return {
    variables: binned.map(({ name, binning, totals }, index) =>
      describeVariable(name, binning, totals, fits[index]),
    ),
    ranking: [],
  };
}

function woeDisclosure(job: Job, { method, min_class_rows }: WoeOptions): Disclosure {
  const from = labelHolders(job);
  const guard =
    min_class_rows === 0
      ? "min_class_rows is 0, so a one-row or one-class bin gives away its rows' labels"
      : `a bin with under ${counted(min_class_rows, "row")} of either class is pooled first, and the pooling shows that it was small or nearly of one class`;
  const merges = method === "chimerge" ? "; which starting bins were alike enough to merge" : "";
  return {
    id: "woe-values",
    from,
    to: partyNames(job).filter((party) => !from.includes(party)),
    what: `the WOE of each of the learner's own bins, and so the label counts in them and overall${merges}; ${guard}; bins of different columns that differ in few rows give away those rows' labels`,
  };
}

export const woe: Op<typeof options, WoeResult> = {
  partitions: ["vertical", "horizontal"],
  columnTypes: ["numeric", "string"],
  rowOrder: "needs",
  options,
  objection: labelObjection,

  disclosures(job, chosen) {
    if (job.partition === "vertical") return [...labelCountDisclosures(job), woeDisclosure(job, chosen)];
    return [
      quantileDisclosure(job, startingBins(chosen)),
      categoryDisclosure(job),
      ...labelCountDisclosures(job),
    ];
  },

  async run(context, chosen) {
    const result = await (context.table.label ? withLabels : withoutLabels)(context, chosen);
    return { result, rules: result.variables.map(ruleFor) };
  },
};
