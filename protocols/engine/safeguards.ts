/** How a party's policy limits a step while it runs. */
import type { Guarantee } from "@fedprep/core";

export interface LabelCharge {
  figures: number;
  /** The rows that the figures are about. */
  rows: number;
  /** How many of them are of the rarer class. Give it where the learner knows which rows each figure covers. */
  rareRows?: number;
}

/** The limits of this party's policy that depend on the data. Each throws to refuse. */
export interface Safeguards {
  /** The safeguards of the dataset behind one of the job's samples. */
  ofSample(name: string): Safeguards;
  /** Call before figures about this many rows leave the party. */
  checkRows(rows: number): void;
  /** Call before the peers get this many linear equations in the rows of one column. */
  checkEquations(equations: number, rows: number): void;
  /** `rows` is the size of the smallest set of rows whose labels shape what a peer is told. */
  checkLabelGroup(rows: number): void;
  /** Call before a peer sees the WOE of a bin with this few rows of one class. */
  checkClassRows(rows: number): void;
  /** Call before a sum in which no other party's figures would hide this party's. */
  checkAloneInSum(): void;
  /** Whether `checkAloneInSum` would pass. It is for a protocol that has another way to go on. */
  mayBeAloneInSum(): boolean;
  /** Call before figures about this party's labels leave it. They stay charged whatever follows. */
  chargeLabels(charge: LabelCharge): void;
  /** Takes the cost of a step with `dp` from the privacy budget. It stays charged whatever follows. */
  chargePrivacy(cost: Guarantee): void;
}
