import { type Column, FedprepError, MISSING_CODE, type Origin } from "@fedprep/core";
import { rowIndexWarning } from "./row-index.ts";
import { TableFile } from "./table-file.ts";

export interface InspectedColumn {
  name: string;
  /** The column's type, or `null` if a job would refuse it. */
  type: Column["type"] | null;
  read_as: string;
  missing?: number;
  min?: number | null;
  max?: number | null;
  categories?: number;
  examples?: string[];
  error?: { message: string; hint: string | undefined };
}

/** How a table was read. */
export interface Inspection {
  facts: Record<string, string>;
  rows: number;
  blank_rows: number;
  columns: InspectedColumn[];
  warnings: string[];
}

const EXAMPLES = 3;
const ROW_INDEX = "row index";

function summary(column: Column, rows: Uint32Array): Partial<InspectedColumn> {
  if (column.type === "string") {
    const { codes, categories } = column;
    const missing = rows.filter((row) => codes[row] === MISSING_CODE).length;
    return { missing, categories: categories.length, examples: categories.slice(0, EXAMPLES) };
  }
  const { values } = column;
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const missing = rows.filter((row) => Number.isNaN(values[row])).length;
  return { missing, min: Number.isFinite(min) ? min : null, max: Number.isFinite(max) ? max : null };
}

/** Reads every column as a job would with no `types`, and goes on past those that a job would refuse. */
export async function inspectTable(origin: Origin, signal?: AbortSignal): Promise<Inspection> {
  const warnings: string[] = [];
  const file = await TableFile.open(origin, { signal, warn: (warning) => warnings.push(warning) });
  try {
    const rows = await file.filledRows();
    const columns: InspectedColumn[] = [];
    for (const name of file.names) {
      const isIndex = file.rowIndex.includes(name);
      if (isIndex) file.warn(rowIndexWarning(name));
      try {
        const { column, readAs } = await file.judge(name);
        columns.push({
          name,
          type: column.type,
          read_as: isIndex ? ROW_INDEX : readAs,
          ...summary(column, rows),
        });
        if (/(^|[\W_])id$|^id[\W_]/i.test(name)) await file.readIds([name]);
      } catch (error) {
        if (!(error instanceof FedprepError) || error.code !== "bad-column") throw error;
        const { message, hint } = (await file.explain(error)) as FedprepError;
        // A job does not read a row index, and so does not refuse it.
        columns.push(
          isIndex
            ? { name, type: null, read_as: ROW_INDEX }
            : { name, type: null, read_as: "refused", error: { message, hint } },
        );
      }
    }
    return { facts: file.facts, rows: rows.length, blank_rows: file.rows - rows.length, columns, warnings };
  } finally {
    file.close();
  }
}
