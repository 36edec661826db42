/** What `new` can tell from a sample of one party's table. */
import { type Column, FedprepError, type Origin, categoryCounts } from "@fedprep/core";
import { TableFile } from "@fedprep/table";

export interface Surveyed {
  name: string;
  /** Why a job would refuse the column, if it would. */
  fault?: string;
  /** Whether the column holds text or integers, and nearly every row has a different value. */
  unique: boolean;
  text: boolean;
  /** Whether the column only numbers the rows. */
  rowIndex: boolean;
  /** The column's values, rarer first, if it has exactly two and no row is missing. */
  classes?: [string, string];
}

function valueCounts(column: Column): Map<string | number, number> {
  if (column.type === "string")
    return new Map(categoryCounts(column).map((rows, code) => [column.categories[code], rows]));
  const counts = new Map<number, number>();
  for (const value of column.values)
    if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

export async function survey(origin: Origin, signal: AbortSignal): Promise<Surveyed[]> {
  const file = await TableFile.open(origin, { signal, warn: () => undefined });
  try {
    const [{ length: rows }, found]: [Uint32Array, Surveyed[]] = [await file.filledRows(), []];
    for (const name of file.names) {
      const rowIndex = file.rowIndex.includes(name);
      try {
        const { column } = await file.judge(name);
        const counts = valueCounts(column);
        const filled = [...counts.values()].reduce((sum, each) => sum + each, 0);
        const pair =
          counts.size === 2 && filled === rows
            ? [...counts].sort(([, one], [, other]) => one - other).map(([value]) => String(value))
            : undefined;
        const isWhole =
          column.type === "string" ||
          column.values.every((value) => Number.isInteger(value) || Number.isNaN(value));
        found.push({
          name,
          rowIndex,
          text: column.type === "string",
          unique: isWhole && rows > 2 && counts.size > 0.95 * rows,
          classes: pair && [pair[0], pair[1]],
        });
      } catch (error) {
        if (!(error instanceof FedprepError) || error.code !== "bad-column") throw error;
        const { message } = (await file.explain(error)) as FedprepError;
        found.push({ name, rowIndex, fault: message, text: false, unique: false });
      }
    }
    return found;
  } finally {
    file.close();
  }
}
