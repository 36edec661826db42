/** The general view, for an op that fits values to columns, or makes and drops columns. */
import { counted, listed } from "@fedprep/core";
import type { Block, Cell, View } from "../../engine/view.ts";
import type { Changes } from "../../engine/working-table.ts";
import { longTable } from "./blocks.ts";
import { digits } from "./numbers.ts";

/** Any result will do. These are the fields that are shown if it has them. */
export type FitResult = object & { variables?: readonly object[] } & Partial<Changes>;

/** Such as "fitted 3 columns", or "gave 5 columns, and dropped 2" if the step reshaped the table. */
export function fitHeadline({ variables = [], outputs, dropped = [] }: FitResult, verb = "fitted"): string {
  if (!outputs) return `${verb} ${counted(variables.length, "column")}`;
  const gave = `gave ${counted(outputs.length, "column")}`;
  return dropped.length > 0 ? `${gave}, and dropped ${dropped.length}` : gave;
}

type Single = string | number | boolean | undefined;

const valueCell = (value: Single): Cell => (typeof value === "number" ? digits(value) : String(value ?? ""));

/** A table of the single values that were found for each column. Lists, such as categories, are left out. */
function fittedValues({ variables = [] }: FitResult): Block[] {
  const columns = variables.map(
    (variable) =>
      new Map<string, Single>(Object.entries(variable).filter(([, value]) => typeof value !== "object")),
  );
  const fields = [...new Set(columns.flatMap((column) => [...column.keys()]))];
  if (fields.length <= 1) return [];
  return [
    longTable(
      fields.map((field) => (field === "name" ? "column" : field.replaceAll("_", " "))),
      columns.map((column) => fields.map((field) => valueCell(column.get(field)))),
    ),
  ];
}

function changedColumns({ outputs = [], dropped = [] }: FitResult): Block[] {
  const made = outputs.filter(({ name, from }) => from.join() !== name);
  if (made.length + dropped.length === 0) return [];
  return [
    longTable(
      ["new column", "type", "made from"],
      made.map(({ name, type, from }) => [name, type === "string" ? "text" : type, listed(from)]),
    ),
    { kind: "facts", facts: [{ name: "dropped", value: listed(dropped, 50) }] },
  ];
}

export function presentFit(result: FitResult): View {
  const parts = [fittedValues(result), changedColumns(result)].filter((part) => part.length > 0);
  return { headline: fitHeadline(result), blocks: parts.length > 0 ? [{ kind: "beside", parts }] : [] };
}
