/** The interface that every op implements. docs/architecture.md shows how to write one. */
import type {
  Column,
  Direction,
  Job,
  NumericColumn,
  Partition,
  PipelineStep,
  Rule,
  SpecialBins,
} from "@fedprep/core";
import type { z } from "zod";
import type { Context } from "./context.ts";
import type { StepInfo, StepPlan } from "./step-plan.ts";
import type { View } from "./view.ts";

export interface Op<Schema extends z.ZodType = z.ZodType, Result extends object = object> {
  /** The kinds of job that may use the op. */
  partitions: readonly Partition[];
  /**
   * In a mixed job, `vertical` plans and runs the op separately in each group, and `horizontal` separately among
   * each set of counterparts. Without it, the op is given the whole mixed job.
   */
  mixedAs?: Direction;
  /** The options that a step may give, beside `op`, `name`, `columns` and `apply`. */
  options: Schema;
  /** Says what a step will read, write and disclose. It sees no data, and calls `refuseStep` to refuse. */
  plan(job: Job, options: z.output<Schema>, step: StepInfo): StepPlan<Result>;
  /** Every party runs this function, at the same time. */
  run(context: Context, options: z.output<Schema>): Promise<Outcome<Result>>;
  /** Says how the report and the terminal show the result that `party` got. */
  present(result: Result, party: string): View;
  /** Steps that cover the op's methods. The property tests run them, and docs/ops.md lists their disclosures. */
  examples: readonly Example<Schema>[];
}

/** The options as a job writes them. zod's type for an empty schema would forbid the step's other keys too. */
export type WrittenOptions<Schema extends z.ZodType> = {
  [Key in keyof z.input<Schema> as string extends Key ? never : Key]: z.input<Schema>[Key];
};

/** A step on the columns of the synthetic table in test/support/op-examples.ts. */
export type Example<Schema extends z.ZodType> = WrittenOptions<Schema> & {
  columns?: string[];
  /** The steps that must come first. */
  after?: Job["steps"];
  /** Options that only a vertical job of the parties `bank` and `telco` needs. */
  vertical?: Partial<WrittenOptions<Schema>>;
};

/** What a step hands back at one party. The engine carries it into the working table and the pipeline. */
export interface Outcome<Result> {
  /** This party gets it as `STEP.json`. */
  result: Result;
  /** The rules that the step has fitted. They go into the pipeline, and are applied to the table and its samples. */
  rules?: Rule[];
  /** If set, a value outside a rule's domain becomes missing. Otherwise it is refused. */
  lenient?: boolean;
  /** By column, the splits and special values that its lookup rule was made from. */
  specialBins?: ReadonlyMap<string, SpecialBins>;
  /** Columns that the working table gets in place of the ones that the rules would give. */
  working?: Column[];
  /** The rows of the working table that stay, in their new order. */
  rows?: Uint32Array;
  /** By sample, the rows that stay. A sample that is not listed stays whole. */
  sampleRows?: ReadonlyMap<string, Uint32Array>;
  /** Every row's id as the parties compared it, so that later steps see the same spelling at every party. */
  ids?: string[];
  /** The rows of the working table that form the sample which the step makes. */
  heldOut?: Uint32Array;
  /** A model or a scorecard for the pipeline to keep. */
  keep?: Pick<PipelineStep, "model" | "scorecard">;
  /** The columns of `scores.csv`. */
  scores?: NumericColumn[];
}
