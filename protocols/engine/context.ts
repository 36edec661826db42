/** Everything that an op can see and do while it runs. It can send only through `channel` and `devices`. */
import type { Message } from "@fedprep/channel";
import type {
  Column,
  Direction,
  Feature,
  Job,
  PartySpec,
  Pipeline,
  PipelineStep,
  Spill,
  Table,
} from "@fedprep/core";
import type { Devices } from "@fedprep/device";
import type { Safeguards } from "./safeguards.ts";
import type { StepInfo } from "./step-plan.ts";

export interface Context extends Connection {
  step: StepInfo;
  data: Data;
  history: History;
  /** The limits of this party's policy. It is absent where the party allows whatever the job asks. */
  safeguards: Safeguards | undefined;
  node: PartyNode;
}

/** The parts of a context that depend on which parties take part. */
export interface Connection {
  /** The job, narrowed to the parties that take part. */
  job: Job;
  parties: Parties;
  /** Secure computation. Each method that opens a value takes the id of a declared disclosure. */
  devices: Devices;
  channel: Channel;
}

export interface Parties {
  me: string;
  /** What the job says about this party: its id, label and column types. */
  spec: PartySpec;
  /** The parties that take part, in job order. */
  all: readonly string[];
  /** The parties that take part, without this one. */
  peers: readonly string[];
  /** Connects only these parties, with no helper. Ops call it through `among` or `ownPart`. */
  connect(members: readonly string[], partition: Direction): Connection;
}

/** Messages to and from peers. The recipient can read them. */
export interface Channel {
  /** Sends a value to a peer. It throws unless the step declared that disclosure to that peer. */
  reveal<Value>(disclosure: string, to: string, type: Message<Value>, value: Value): Promise<void>;
  receive<Value>(from: string, type: Message<Value>): Promise<Value>;
  /** Resolves once every party has come to this point. */
  barrier(point: string): Promise<void>;
  /** Records that `learner` gets this many figures about this party's labels, and gives its total for the job. */
  countLabelFigures(learner: string, figures: number): number;
}

/**
 * `shared`: the rows must be in one order at those parties, which `onSample` checks. `aligned-when-read`: every step that
 * reads the sample aligns it by id first. `own`: some step takes the rows as they are, or no step reads them.
 */
export type SampleOrder = "shared" | "aligned-when-read" | "own";

/** This party's own rows, as the earlier steps have left them. */
export interface Data {
  table: Table;
  /** The features of the table that the step works on. They may still be on disk. */
  features: Feature[];
  /** Those features in memory. The list is empty if the step reads them `oneAtATime`. */
  columns: Column[];
  /** The samples that steps use, after the same rules as the table. If a step filters rows, all the others too. */
  samples: ReadonlyMap<string, Table>;
  /** How a sample's rows are matched with those of the parties that hold the same customers. */
  orderOf(sample: string): SampleOrder;
  /** The names of the file's features that no step uses and none has dropped. */
  unread: readonly string[];
}

/** One more run of the steps that a later step repeats. */
export interface Trial {
  /** The result of the step that judges the run. */
  judged: object;
  /** Makes this run's table, rules and results those of the job. */
  adopt(): void;
}

/** What earlier steps, and an earlier job, have left. */
export interface History {
  /** What the earlier steps have added to the pipeline. */
  fitted: readonly PipelineStep[];
  /** The pipeline of an earlier job, if a step reads a stored model. */
  stored: Pipeline | undefined;
  /** The result that an earlier step gave this party. Ops call it through `FindingKind.read`. */
  resultOf(step: string): object;
  /**
   * Caches a value across repeated runs of this step. It is reused only if `key` and the options of all earlier
   * steps are unchanged. Every party must pass the same key.
   */
  remember<Value>(key: unknown, work: () => Promise<Value>): Promise<Value>;
  /** Runs the steps again with these options, by step name. It is only for a step whose plan `repeats` them. */
  tryAgain(changes: Record<string, object>): Promise<Trial>;
  /** Puts a sample's rows in order as the job did the table's. Ops call it through `onSample`. */
  alignSample(onSample: Context): Promise<Table>;
}

/** The services of the node that runs the step. */
export interface PartyNode {
  runId: string;
  /** Keeps columns on disk. It is present only under a memory limit. */
  spill: Spill | undefined;
  progress(activity: string, fraction?: number): void;
  /** Warns this party's own users. The text does not leave the party. */
  warn(warning: string): void;
  /** Lets heartbeats through, and throws if the job has ended. Await it in every long loop. */
  pause(): Promise<void>;
}
