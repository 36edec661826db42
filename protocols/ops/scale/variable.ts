/** What every method of `scale` gives for one column. */
import type { NumericColumn, Rule } from "@fedprep/core";
import { derive } from "../../primitives/features/new-columns.ts";

export type FigureName = "mean" | "std" | "min" | "max" | "median" | "iqr" | "lambda" | "reference";

/** A column's entry in the result, with the figures of the step's method. They are `null` for an empty column. */
export type ScaleVariable = { name: string; reason?: "empty" } & Partial<Record<FigureName, number | null>>;

export interface Scaled {
  variable: ScaleVariable;
  rules: Rule[];
}

/** Makes the values of a constant column exactly equal, so that no later step mistakes their rounding for a spread. */
export const snapRule = (column: NumericColumn, value: number, within: number): Rule =>
  derive(column.name, [column], "snap", { value, within });

export const affineRule = ({ name }: NumericColumn, centre: number, scale: number): Rule => ({
  kind: "affine",
  column: name,
  type: "numeric",
  centre,
  scale,
});
