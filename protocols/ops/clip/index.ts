/** Caps numeric features. A horizontal job finds quantile caps over all parties. */
import { STEP_KEYS, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { derive } from "../../primitives/features/new-columns.ts";
import { orderDisclosure, pooledQuantiles } from "../../primitives/quantiles/interpolated-quantiles.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const share = z.number().min(0).max(1);

const options = strictObject(
  {
    min: z.number().optional().describe("The least value to keep."),
    max: z.number().optional().describe("The greatest value to keep."),
    quantiles: z
      .tuple([share, share])
      .optional()
      .describe(
        "In place of `min` and `max`: the shares whose quantiles are the caps; by default `[0.01, 0.99]`.",
      ),
  },
  STEP_KEYS,
)
  .refine(
    ({ min, max, quantiles }) => quantiles === undefined || (min ?? max) === undefined,
    "give quantiles, or else min and max",
  )
  .refine(
    ({ min = -Infinity, max = Infinity, quantiles: [low, high] = [0, 1] }) => min <= max && low <= high,
    "the lower cap is above the upper",
  );

export interface ClipResult {
  /** Each column's caps. `null` means that it has no cap on that side. */
  variables: { name: string; min: number | null; max: number | null }[];
}

export const clip: Op<typeof options, ClipResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{}, { min: 0 }],

  plan(job, { min, max }) {
    const poolsQuantiles = job.partition !== "vertical" && (min ?? max) === undefined;
    return {
      reads: { features: { types: ["numeric"] } },
      writes: { columns: "reshaped" },
      privacy: { disclosures: poolsQuantiles ? [orderDisclosure(job, "two caps")] : [] },
    };
  },

  async run(context, { min = null, max = null, quantiles = [0.01, 0.99] }) {
    const columns = context.data.columns.filter((column) => column.type === "numeric");
    const fitted = (min ?? max) === null ? await pooledQuantiles(context, columns, quantiles) : [];
    const caps = columns.map((_, at) => ({ min: fitted[at]?.[0] ?? min, max: fitted[at]?.[1] ?? max }));
    return {
      result: { variables: columns.map(({ name }, at) => ({ name, ...caps[at] })) },
      rules: columns.map((column, at) => derive(column.name, [column], "clip", caps[at])),
    };
  },
};
