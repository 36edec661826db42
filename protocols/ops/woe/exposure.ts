/** What the WOEs of a vertical job tell a feature holder about the labels. */
import {
  type Disclosure,
  type Job,
  type MergedFit,
  counted,
  labelHolders,
  partyNames,
  total,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { CountedColumn } from "../../primitives/label-counts/label-counts.ts";
import { chargeFigures } from "../../primitives/leakage/label-figures.ts";
import { type WoeOptions, isMerging } from "./options.ts";

export function woeDisclosure(job: Job, { method, min_class_rows, sample, dp }: WoeOptions): Disclosure {
  const from = labelHolders(job);
  const to = partyNames(job).filter((party) => !from.includes(party));
  if (dp) {
    const what =
      "the WOE of each of the learner's own bins, from noisy label counts; this hides any one row's label, even from all the others together";
    return { id: "woe-values", from, to, what, dp: { epsilon: dp.epsilon, delta: dp.delta } };
  }
  const parts = [
    "the WOE of each of the learner's own bins, and so the label counts in them and overall",
    min_class_rows === 0
      ? "min_class_rows is 0, so a one-row or one-class bin gives away its rows' labels"
      : `a bin with under ${counted(min_class_rows, "row")} of either class is pooled first, and the pooling shows that it was small or nearly of one class`,
    ...(isMerging(method)
      ? [
          "which starting bins were merged, which for starting bins of a few rows shows where the label changes",
        ]
      : []),
    ...(method === "tree" || method === "carve"
      ? ["which categories were grouped, which ranks their label rates"]
      : []),
    ...(sample === undefined
      ? []
      : [
          `that their label rates are in the same order in sample ${sample}, and those of any better grouping are not`,
        ]),
    "bins of different columns or steps that differ in few rows give away those rows' labels, and very many WOEs together give away every label",
  ];
  return {
    id: "woe-values",
    from,
    to,
    what: parts.join("; "),
  };
}

/** At the label holder, before `fits` go to `owner`: puts them to its policy, and warns if they expose rows. */
export function checkExposure(
  context: Context,
  owner: string,
  columns: readonly CountedColumn[],
  fits: readonly MergedFit[],
  { min_class_rows }: WoeOptions,
): void {
  if (columns.length === 0) return;
  const fewestAtSplit = Math.min(...fits.map(({ finest }) => finest));
  context.safeguards?.checkLabelGroup(fewestAtSplit);
  chargeFigures(context, owner, columns, total(fits.map(({ figures }) => figures)), "WOE");
  if (fewestAtSplit < 2 * min_class_rows) {
    context.node.warn(
      `the starting bins are so small that ${owner} can read labels from where the splits fall; lower init_bins`,
    );
  }
}
