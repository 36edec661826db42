/** What an op tells the engine and the policy about a step, before any data is read. */
import type { ColumnType, Disclosure, Guarantee, Job } from "@fedprep/core";

export interface StepPlan<Result = object> {
  reads: Reads;
  writes: Writes<Result>;
  privacy: Privacy;
  /** Only for a step that runs earlier steps again with other options. */
  repeats?: Repeats;
}

export interface Reads {
  /** The features that the step works on. Without this, a step may not have `columns`. */
  features?: {
    types: readonly ColumnType[];
    /** The columns that its options imply. They apply if the step has no `columns` of its own. */
    implied?: string[];
    /** If set, the op reads `data.features` itself, so that they need not all be in memory at once. */
    oneAtATime?: boolean;
  };
  /** Further features that its options name. They are in `data.table`, and `readNamed` reads them. */
  otherColumns?: string[];
  /** The features that it reads as dates. With `sought`, it also takes any that turn out to hold dates. */
  dates?: { named: string[]; sought?: boolean };
  /** Set this if the step needs a label of two classes, so that a faulty label is refused before the first step. */
  label?: "two-classes" | "two-classes-or-numbers";
  samples?: string[];
  /** Whether a vertical job's rows must already be in the same order at every party. */
  alignedRows?: boolean;
  /** Whether it uses the bins of earlier steps. The tables keep those only if some step does. */
  earlierBins?: boolean;
  /** The step uses the model of an earlier job, whose id is `job` if the step gives one. */
  storedModel?: { job: string | undefined };
}

export interface Writes<Result = object> {
  /**
   * `aligned`: the rows that all parties hold, in one order. `split`: all rows but those of a new sample.
   * `filtered`: the rows that meet a condition, in the table and its samples. Without it, the rows stay.
   */
  rows?: "aligned" | "split" | "filtered";
  /** The name of the sample that it makes. */
  sample?: string;
  /**
   * Set this if the step fits rules. `replaced`: they turn each feature into numbers under the same name.
   * `reshaped`: they may also add, drop or retype columns, so later steps are checked only as they start.
   */
  columns?: "replaced" | "reshaped";
  /** The step only drops the `named` columns, or all `others`. It reads no values. */
  drops?: "named" | "others";
  /** For each column that it makes as an exact copy, the name of the original. */
  copies?: ReadonlyMap<string, string>;
  /** What later steps can find in its result. */
  finding?: Finding<Result>;
}

export interface Privacy {
  /** The one source of `explain`, of what may be opened, and of `disclosures.json`. */
  disclosures: Disclosure[];
  /** The step's differential privacy. `colluding` is the number of parties that its noise must withstand. */
  dp?: Guarantee & { colluding?: number };
  /** Bins with fewer rows of either class are pooled before a figure about their labels is released. */
  minClassRows?: number;
  /** The columns that it writes hold figures about the labels of bins, or of single rows. */
  labelDerived?: "by-bin" | "by-row";
  /** It turns numbers into text. A later horizontal step may then share every one of those values. */
  makesText?: boolean;
  /** It looks at no row and at no figure that depends on a row, so `require_dp` allows it. */
  usesNoData?: boolean;
}

export interface Repeats {
  /** By step name, every change of options that may be tried. */
  settings: ReadonlyMap<string, object[]>;
  /** Calls `refuseStep` if the earlier step may not be varied in this way. */
  checkSetting(step: EarlierStep, setting: object): void;
  /** The step that follows each run. Its result says how good the run was. */
  judge: Job["steps"][number];
  /** The greatest number of runs. */
  times: number;
}

/** A result that later steps ask for by its kind. Make one with `FindingKind.offer`. */
export interface Finding<Result> {
  kind: string;
  /** What is known of the result while the job is planned. */
  terms: unknown;
  /** This is never set. It lets the compiler compare the op's result with the kind. */
  fits?(result: Result): void;
}

/** An earlier step as an op sees it: by what it does, and not by the name of its op. */
export interface EarlierStep extends Omit<StepPlan, "repeats"> {
  name: string;
  /** The columns that it works on, of any party. Without a list, it takes all that it can use. */
  columns: string[] | undefined;
  /** Whether its rules change the working table. */
  apply: boolean;
  /** If it runs earlier steps again, every form that those can take. */
  repetition: { variants: readonly EarlierStep[] } | undefined;
}

/** Where a step stands in its job, and the keys that every step has. */
export interface StepInfo {
  /** The job as it was written, even where the op is given only a part of a mixed one. */
  wholeJob: Job;
  /** The columns that the step names, of any party. */
  columns: string[] | undefined;
  apply: boolean;
  earlier: readonly EarlierStep[];
  /** Whether parties that hold the same customers have their rows in the same order by now. */
  rowsAreAligned: boolean;
}

export class StepRefusal extends Error {
  readonly hint: string | undefined;

  constructor(fault: string, hint: string | undefined) {
    super(fault);
    this.hint = hint;
  }
}

/** Refuses a step while it is planned. `fault` completes a sentence that starts like "step 2 (woe)". */
export function refuseStep(fault: string, hint?: string): never {
  throw new StepRefusal(fault, hint);
}

/** Whether the step changes the features' values, or which rows there are. */
export const changesTable = ({ writes, apply }: EarlierStep): boolean =>
  writes.rows !== undefined || (apply && writes.columns !== undefined);

/** Whether the step may add, drop or retype columns of the working table. */
export const reshapesTable = ({ writes, apply }: EarlierStep): boolean =>
  apply && writes.columns === "reshaped";

/** What the step leaves in the working table about the labels. */
export const labelsInTable = ({ privacy, apply }: EarlierStep): Privacy["labelDerived"] =>
  apply ? privacy.labelDerived : undefined;

/** Whether one of these steps makes the sample. Otherwise it comes from each party's own files. */
export const isMadeBy = (steps: readonly EarlierStep[], sample: string): boolean =>
  steps.some(({ writes }) => writes.sample === sample);
