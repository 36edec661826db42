/** The types of fitted rules. Each rule makes, replaces or drops one column. */
import { z } from "zod";
import { elseBin } from "../binning/bins.ts";
import { withoutPointZero } from "../table/categories.ts";
import { areDates } from "../table/dates.ts";
import { columnName } from "../job/job.ts";
import { LIMITS } from "../limits.ts";
import type { ColumnType } from "../table/columns.ts";
import { truthWords } from "../table/truths.ts";
import { DATE_FUNCTIONS } from "./date-functions.ts";
import { NUMBER_FUNCTIONS } from "./number-functions.ts";
import type { Kind, RowFunction } from "./row-function.ts";
import { TEXT_FUNCTIONS } from "./text-functions.ts";

export const FUNCTIONS = { ...NUMBER_FUNCTIONS, ...TEXT_FUNCTIONS, ...DATE_FUNCTIONS };
export type FunctionName = keyof typeof FUNCTIONS;

const lookup = {
  kind: z.literal("lookup"),
  column: columnName,
  /** The output value of each bin. */
  values: z.array(z.number()),
  /** The output for missing values and unseen categories. `null` makes them missing. */
  else_value: z.number().nullable(),
};

export const risingNumbers = (numbers: readonly number[]): boolean =>
  numbers.every((number, index) => index === 0 || numbers[index - 1] < number);

const lookupSchema = z
  .discriminatedUnion("type", [
    z.object({
      ...lookup,
      type: z.literal("numeric"),
      split_points: z.array(z.number()).max(LIMITS.bins).refine(risingNumbers, "the splits must rise"),
    }),
    z.object({
      ...lookup,
      type: z.literal("string"),
      categories: z
        .array(z.string())
        .max(LIMITS.categories)
        .refine((names) => new Set(names).size === names.length, "a category is listed twice"),
    }),
  ])
  .refine((rule) => rule.values.length === elseBin(rule), "there must be one value per bin");

/** (value - centre) / scale. */
const affineSchema = z.object({
  kind: z.literal("affine"),
  column: columnName,
  type: z.literal("numeric"),
  centre: z.number(),
  scale: z.number().positive(),
});

/**
 * A column that a rule reads. If it comes from a file, its values are normalised to the spellings of the fit.
 */
const inputSchema = z.object({
  column: columnName,
  type: z.enum(["numeric", "string", "date"]),
  /** For a boolean column, its words for false and true as the fit saw them. */
  words: z.array(z.string()).optional(),
  /** Set for text that was fitted with 1.0 read as 1. Without it, the rule gets the text as it is written. */
  plain_whole_numbers: z.literal(true).optional(),
});

export type Input = z.output<typeof inputSchema>;

export const typeOf = ({ type }: Input): ColumnType => (type === "numeric" ? type : "string");

export const kindAt = ({ takes }: RowFunction, place: number): Kind =>
  takes[Math.min(place, takes.length - 1)];

function fits(entry: RowFunction, from: readonly Input[], settings: Record<string, unknown>): boolean {
  const suits = (input: Input, place: number): boolean =>
    kindAt(entry, place) === "any" || (kindAt(entry, place) === "numeric") === (input.type === "numeric");
  return (
    (entry.takesMore === true || from.length === entry.takes.length) &&
    from.every(suits) &&
    entry.settings.safeParse(settings).success
  );
}

const functionSchema = z
  .object({
    kind: z.literal("function"),
    column: columnName,
    from: z.array(inputSchema).min(1).max(100),
    function: z.enum(Object.keys(FUNCTIONS) as FunctionName[]),
    settings: z.record(z.string(), z.unknown()),
  })
  .refine(
    (rule) => fits(FUNCTIONS[rule.function], rule.from, rule.settings),
    "the inputs or settings do not fit the function",
  );

export const windowStatistic = z.enum(["count", "sum", "mean", "std", "median", "min", "max"]);

/** A rule that computes a statistic over the rows in a time window before each row. */
const windowSchema = z
  .object({
    kind: z.literal("window"),
    column: columnName,
    /** The values, their times, and the columns that group them. */
    from: z.array(inputSchema).min(2).max(100),
    statistic: windowStatistic,
    milliseconds: z.int().min(1),
  })
  .refine(
    ({ from: [values, times] }) => values?.type === "numeric" && times?.type !== "numeric",
    "expected numbers, then dates",
  );

const dropSchema = z.object({ kind: z.literal("drop"), column: columnName });

export const ruleSchema = z.discriminatedUnion("kind", [
  lookupSchema,
  affineSchema,
  functionSchema,
  windowSchema,
  dropSchema,
]);

export type Rule = z.output<typeof ruleSchema>;
export type RuleOf<Name extends Rule["kind"]> = Extract<Rule, { kind: Name }>;
/** A lookup or a scaling: a rule that replaces one column by numbers. */
export type PlainRule = RuleOf<"lookup" | "affine">;
export type MakingRule = Exclude<Rule, { kind: "drop" }>;

export const isPlain = (rule: Rule): rule is PlainRule => rule.kind === "lookup" || rule.kind === "affine";

const spellings = new WeakMap<readonly string[], Omit<Input, "column">>();

/**
 * Describes a column as a rule's input. `like` is the column or a rule that replaces it, and gives the type
 * and any categories.
 */
export function inputOf(column: string, like: { type: ColumnType; categories?: readonly string[] }): Input {
  const { type, categories } = like;
  if (categories === undefined) return { column, type };
  if (!spellings.has(categories)) {
    const words = truthWords(categories) && [...categories];
    const hasNoPointZero = categories.every((text) => withoutPointZero(text) === text);
    const text = {
      type,
      ...(words && { words }),
      ...(hasNoPointZero && { plain_whole_numbers: hasNoPointZero }),
    };
    spellings.set(categories, areDates(categories) ? { type: "date" } : text);
  }
  return { column, ...spellings.get(categories)! };
}

export const inputsOf = (rule: MakingRule): Input[] =>
  isPlain(rule) ? [inputOf(rule.column, rule)] : rule.from;

export function outputType(rule: MakingRule): ColumnType {
  const gives = rule.kind === "function" ? FUNCTIONS[rule.function].gives : "numeric";
  return gives === "any" ? typeOf(inputsOf(rule)[0]) : gives;
}
