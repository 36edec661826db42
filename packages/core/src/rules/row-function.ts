import { z } from "zod";
import type { ColumnType } from "../table/columns.ts";

export type Value = number | string;

/**
 * `date` and `words` are text in a table. A function gets the first as milliseconds since 1970 or a
 * TIMESTAMP, and the second as a list.
 */
export type Kind = "numeric" | "string" | "date" | "words" | "any";

/** What a rule can work out from some cells of one row. */
export interface RowFunction<Settings = unknown, Cells extends unknown[] = Value[]> {
  takes: readonly Kind[];
  /** Whether the last kind may come any number of times, so long as there is one input. */
  takesMore?: boolean;
  /** `any` is the type that it took. */
  gives: ColumnType | "any";
  settings: z.ZodType<Settings>;
  /** Otherwise a missing input gives a missing output. */
  seesMissing?: boolean;
  /** Completes "which needs". The function gives `undefined` outside it. */
  domain?: string;
  make(settings: Settings): (...cells: Cells) => Value | null | undefined;
  /** Absent, or giving nothing, where SQL cannot say the same. */
  sql?(settings: Settings, ...cells: string[]): string | undefined;
  /** Whether a database may round the last digits differently. */
  inexact?: boolean;
  /** The first pipeline format that has this function, if that is later than 2. */
  sinceFormat?: number;
}

/** Checks one entry of a table of functions against its own types, and then forgets them. */
export const rowFunction = <Settings, Cells extends unknown[]>(
  entry: RowFunction<Settings, Cells>,
): RowFunction => entry as unknown as RowFunction;

export const NO_SETTINGS = z.object({});
