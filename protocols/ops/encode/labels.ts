/** Reads the label for the methods that need one. It has two classes, or it is numeric. */
import { type Job, holdsOnlyNumbers, labelHolders, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { rowsPerLabelValue } from "../../primitives/leakage/label-figures.ts";
import { readOutcomes } from "../../primitives/models/model.ts";

export interface Labels {
  /** Each row's label. Two classes are 0 and 1. */
  values: Float64Array;
  isNumeric: boolean;
  /** 1 for each row whose label is not 0. `min_class_rows` counts these as the positive rows. */
  nonZero: Uint8Array;
}

/** Whether the job allows a numeric label. A party that names a positive class has said that it has two classes. */
export const mayHaveNumericLabel = (job: Job): boolean =>
  labelHolders(job).every((party) => job.parties[party].positive === 1);

/** Whether this party's own labels are all numbers, with more than two different ones. */
export const ownLabelIsNumeric = (context: Context): boolean =>
  rowsPerLabelValue(context).length > 2 && holdsOnlyNumbers(context.data.table.label!);

/** 1 for each row whose label is not `value`. */
export const differingFrom = (labels: Float64Array, value: number): Uint8Array =>
  Uint8Array.from(labels, (label) => Number(label !== value));

/** Reads this party's labels. It warns of a numeric label with so few values that two classes may have been meant. */
export async function readLabelValues(context: Context, isNumeric: boolean): Promise<Labels> {
  if (isNumeric && rowsPerLabelValue(context).length <= 3)
    context.node.warn(
      `the label ${quoted(context.data.table.label!.name)} has more than two values, so each category gets its mean; if it should have two classes, correct it`,
    );
  const values = await readOutcomes(context, isNumeric ? "linear" : "logistic");
  return { values, isNumeric, nonZero: differingFrom(values, 0) };
}
