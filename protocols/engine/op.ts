import type { Message } from "@fedprep/channel";
import type {
  Column,
  ColumnType,
  Direction,
  Disclosure,
  Feature,
  Job,
  NumericColumn,
  Partition,
  PartySpec,
  Pipeline,
  PipelineStep,
  Rule,
  SpecialBins,
  Spill,
  Table,
} from "@fedprep/core";
import type { Devices } from "@fedprep/device";
import type { z } from "zod";
import type { Safeguards } from "./safeguards.ts";

/** A step as the later ones see it. */
export interface Earlier {
  name: string;
  opName: string;
  columns: string[] | undefined;
  options: unknown;
  /** Whether it changes the features' values, or which rows there are. */
  changesTable: boolean;
  makesSample: string | undefined;
  /** These two are as the op says, if the step is applied. */
  reshapes: boolean;
  usesLabel: "by-bin" | "by-row" | undefined;
  /** If it runs earlier steps again: every form that those can take. */
  repetition: { variants: readonly Earlier[] } | undefined;
}

export type RowOrder = "makes" | "needs" | undefined;

/** Of a step that runs earlier ones again. */
export interface Repeats {
  /** By step, every change of options that it may try. */
  settings: ReadonlyMap<string, object[]>;
  /** The step that follows each run. */
  judge: Job["steps"][number];
  times: number;
}

export interface Trial {
  /** The judging step's result. */
  judged: object;
  /** Makes this run's table, rules and results the job's. */
  adopt(): void;
}

/** Where a step stands in its job. */
export interface Place {
  /** Of the whole job. */
  partition: Partition;
  /** The columns that it names, of any party. */
  columns: string[] | undefined;
  earlier: readonly Earlier[];
}

/** All that an op can see and do. It has no way to send but `reveal` and the devices. */
export interface Context {
  job: Job;
  /** The same, unless this is a part of a step. */
  wholeJob: Job;
  runId: string;
  me: string;
  spec: PartySpec;
  /** In job order. */
  parties: readonly string[];
  peers: readonly string[];
  place: Place;
  table: Table;
  /** Those that the job's steps use, after the same rules as the table. */
  samples: ReadonlyMap<string, Table>;
  /** What the earlier steps have added to the pipeline. */
  fitted: readonly PipelineStep[];
  /** The pipeline of an earlier job, if a step reads one. */
  stored: Pipeline | undefined;
  /**
   * In a job that repeats steps, gives what `work` gave before, if this step and all earlier ones were then
   * the same as far as `key` goes. Every party must pass the same key.
   */
  remember<Value>(key: unknown, work: () => Promise<Value>): Promise<Value>;
  /** Likewise, for what hangs only on a sample's ids, whichever step asks. */
  rememberOfSample<Value>(sample: string, work: () => Promise<Value>): Promise<Value>;
  /** For an op that `repeats`: runs the steps again, with these options by step. */
  tryAgain(changes: Record<string, object>): Promise<Trial>;
  /** What an earlier step gave this party. */
  resultOf(step: string): object;
  /** This party's features that the step works on. */
  features: Feature[];
  /** The same in memory, or none for an op that `readsInTurn`. */
  columns: Column[];
  /** Those of `alsoReads` that this party holds. */
  alsoRead: Column[];
  /** The features that no step uses, and none has dropped. */
  unread: readonly string[];
  devices: Devices;
  /** Under a memory limit. */
  spill: Spill | undefined;
  /** Absent where the party allows whatever the job asks. */
  safeguards: Safeguards | undefined;
  /** The step as it began, among just these parties and with no helper. */
  among(members: readonly string[], partition: Direction): Context;
  /** Sends a value in the clear to a peer. Throws unless the step declared that disclosure to it. */
  reveal<Value>(disclosure: string, to: string, type: Message<Value>, value: Value): Promise<void>;
  receive<Value>(from: string, type: Message<Value>): Promise<Value>;
  /** Settles once every party has come to this point. */
  barrier(point: string): Promise<void>;
  progress(activity: string, fraction?: number): void;
  /** Lets heartbeats through, and throws if the job has ended. Await it in every long loop. */
  pause(): Promise<void>;
  warn(warning: string): void;
  /** Records figures about this party's labels that go to `learner`, and gives its total for the job. */
  countLabelFigures(learner: string, figures: number): number;
}

export interface Outcome<Result> {
  /** What this party gets, as `STEP.json`. */
  result: Result;
  rules?: Rule[];
  /** By column, the bins that its lookup stands for, if the op can give special values bins of their own. */
  specialBins?: ReadonlyMap<string, SpecialBins>;
  /** Whether a value outside a rule's domain becomes missing, and is not refused. */
  lenient?: boolean;
  /** What the working table gets in place of what the rules give. */
  working?: Column[];
  /** The rows of the working table to keep, in their new order. */
  rows?: Uint32Array;
  /** With `rows`: every row's id as the parties compared it, so that later steps see one spelling at all of them. */
  ids?: string[];
  /** The rows of the sample that it makes. */
  heldOut?: Uint32Array;
  /** What else the pipeline keeps. */
  keep?: Pick<PipelineStep, "model" | "scorecard">;
  /** Columns for `scores.csv`. */
  scores?: NumericColumn[];
}

export interface Objection {
  fault: string;
  hint: string;
}

export interface Op<Schema extends z.ZodType = z.ZodType, Result extends object = object> {
  partitions: readonly Partition[];
  /** In a mixed job, whether it runs by itself within each group, or among each set of counterparts. */
  inMixed?: Direction;
  /** The features it can use. */
  columnTypes: readonly ColumnType[];
  /** Whether it fits rules to them, which make them numeric unless it `reshapes`. */
  fitsRules?: boolean;
  /** Those of `columnTypes` that it can use with these options. */
  takes?(options: z.output<Schema>): readonly ColumnType[];
  /** Whether its rules do more than bin or scale in place, so that what the table then holds cannot be foreseen. */
  reshapes?(options: z.output<Schema>): boolean;
  /** Whether the values decide which columns it leaves. */
  shapesByValues?(options: z.output<Schema>): boolean;
  /** The step's columns, where it names none and its options do. */
  columnsFrom?(options: z.output<Schema>): string[] | undefined;
  /** Features that its options name, besides its columns. */
  alsoReads?(options: z.output<Schema>): string[];
  /** The features that it reads as dates. `sought` if it takes any that turn out to hold dates. */
  readsDates?(
    options: z.output<Schema>,
    columns: string[] | undefined,
  ): { named: string[]; sought?: boolean };
  /** For each column that it makes as an exact copy, the name of the original. */
  copies?(options: z.output<Schema>): Map<string, string>;
  /** Whether it only removes, or only spares, the columns that it names. It reads none. */
  selects?: "drop" | "keep";
  /** Whether it turns numbers into text, whose every value a horizontal job may then share. */
  makesText?(options: z.output<Schema>): boolean;
  /** Whether the columns that it gives hold figures about the labels of bins, or of single rows. */
  usesLabel?(options: z.output<Schema>): "by-bin" | "by-row" | undefined;
  /** Whether it reads its `features` itself, so that they need not all be in memory at once. */
  readsInTurn?: boolean;
  /** In a vertical job, whether it puts the parties' rows in one order, or relies on that. */
  rowOrder?: RowOrder | ((options: z.output<Schema>) => RowOrder);
  /** Whether it reads the label as two classes. `mayBeQuantity` is for a label of numbers with no positive class named. */
  binaryLabel?(options: z.output<Schema>, mayBeQuantity?: boolean): boolean;
  /** Whether it uses the bins of earlier steps, which the tables then keep. */
  readsBins?(options: z.output<Schema>): boolean;
  /** Whether it takes the option `dp`. */
  honoursDp?: boolean;
  /** Whether it uses a stored model, and so the features that that names. */
  readsModel?: boolean;
  options: Schema;
  /** The samples that it reads. */
  samples?(options: z.output<Schema>): string[];
  makesSample?(options: z.output<Schema>): string;
  repeats?(options: z.output<Schema>, place: Place): Repeats;
  /** What is wrong with running it in this job, if anything. */
  objection?(job: Job, options: z.output<Schema>, place: Place): Objection | undefined;
  /** The one source of `explain`, of what may be opened, and of `disclosures.json`. */
  disclosures(job: Job, options: z.output<Schema>, place: Place): Disclosure[];
  /** Every party runs this same function. */
  run(context: Context, options: z.output<Schema>): Promise<Outcome<Result>>;
}
