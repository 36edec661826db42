import type { Declared } from "../source.ts";

/**
 * One cell. A stored number is kept distinct from text, since its decimal mark is unambiguous. Booleans are
 * the text `true` or `false`, dates are as `isoDate` spells them, and `null` is empty.
 */
export type Cell = { number: string } | string | null;

/** A table from something that is not delimited text. */
export interface Records {
  /** Absent where the header is one of the rows, and must be found as in a CSV file. */
  header?: { name: string; declared: Declared }[];
  /** What `inspect` shows of it, such as the sheet. */
  facts: Record<string, string>;
  /**
   * The rows, in batches. Without a header they may differ in length, and include blank rows. Nothing is held
   * open until iteration starts, and `return` releases everything.
   */
  batches: AsyncGenerator<Cell[][]>;
}
