import { z } from "zod";
import { FedprepError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { listed, quoted } from "../text.ts";
import { strictObject, validate, within } from "../validate.ts";

/** Parties, steps and samples become file names, so their names are plain. */
export const plainName = z
  .string()
  .regex(/^\p{L}[\p{L}\p{N}_-]{0,59}$/u, "a name is a letter, then up to 59 letters, digits, - or _");

export const userName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}_.@-]{0,99}$/u, "a user's name is up to 100 letters, digits, -, _, . or @");

export const columnName = z
  .string("expected a column's name as text; put it in quotes if it looks like a number")
  .min(1)
  .max(LIMITS.nameLength);

export const columnList = z
  .array(columnName)
  .min(1)
  .max(LIMITS.columns)
  .refine((names) => new Set(names).size === names.length, "a column is named twice");

export const datasetName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,99}$/u, "expected the name of a party's dataset, not a path");

/** zod would drop the key `__proto__` silently. */
export function mapOf<Output, Input>(
  key: z.ZodString,
  value: z.ZodType<Output, Input>,
): z.ZodType<Record<string, Output>, Record<string, Input>> {
  return z.preprocess(
    (map, context) => {
      if (Object.hasOwn(Object(map) as object, "__proto__")) context.addIssue("__proto__ cannot be a key");
      return map;
    },
    z.record(key, value),
  );
}

export const idColumns = z.union(
  [columnName.transform((name) => [name]), columnList],
  "expected a column or a list of columns",
);

export const trustMode = z.enum(["untrusted", "helper"]);

const partySchema = strictObject({
  dataset: datasetName.optional(),
  samples: mapOf(plainName, datasetName).optional(),
  id: idColumns.optional(),
  label: columnName.optional(),
  positive: z.union([z.string(), z.number(), z.boolean()], "expected text or a number").default(1),
  types: mapOf(columnName, z.enum(["numeric", "string"])).default({}),
});

/** The keys that any step takes. The others are its op's options, which the op checks. */
export const STEP_KEYS = ["op", "name", "columns", "apply"];

export const stepSchema = z.looseObject({
  op: z.string().max(60),
  name: plainName.optional(),
  columns: columnList.optional(),
  apply: z.boolean().optional(),
});

const edge = z.number().min(-1e30).max(1e30);

/** What is publicly known of a column: its range, or its categories. */
const boundsSchema = z.union(
  [
    z
      .tuple([edge, edge])
      .refine(([low, high]) => high - low > 1e-30, "expected [low, high] with low below high"),
    z
      .array(z.string().max(LIMITS.categoryBytes))
      .min(1)
      .max(LIMITS.categories)
      .refine((names) => new Set(names).size === names.length, "a category is listed twice"),
  ],
  "expected [low, high], or a list of categories as text",
);

export type Bounds = z.output<typeof boundsSchema>;

export const isRange = (bounds: Bounds): bounds is [number, number] => typeof bounds[0] === "number";

const JOB_VERSIONS = [1, 2] as const;

/** A version selects the defaults of the ops' options. A job from a later release is refused by its number. */
const jobVersion = z.literal(JOB_VERSIONS, {
  error({ input }) {
    const known = `this release reads jobs that say version: ${JOB_VERSIONS.join(" or ")}`;
    const isLater = typeof input === "number" && Number.isInteger(input) && input > Math.max(...JOB_VERSIONS);
    return isLater ? `a job of version ${input} needs a later release of fedprep; ${known}` : known;
  },
});

export const jobSchema = strictObject({
  version: jobVersion,
  name: z.string().min(1).max(200).default("job"),
  partition: z.enum(["vertical", "horizontal", "mixed"]),
  coordinator: trustMode.default("untrusted"),
  parties: mapOf(
    plainName,
    z.preprocess((party) => party ?? {}, partySchema),
  ),
  groups: z.array(z.array(plainName).max(LIMITS.parties)).max(LIMITS.parties).optional(),
  bounds: mapOf(columnName, boundsSchema).optional(),
  steps: z.array(stepSchema).min(1).max(LIMITS.steps),
});

export type PartyInput = z.input<typeof partySchema>;
export type PartySpec = z.output<typeof partySchema>;
export type Job = z.output<typeof jobSchema>;
export type Partition = Job["partition"];

function checkParties(job: Job): void {
  const refuse = (message: string, hint: string): never => {
    throw new FedprepError("bad-job", message, { hint });
  };
  const names = Object.keys(job.parties);
  if (names.length === 0 || names.length > LIMITS.parties) {
    refuse(`the job has ${names.length} parties`, `A job takes 1 to ${LIMITS.parties}.`);
  }
  if (new Set(names.map((name) => name.toLowerCase())).size < names.length) {
    refuse(`among ${listed(names)}, two parties differ only in case`, "Rename one: each gets a folder.");
  }
  for (const [name, { id, label }] of Object.entries(job.parties)) {
    if (label !== undefined && id?.includes(label)) {
      refuse(`party ${name} uses ${quoted(label)} as both id and label`, "Name two different columns.");
    }
  }
  const { partition, groups } = job;
  if ((partition === "mixed") !== (groups !== undefined))
    refuse(
      "a mixed job needs groups, and no other has them",
      "For example: groups: [[bank-a, telco-a], [bank-b, telco-b]]",
    );
  if (
    groups &&
    (groups.flat().sort().join() !== names.toSorted().join() ||
      groups.some(({ length }) => length !== groups[0].length))
  )
    refuse(
      "the groups must hold every party once, and be of one size",
      "Parties at one place in their groups have the same columns.",
    );
  const idWidths = (group: string[]): number =>
    new Set(group.flatMap((name) => job.parties[name].id?.length ?? [])).size;
  if (partition !== "horizontal" && (groups ?? [names]).some((group) => idWidths(group) > 1)) {
    refuse(
      "the parties' ids have different numbers of columns",
      "List the same parts, in one order, under id.",
    );
  }
}

/** Checks the envelope of a job. Ops and their options are checked where the ops are known. */
export function parseJob(input: unknown): Job {
  // In a JSON file, an editor finds the schema by this key.
  const forEditor = typeof input === "object" && input !== null && "$schema" in input;
  const given = forEditor
    ? Object.fromEntries(Object.entries(input).filter(([key]) => key !== "$schema"))
    : input;
  const job = validate(jobSchema, given, "bad-job", "the job is not valid");
  within(["parties"], () => checkParties(job));
  return job;
}

export function partyNames(job: Job): string[] {
  return Object.keys(job.parties);
}

/** The names of the datasets that a job reads at a party: its table, then its samples. */
export function datasetsOf({ dataset, samples = {} }: PartySpec): string[] {
  return [...new Set([...(dataset === undefined ? [] : [dataset]), ...Object.values(samples)])];
}

export function labelHolders(job: Job): string[] {
  return partyNames(job).filter((party) => job.parties[party].label !== undefined);
}
