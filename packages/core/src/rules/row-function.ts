import { z } from "zod";
import type { ColumnType } from "../table/columns.ts";

export type Value = number | string;

/**
 * The kind of a function's input. `date` and `words` are text in a table. A function receives a date as
 * milliseconds since 1970, or in SQL as a TIMESTAMP, and words as a list.
 */
export type Kind = "numeric" | "string" | "date" | "words" | "any";

/** A function that a rule computes from some cells of one row. */
export interface RowFunction<Settings = unknown, Cells extends unknown[] = Value[]> {
  takes: readonly Kind[];
  /** Whether the last kind in `takes` may repeat or be left out. There must be at least one input. */
  takesMore?: boolean;
  /** The output's type. `any` means the type of the first input. */
  gives: ColumnType | "any";
  settings: z.ZodType<Settings>;
  /** Whether the function receives missing inputs. If not, a missing input gives a missing output. */
  seesMissing?: boolean;
  /**
   * Describes the valid inputs, to follow "which needs" in a message. For others the function returns
   * `undefined`.
   */
  domain?: string;
  make(settings: Settings): (...cells: Cells) => Value | null | undefined;
  /**
   * The same function in SQL. It is absent, or returns `undefined`, where SQL cannot express the function.
   */
  sql?(settings: Settings, ...cells: string[]): string | undefined;
  /** Whether a database may round the last digits differently. */
  inexact?: boolean;
  /** The first pipeline format that has this function, if that is later than 2. */
  sinceFormat?: number;
}

/** Type-checks one entry of a table of functions, then erases its type parameters. */
export const rowFunction = <Settings, Cells extends unknown[]>(
  entry: RowFunction<Settings, Cells>,
): RowFunction => entry as unknown as RowFunction;

export const NO_SETTINGS = z.object({});
