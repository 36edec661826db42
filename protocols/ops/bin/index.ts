/** Bins for numeric features. README.md has who learns what. */
import {
  type Feature,
  LIMITS,
  type Rule,
  STEP_KEYS,
  countBelow,
  readFeature,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { binCount } from "../../primitives/binning/binning.ts";
import {
  SPLIT_METHODS,
  SPLIT_USES,
  binBy,
  customColumns,
  splitDisclosures,
  splitFault,
  splitOptions,
} from "../../primitives/binning/splitting.ts";
import { binWithNoise } from "../../primitives/dp/bins.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import { dpObjection, dpOption, noisyDisclosure } from "../../primitives/dp/option.ts";
import { deriveFrom, onlyFor, someOf } from "../../primitives/features/new-columns.ts";
import { labelObjection } from "../../primitives/label-counts/label-counts.ts";
import { justBelow } from "../../primitives/quantiles/pooled-quantiles.ts";
import { pooledDisclosure, sumLists } from "../../primitives/sums/pooled-sums.ts";
import type { BinResult, BinVariable } from "./result.ts";
import { binByTree, treeDisclosures } from "./tree.ts";

const options = strictObject(
  {
    method: z
      .enum([...SPLIT_METHODS, "tree"])
      .default("quantile")
      .describe("Where the splits go. `tree` needs a numeric label."),
    bins: binCount.default(10).describe("At most this many."),
    ...splitOptions,
    init_bins: binCount.optional().describe("For `tree`: the quantile bins to start from; 100 by default."),
    min_share: z
      .number()
      .min(0)
      .max(0.5)
      .optional()
      .describe("For `tree`: each bin's least share of the rows that are not missing; 0.05 by default."),
    special: someOf(z.number().min(-1e300).max(1e300), 20)
      .optional()
      .describe("Values, such as 9999, that take no part in the fit and get a bin each, after the others."),
    labels: z
      .enum(["index", "interval"])
      .optional()
      .describe("`interval` gives text like `(20, 30]` in place of the bin's index."),
    dp: dpOption,
  },
  STEP_KEYS,
)
  .superRefine(onlyFor({ ...SPLIT_USES, init_bins: ["tree"], min_share: ["tree"] }))
  .superRefine((chosen, context) => {
    const { bins, quantiles = [], split_points = [], special = [], dp } = chosen;
    const lists = Array.isArray(split_points) ? [split_points] : Object.values(split_points);
    const most = Math.max(bins - 1, quantiles.length, ...lists.map(({ length }) => length));
    const fault =
      splitFault(chosen, dp) ??
      (dp && special.length > 0
        ? "dp takes no special values"
        : most + 2 * special.length > LIMITS.bins && "there are too many bins for the special values too");
    if (fault) context.addIssue(fault);
  });

/** A special value is an interval of its own, one double wide, so the rule is a lookup like any other. */
function lookupFor({ name, split_points }: BinVariable, special: readonly number[]): Rule {
  const edges = [
    ...new Set([...split_points, ...special.flatMap((value) => [justBelow(value), value + 0])]),
  ].sort((left, right) => left - right);
  const binOf = (top: number): number =>
    special.includes(top) ? split_points.length + 1 + special.indexOf(top) : countBelow(split_points, top);
  return {
    kind: "lookup",
    column: name,
    type: "numeric",
    split_points: edges,
    values: [...edges, Infinity].map(binOf),
    else_value: null,
  };
}

function labelRule({ name, split_points }: BinVariable, special: readonly number[]): Rule {
  const labels = ["-inf", ...split_points].map((low, bin) =>
    bin < split_points.length ? `(${low}, ${split_points[bin]}]` : `(${low}, inf)`,
  );
  return deriveFrom(name, name, "numeric", "label", {
    labels: [...labels, ...special.map((value) => `[${value}]`)],
  });
}

export const bin: Op<typeof options, BinResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  inMixed: "horizontal",
  columnTypes: ["numeric"],
  fitsRules: true,
  readsInTurn: true,
  honoursDp: true,
  options,
  reshapes: ({ labels }) => labels === "interval",
  columnsFrom: customColumns,

  rowOrder: ({ method }) => (method === "tree" ? "needs" : undefined),
  usesLabel: ({ method }) => (method === "tree" ? "by-bin" : undefined),

  objection(job, { method, dp }, place) {
    if (method !== "tree") return dpObjection(job, dp, place);
    return place.partition === "mixed"
      ? { fault: "cannot grow a tree in a mixed job", hint: "Use another method." }
      : labelObjection(job);
  },

  disclosures(job, { method, ...chosen }) {
    if (chosen.dp)
      return [
        noisyDisclosure(job, chosen.dp, "the rows in cells of a grid around the splits, and in each bin"),
      ];
    if (job.partition === "vertical") return method === "tree" ? treeDisclosures(job, chosen) : [];
    return [
      ...(method === "tree" ? treeDisclosures(job, chosen) : splitDisclosures(job, { method, ...chosen })),
      pooledDisclosure(job, "bin-counts", "the rows in each bin, and the missing values per column"),
    ];
  },

  async run(context, chosen) {
    const { method, special = [], labels, dp } = chosen;
    const specialRows = context.features.map(() => special.map(() => 0));
    const ordinary = (feature: Feature, column: number): Feature => ({
      type: "numeric",
      name: feature.name,
      async read() {
        const read = await readFeature(feature);
        const values = read.type === "numeric" ? read.values : new Float64Array();
        specialRows[column] = special.map((code) =>
          values.reduce((rows, value) => rows + Number(value === code), 0),
        );
        return values.map((value) => (special.includes(value) ? NaN : value));
      },
    });
    const features = special.length > 0 ? context.features.map(ordinary) : context.features;
    const noise = dp && new Noise(context, dp);
    const binned = await (noise
      ? binWithNoise(context, noise, features, chosen.bins)
      : method === "tree"
        ? binByTree(context, features, chosen)
        : binBy(context, features, { ...chosen, method }));
    let counts = binned.map(({ totals }, column) => [...totals, ...specialRows[column]]);
    if (noise) counts = await noise.counts(counts);
    else if (context.job.partition === "horizontal") counts = await sumLists(context, "bin-counts", counts);

    const variables = binned.map(({ name, binning, totals }, index): BinVariable => {
      const special_counts = counts[index].slice(totals.length);
      return {
        name,
        split_points: binning.type === "numeric" ? binning.split_points : [],
        total_counts: counts[index].slice(0, totals.length - 1),
        else_counts: special_counts.reduce((left, rows) => left - rows, counts[index][totals.length - 1]),
        ...(special.length > 0 && { special_counts }),
      };
    });
    const rules = variables.flatMap((variable) => [
      lookupFor(variable, special),
      ...(labels === "interval" ? [labelRule(variable, special)] : []),
    ]);
    const specialBins = new Map(variables.map(({ name, split_points }) => [name, { split_points, special }]));
    return { result: { variables }, rules, specialBins };
  },
};
