/** The population stability index of samples against the working table. README.md has who learns what. */
import type { Disclosure, Job } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { categoryDisclosure, quantileDisclosure } from "../../primitives/binning/binning.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import { checkDp, noisyDisclosure } from "../../primitives/dp/option.ts";
import { STABILITY } from "../../primitives/selection/findings.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { chooseBins } from "./bins.ts";
import { type SampleCounts, compareCounts } from "./comparison.ts";
import { countTable } from "./counts.ts";
import { type Options, options } from "./options.ts";
import type { PsiResult } from "./result.ts";
import { present } from "./view.ts";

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
    const { columns, table, samples } = context.data;
    const noise = dp && new Noise(context, dp);
    const compared = await chooseBins(context, { bins, split_points }, noise);
    if (columns.length === 0) return { result: { variables: [] } };

    const expected = await countTable(context, compared, table, "the table", noise);
    const actual: SampleCounts[] = [];
    for (const sample of names) {
      // Each sample has rows of its own, and so gets the whole privacy budget.
      const sampleNoise = dp && new Noise(context, dp);
      const counts = await countTable(
        context,
        compared,
        samples.get(sample)!,
        `sample ${sample}`,
        sampleNoise,
      );
      actual.push({ sample, counts });
    }
    return { result: { variables: compareCounts(compared, expected, actual) } };
  },
};
