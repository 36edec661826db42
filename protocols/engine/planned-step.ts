import type { ColumnType, Disclosure } from "@fedprep/core";
import type { Earlier, Op, Place, RowOrder } from "./op.ts";

export interface Step extends Earlier, Place {
  op: Op;
  apply: boolean;
  /** Whether it takes only the features that the job gives bounds for. */
  bounded: boolean;
  columnTypes: readonly ColumnType[];
  /** Its columns, and those that its options name. */
  named: string[];
  /** Whether those are checked as it starts, and not before the first step. */
  late: boolean;
  rowOrder: RowOrder;
  disclosures: Disclosure[];
  /** If it runs earlier steps again. */
  repetition: Repetition | undefined;
  /** The same step with some other options. */
  vary(changes: object): Step;
}

export interface Repetition {
  /** From the first that varies, up to the one that repeats them; then the one that judges a run. */
  steps: Step[];
  /** Every form that those can take. */
  variants: Step[];
  /** The most runs. */
  times: number;
}
