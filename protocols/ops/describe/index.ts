/** Summary statistics of each feature. README.md has who learns what. */
import { type Disclosure, type Job, STEP_KEYS, strictObject } from "@fedprep/core";
import type { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { categoryDisclosure } from "../../primitives/binning/binning.ts";
import { checkDp, dpOption, noisyDisclosure } from "../../primitives/dp/option.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { describeExactly } from "./exact.ts";
import { describeWithNoise } from "./noisy.ts";
import type { DescribeResult } from "./result.ts";
import { present } from "./view.ts";

const options = strictObject({ dp: dpOption }, STEP_KEYS);

type Options = z.output<typeof options>;

function disclosures(job: Job, { dp }: Options): Disclosure[] {
  if (dp)
    return [
      noisyDisclosure(
        job,
        dp,
        "the rows in all, in each category and in cells of a grid around the quartiles, and the first four powers of each numeric column",
      ),
    ];
  if (job.partition === "vertical") return [];
  return [
    pooledDisclosure(job, "row-count", "the number of rows"),
    pooledDisclosure(
      job,
      "order-statistics",
      "each numeric column's exact minimum and maximum, the exact values on both sides of its quartiles, and the row counts " +
        "of the ranges probed around those (up to 170 each), which show roughly where the nearby values lie, and in a small table where most values lie",
    ),
    pooledDisclosure(job, "power-sums", "the first four powers of each numeric column"),
    categoryDisclosure(job),
  ];
}

export const describe: Op<typeof options, DescribeResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present,
  examples: [{ columns: ["amount", "visits", "home"] }],

  plan(job, { dp }, step) {
    checkDp(job, dp, step);
    return {
      reads: { features: { types: ["numeric", "string"] } },
      writes: {},
      privacy: { disclosures: disclosures(job, { dp }), dp },
    };
  },

  async run(context, { dp }) {
    const { rows, numbers, texts } = await (dp ? describeWithNoise(context, dp) : describeExactly(context));
    const variables = context.data.columns.map(({ name, type }) => {
      const summary = (type === "numeric" ? numbers : texts).shift()!;
      return { name, total_count: rows, count_na: Math.max(0, rows - summary.count), ...summary };
    });
    return { result: { variables } };
  },
};
