/** Turns categories into numbers. README.md has who learns what. */
import { type Disclosure, type Job, counted, labelHolders, partyNames } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { categoryDisclosure } from "../../primitives/binning/binning.ts";
import { frequentDisclosure } from "../../primitives/categories/frequent-texts.ts";
import { labelCountDisclosures, requireLabel } from "../../primitives/label-counts/label-counts.ts";
import { pooledDisclosure } from "../../primitives/sums/pooled-sums.ts";
import { presentFit } from "../../primitives/views/fit.ts";
import { encodeByCounts } from "./counting.ts";
import { examples } from "./examples.ts";
import { mayHaveNumericLabel } from "./numeric-label.ts";
import { type EncodeOptions, type EncodeResult, isSupervised, options } from "./options.ts";
import { encodeByLabel } from "./target.ts";

function meansDisclosure(job: Job, minClassRows: number): Disclosure {
  const from = labelHolders(job);
  const guard =
    minClassRows === 0
      ? "min_class_rows is 0, so a one-row or one-class category gives away its rows' labels"
      : `a category with under ${counted(minClassRows, "row")} of either class is pooled first, and the pooling shows that it was small or nearly of one class`;
  const numeric =
    "; also whether the label has more than two numbers, in which case its deviation to within a factor of two, and how many of its values the pooling guards: 0, the two commonest, and the least and the greatest that 1% of the rows share";
  return {
    id: "label-means",
    from,
    to: partyNames(job).filter((party) => !from.includes(party)),
    what: `the mean label in each of the learner's own categories, and so the label counts in them and overall; ${guard}; categories of different columns or steps that differ in few rows give away those rows' labels${mayHaveNumericLabel(job) ? numeric : ""}`,
  };
}

/** Horizontal: what is opened besides, if the label proves to be a quantity. */
function numericLabelDisclosures(job: Job): Disclosure[] {
  if (!mayHaveNumericLabel(job)) return [];
  return [
    pooledDisclosure(job, "label-kind", "how many parties have a label with more than two numbers"),
    pooledDisclosure(
      job,
      "label-sums",
      "if any has, the label's sum in each category or pool of categories; the rows whose label is not 0 are counted in place of the positive ones",
    ),
  ];
}

/** Vertical: what the label holder learns of the others' categories. */
function countDisclosures(job: Job): Disclosure[] {
  const numeric =
    "; if the label has more than two numbers, in their place the rows with each of up to five of its values: 0, the two commonest, and the least and the greatest that 1% of the rows share";
  return labelCountDisclosures(job).map((each) =>
    each.id === "label-counts" && mayHaveNumericLabel(job) ? { ...each, what: each.what + numeric } : each,
  );
}

function disclosures(
  job: Job,
  { method, categories, min_class_rows = 0, min_count = method === "rare" ? 2 : 1 }: EncodeOptions,
): Disclosure[] {
  if (job.partition === "vertical")
    return method === "target" ? [...countDisclosures(job), meansDisclosure(job, min_class_rows)] : [];
  if (isSupervised(method))
    return [categoryDisclosure(job), ...labelCountDisclosures(job), ...numericLabelDisclosures(job)];
  const least = min_count < 1 ? `a share of ${min_count} of the values` : counted(min_count, "row");
  return categories ? [] : [frequentDisclosure(job, `the categories that have at least ${least}`)];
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

  run: (context, chosen) =>
    isSupervised(chosen.method)
      ? encodeByLabel(context, chosen)
      : encodeByCounts(
          context,
          context.data.columns.filter((column) => column.type === "string"),
          chosen,
        ),
};
