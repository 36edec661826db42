/**
 * Turns categories into numbers. by-row-counts.ts has the methods that need no label. vertical.ts and horizontal.ts
 * have the protocols of the methods that read it.
 */
import type { Disclosure, Job } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { presentFit } from "../../primitives/views/fit.ts";
import { encodeByRowCounts, rowCountDisclosures } from "./by-row-counts.ts";
import { examples } from "./examples.ts";
import { horizontalDisclosures, runHorizontal } from "./horizontal.ts";
import { type EncodeOptions, type EncodeResult, isSupervised, options } from "./options.ts";
import { runVertical, verticalDisclosures } from "./vertical.ts";

function disclosures(job: Job, chosen: EncodeOptions): Disclosure[] {
  if (!isSupervised(chosen.method)) return rowCountDisclosures(job, chosen);
  return job.partition === "vertical" ? verticalDisclosures(job, chosen) : horizontalDisclosures(job);
}

export const encode: Op<typeof options, EncodeResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples,

  plan(job, chosen) {
    const { method, categories, min_class_rows } = chosen;
    const supervised = isSupervised(method);
    if (supervised) requireLabel(job);
    return {
      reads: {
        features: { types: ["string"], implied: categories && Object.keys(categories) },
        label: supervised ? "two-classes-or-numbers" : undefined,
        alignedRows: true,
      },
      writes: { columns: "reshaped" },
      privacy: {
        disclosures: disclosures(job, chosen),
        minClassRows: min_class_rows,
        labelDerived: method === "target" ? "by-bin" : supervised ? "by-row" : undefined,
      },
    };
  },

  run(context, chosen) {
    if (!isSupervised(chosen.method)) return encodeByRowCounts(context, chosen);
    return (context.job.partition === "vertical" ? runVertical : runHorizontal)(context, chosen);
  },
};
