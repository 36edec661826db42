import { z } from "zod";
import { type MissingOptions, withoutPadding } from "../table/cells.ts";
import { FedprepError } from "../errors.ts";
import { columnName, plainName } from "../job/job.ts";
import { type Flow, flowOf } from "./flow.ts";
import { FUNCTIONS, type Input, type Rule, ruleSchema } from "./rule.ts";
import { validate } from "../validate.ts";

const PIPELINE_FORMAT = "fedprep-pipeline";
/**
 * Version 1 holds only lookups. Version 2 adds the other kinds of rule, models, scorecards and `missing`.
 * Version 3 adds `not_missing`, and the functions whose `sinceFormat` is 3.
 */
const PIPELINE_VERSION = 3;

const modelSchema = z.object({
  /** Identifies the job that fitted the model. */
  id: z.string().max(100),
  family: z.enum(["logistic", "linear"]),
  /** The parties whose partial scores add up to the score. */
  parties: z.array(plainName).min(1),
  weights: z.array(z.object({ column: columnName, weight: z.number() })),
  /** Only one party holds the intercept. It is `null` at the others. */
  intercept: z.number().nullable(),
  /** The parties whose partial scores vary between rows. */
  contributors: z.array(plainName).optional(),
  /** How much this party's part of the model reveals about the labels that it was fitted to. */
  exposure: z
    .object({ figures: z.int().min(0), rows: z.int().min(0), least_class_rows: z.int().min(0) })
    .optional(),
});

const scorecardSchema = z.object({
  factor: z.number(),
  offset: z.number(),
  min_score: z.number(),
  max_score: z.number(),
  positive_is: z.enum(["bad", "good"]),
});

const stepSchema = z.object({
  name: z.string(),
  op: z.string(),
  /** False where the job said `apply: false`: the rules are kept, and change nothing. */
  apply: z.boolean(),
  rules: z.array(ruleSchema),
  model: modelSchema.optional(),
  scorecard: scorecardSchema.optional(),
});

const headerSchema = z.object({ format: z.literal(PIPELINE_FORMAT), version: z.int().min(1) });
export const pipelineSchema = headerSchema.extend({
  job: z.string(),
  party: z.string(),
  /** The read options `missing` and `not_missing` that were in force when the rules were fitted. */
  missing: z.array(z.string().max(200)).optional(),
  not_missing: z.array(z.string().max(200)).optional(),
  steps: z.array(stepSchema),
});

export type Model = z.output<typeof modelSchema>;
export type Scorecard = z.output<typeof scorecardSchema>;

export type PipelineStep = z.output<typeof stepSchema>;
/** A party's fitted rules: the contents of `pipeline.json`. */
export type Pipeline = z.output<typeof pipelineSchema>;

function formatOfRule(rule: Rule): number {
  if (rule.kind === "lookup") return 1;
  return rule.kind === "function" ? (FUNCTIONS[rule.function].sinceFormat ?? 2) : 2;
}

/** Creates a pipeline, in the oldest format version that can hold its steps. */
export function createPipeline(
  job: string,
  party: string,
  steps: PipelineStep[],
  { missing, not_missing }: MissingOptions = {},
): Pipeline {
  const needed = new Set([
    not_missing ? 3 : missing ? 2 : 1,
    ...steps.flatMap(({ rules, model }) => [model ? 2 : 1, ...rules.map(formatOfRule)]),
  ]);
  return {
    format: PIPELINE_FORMAT,
    version: Math.max(...needed),
    job,
    party,
    ...(missing && { missing }),
    ...(not_missing && { not_missing }),
    steps,
  };
}

/**
 * Strips NUL padding from stored categories. Cells are read without it, so they would not match otherwise.
 */
function unpadded(categories: readonly string[]): string[] {
  const taken = new Set(categories);
  return categories.map((category) => {
    const text = category.includes("\0") ? withoutPadding(category) : category;
    if (taken.has(text)) return category;
    taken.add(text);
    return text;
  });
}

function unpadCategories(rule: Rule): void {
  if (rule.kind === "lookup" && rule.type === "string") rule.categories = unpadded(rule.categories);
  if (rule.kind === "function" && rule.function === "rare")
    rule.settings = { ...rule.settings, kept: unpadded(rule.settings.kept as string[]) };
}

export function parsePipeline(input: unknown, subject = "the pipeline"): Pipeline {
  const header = headerSchema.safeParse(input);
  if (!header.success) {
    throw new FedprepError("bad-pipeline", `${subject} is not a fedprep pipeline`, {
      hint: "Use the pipeline.json in a party's results.",
    });
  }
  if (header.data.version > PIPELINE_VERSION) {
    throw new FedprepError("bad-pipeline", `${subject} has format version ${header.data.version}`, {
      hint: `This release reads up to version ${PIPELINE_VERSION}. Upgrade fedprep.`,
    });
  }
  const pipeline = validate(pipelineSchema, input, "bad-pipeline", `${subject} is damaged`);
  for (const { rules } of pipeline.steps) rules.forEach(unpadCategories);
  try {
    flowOf(pipeline.steps);
  } catch (error) {
    throw new FedprepError("bad-pipeline", `${subject} is damaged: ${(error as Error).message}`);
  }
  return pipeline;
}

export interface StoredModel {
  step: string;
  model: Model;
  /** How the model's columns are computed from a file's columns. */
  flow: Flow;
  scorecard: Scorecard | undefined;
}

/** A pipeline's last model. */
export function storedModel({ steps }: Pipeline): StoredModel {
  const at = steps.findLastIndex(({ model }) => model);
  if (at < 0)
    throw new FedprepError("bad-pipeline", "the pipeline holds no model", {
      hint: "Use the pipeline of a job with a regress step.",
    });
  const { scorecard } = steps.slice(at).findLast((step) => step.scorecard) ?? {};
  const model = steps[at].model!;
  const flow = flowOf(
    steps.slice(0, at),
    model.weights.map(({ column }) => column),
  );
  return { step: steps[at].name, model, flow, scorecard };
}

/** The columns of a file that the last model needs. */
export function modelInputs(pipeline: Pipeline): Input[] {
  const { model, flow } = storedModel(pipeline);
  const touched = new Set([...flow.inputs, ...flow.outputs].map(({ column }) => column));
  return [
    ...flow.inputs,
    ...model.weights.flatMap(({ column }): Input[] =>
      touched.has(column) ? [] : [{ column, type: "numeric" }],
    ),
  ];
}
