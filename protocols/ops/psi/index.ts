/** The population stability index of samples against the working table. README.md has who learns what. */
import {
  type Disclosure,
  FedprepError,
  type Job,
  LIMITS,
  STEP_KEYS,
  elseBin,
  plainName,
  readFeature,
  stabilityTerms,
  strictObject,
  total,
} from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { binCount, categoryDisclosure, quantileDisclosure } from "../../primitives/binning/binning.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import { checkDp, dpOption, noisyDisclosure } from "../../primitives/dp/option.ts";
import { STABILITY } from "../../primitives/selection/findings.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { type Compared, chooseBins, countRows, pooledRows } from "./bins.ts";
import type { BinRows, Comparison, Contributions, PsiResult } from "./result.ts";
import { present } from "./view.ts";

const MOST_SAMPLES = 50;

const sampleNames = z
  .array(plainName)
  .min(1)
  .max(MOST_SAMPLES)
  .refine((names) => new Set(names).size === names.length, "a sample is named twice");

const options = strictObject(
  {
    sample: z
      .union(
        [plainName.transform((name) => [name]), sampleNames],
        "expected a sample's name, or a list of different names",
      )
      .describe("The name of one of the parties' samples, or a list of up to 50."),
    bins: binCount
      .default(10)
      .describe("At most this many quantile bins, for a column that no earlier step has binned."),
    dp: dpOption,
    split_points: z
      .array(z.number())
      .max(LIMITS.bins - 1)
      .refine((splits) => splits.slice(1).every((split, index) => split > splits[index]), "they must rise")
      .optional()
      .describe("Fixed bands for every numeric column, in place of any other bins: for a score, say."),
  },
  STEP_KEYS,
);

/** Names the parts of a list in the order of `countRows`. */
function binRows({ binning, special }: Compared, counts: number[]): BinRows {
  const ordinary = elseBin(binning);
  return {
    total_counts: counts.slice(0, ordinary),
    ...(special.length > 0 && { special_counts: counts.slice(ordinary, -1) }),
    ...(binning.type === "string" && { unseen_counts: counts[ordinary] }),
    else_counts: counts.at(-1)!,
  };
}

function contributionsOf(compared: Compared, terms: number[]): Contributions {
  const { total_counts, special_counts, unseen_counts, else_counts } = binRows(compared, terms);
  return {
    contributions: total_counts,
    ...(special_counts && { special_contributions: special_counts }),
    ...(unseen_counts !== undefined && { unseen_contribution: unseen_counts }),
    else_contribution: else_counts,
  };
}

type Options = z.output<typeof options>;

function disclosures(job: Job, { bins, split_points, dp }: Options): Disclosure[] {
  if (dp)
    return [
      noisyDisclosure(
        job,
        dp,
        "the table's rows in cells of a grid around the splits, and its rows and each sample's in each bin",
      ),
    ];
  if (job.partition === "vertical") return [];
  return [
    ...(split_points ? [] : [quantileDisclosure(job, bins)]),
    categoryDisclosure(job),
    pooledDisclosure(
      job,
      "bin-counts",
      "of the table and of each sample, the rows in each bin, and per column the missing values and the rows of unseen categories; " +
        "for a column with one bin, the table's rows below, at and above its median",
    ),
  ];
}

export const psi: Op<typeof options, PsiResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present,
  examples: [{ sample: "test", columns: ["amount", "flag"], after: [{ op: "split" }] }],

  plan(job, chosen, step) {
    checkDp(job, chosen.dp, step);
    return {
      reads: { features: { types: ["numeric", "string"] }, samples: chosen.sample, earlierBins: true },
      writes: { finding: STABILITY.offer() },
      privacy: { disclosures: disclosures(job, chosen), dp: chosen.dp },
    };
  },

  async run(context, { sample: names, bins, split_points, dp }) {
    const { columns } = context.data;
    const noise = dp && new Noise(context, dp);
    const compared = await chooseBins(context, { bins, split_points }, noise);
    if (columns.length === 0) return { result: { variables: [] } };

    const counts: number[][][] = [];
    for (const [index, table] of [
      context.data.table,
      ...names.map((name) => context.data.samples.get(name)!),
    ].entries()) {
      const name = index === 0 ? undefined : names[index - 1];
      let perColumn = await mapPausing(context, compared, async (each) =>
        countRows(each, await readFeature(each.sourceIn(table))),
      );
      // Each sample has rows of its own, and so a whole guarantee of its own. One row in all keeps a share defined.
      if (noise)
        perColumn = (await (index === 0 ? noise : new Noise(context, dp)).counts(perColumn)).map((list) =>
          total(list) > 0 ? list : list.with(0, 1),
        );
      else perColumn = await pooledRows(context, perColumn);
      if (total(perColumn[0]) === 0)
        throw new FedprepError("no-rows", `${name ? `sample ${name}` : "the table"} has no rows`, {
          hint: "Check the data files.",
        });
      counts.push(perColumn);
    }

    const [expected, ...actual] = counts;
    const variables = compared.map((each, column) => {
      const { name, binning, special } = each;
      const samples = names.map((sample, index): Comparison => {
        const terms = stabilityTerms(expected[column], actual[index][column]);
        return {
          sample,
          psi: total(terms),
          ...binRows(each, actual[index][column]),
          ...contributionsOf(each, terms),
        };
      });
      return {
        name,
        psi: Math.max(...samples.map((comparison) => comparison.psi)),
        ...binning,
        ...(special.length > 0 && { special: [...special] }),
        ...binRows(each, expected[column]),
        samples,
      };
    });
    return { result: { variables } };
  },
};
