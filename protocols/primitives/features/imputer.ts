/** Finds the value that fills each column's missing values. */
import { type Column, type NumericColumn, type Rule, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { Outcome } from "../../engine/op.ts";
import { columnMeans } from "../moments/moments.ts";
import { pooledQuantiles } from "../quantiles/interpolated-quantiles.ts";
import { modes } from "../quantiles/modes.ts";
import { derive } from "./new-columns.ts";

export interface Imputing {
  method: "mean" | "median" | "mode" | "constant";
  value?: number | string;
  indicator: boolean;
}

type FillValue = number | string | undefined;

export interface ImputeResult {
  variables: { name: string; value: number | string | null; reason?: "empty" | "no-mode" }[];
}

async function findFillValues(
  context: Context,
  columns: readonly Column[],
  { method, value }: Imputing,
): Promise<FillValue[]> {
  if (method === "constant") return columns.map(() => value);
  if (method === "mode") return modes(context, columns);
  const numeric = columns as NumericColumn[];
  if (method === "median") return (await pooledQuantiles(context, numeric, [0.5])).map((found) => found?.[0]);
  return columnMeans(context, numeric);
}

export async function fitImputer(
  context: Context,
  columns: readonly Column[],
  chosen: Imputing,
): Promise<Outcome<ImputeResult>> {
  const values = await findFillValues(context, columns, chosen);
  const reason = chosen.method === "mode" ? "no-mode" : "empty";
  for (const { name } of columns.filter((_, at) => values[at] === undefined))
    context.node.warn(
      `column ${quoted(name)} is not filled, since ${reason === "empty" ? "it is empty" : "no value occurs in at least two rows and 1% of the rows"}`,
    );
  const rules = columns.flatMap((column, at): Rule[] => [
    ...(chosen.indicator ? [derive(`${column.name}__missing`, [column], "is-missing")] : []),
    ...(values[at] === undefined ? [] : [derive(column.name, [column], "fill", { value: values[at] })]),
  ]);
  return {
    result: {
      variables: columns.map(({ name }, at) => ({
        name,
        value: values[at] ?? null,
        ...(values[at] === undefined && { reason }),
      })),
    },
    rules,
  };
}
