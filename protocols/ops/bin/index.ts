/** Bins for numeric features. README.md has who learns what. */
import { type Disclosure, type Feature, type Job, type Rule, countBelow, readFeature } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { binBy, customColumns, splitDisclosures } from "../../primitives/binning/splitting.ts";
import { binWithNoise } from "../../primitives/dp/bins.ts";
import { Noise } from "../../primitives/dp/noise.ts";
import { checkDp, noisyDisclosure } from "../../primitives/dp/option.ts";
import { deriveFrom } from "../../primitives/features/new-columns.ts";
import { requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { justBelow } from "../../primitives/quantiles/pooled-quantiles.ts";
import { pooledDisclosure, sumLists } from "../../primitives/sums/pooled-sums.ts";
import { examples } from "./examples.ts";
import { type BinOptions, options } from "./options.ts";
import type { BinResult, BinVariable } from "./result.ts";
import { binByTree, treeDisclosures } from "./tree.ts";
import { present } from "./view.ts";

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

function disclosures(job: Job, { method, ...chosen }: BinOptions): Disclosure[] {
  if (chosen.dp)
    return [
      noisyDisclosure(job, chosen.dp, "the rows in cells of a grid around the splits, and in each bin"),
    ];
  if (job.partition === "vertical") return method === "tree" ? treeDisclosures(job, chosen) : [];
  return [
    ...(method === "tree" ? treeDisclosures(job, chosen) : splitDisclosures(job, { method, ...chosen })),
    pooledDisclosure(job, "bin-counts", "the rows in each bin, and the missing values per column"),
  ];
}

export const bin: Op<typeof options, BinResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present,
  examples,

  plan(job, chosen, step) {
    const { method, labels, dp } = chosen;
    const isTree = method === "tree";
    if (isTree && step.wholeJob.partition === "mixed")
      refuseStep("cannot grow a tree in a mixed job", "Use another method.");
    if (isTree) requireLabel(job);
    checkDp(job, dp, step);
    return {
      reads: {
        features: { types: ["numeric"], implied: customColumns(chosen), oneAtATime: true },
        alignedRows: isTree,
      },
      writes: { columns: labels === "interval" ? "reshaped" : "replaced" },
      privacy: { disclosures: disclosures(job, chosen), dp, labelDerived: isTree ? "by-bin" : undefined },
    };
  },

  async run(context, chosen) {
    const { method, special = [], labels, dp } = chosen;
    const specialRows = context.data.features.map(() => special.map(() => 0));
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
    const features = special.length > 0 ? context.data.features.map(ordinary) : context.data.features;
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
