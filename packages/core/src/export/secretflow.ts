/**
 * Converts pipelines to and from SecretFlow's binning rules, which its substitution component applies. Its
 * older releases call a bin's value `woes` and `else_woe`, and its newer ones `filling_values` and
 * `else_filling_value`.
 */
import { z } from "zod";
import { wholeNumbersIn } from "../table/categories.ts";
import { MISSING_SPELLINGS, withoutPadding } from "../table/cells.ts";
import { areDates } from "../table/dates.ts";
import { FedprepError } from "../errors.ts";
import { columnName } from "../job/job.ts";
import { LIMITS } from "../limits.ts";
import { type Pipeline, createPipeline } from "../rules/pipeline.ts";
import { type Chain, foldChain, ruleChains } from "../rules/chains.ts";
import { type Rule, ruleSchema } from "../rules/rule.ts";
import { listed, quoted } from "../text.ts";
import { validate } from "../validate.ts";
import { type Exported, cannotExport, modelWarnings } from "./exported.ts";

const TARGET = "SecretFlow's WOE rules";

/** The largest 32-bit float, which is a valid split in a column of either width. */
const ABOVE_ALL = 3.4028234663852886e38;

const variableSchema = z.object({
  name: columnName,
  type: z.enum(["numeric", "string"]),
  categories: z.array(z.union([z.string(), z.int().transform(String)], "expected text")).nullish(),
  split_points: z.array(z.number()).nullish(),
  woes: z.array(z.number()),
  else_woe: z.number(),
});

const importedSchema = variableSchema
  .extend({ filling_values: z.array(z.number()), else_filling_value: z.number() })
  .partial({ woes: true, else_woe: true, filling_values: true, else_filling_value: true });

type Imported = z.output<typeof importedSchema>;

const rulesSchema = z.object({
  variables: z
    .array(importedSchema)
    .min(1)
    .max(LIMITS.columns)
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, "a variable is listed twice"),
});

/** A `woe` step's result, with the figures that a pipeline does not keep. */
const resultSchema = z.object({
  variables: z.array(
    variableSchema.extend({
      total_counts: z.array(z.number()).optional(),
      else_counts: z.number().optional(),
      ivs: z.array(z.number()).optional(),
      else_iv: z.number().optional(),
    }),
  ),
});

type Variable = z.output<typeof resultSchema>["variables"][number];

const ruleKey = ({ name, split_points, categories, woes, else_woe }: Variable): string =>
  JSON.stringify([name, split_points ?? [], categories ?? [], woes, else_woe]);

function variableOf(name: string, { after, rules }: Chain): Variable {
  if (after !== undefined) throw cannotExport([name], TARGET, `step ${quoted(after)} does more than bin it`);
  const { scalings, lookup } = foldChain(rules);
  if (lookup === undefined || scalings.length > 0) throw cannotExport([name], TARGET, "it scales the values");
  const { type, values, else_value } = lookup;
  if (else_value === null) throw cannotExport([name], TARGET, "it leaves missing values missing");
  if (![...values, else_value].every(Number.isFinite))
    throw cannotExport([name], TARGET, "it gives infinity");
  const bins = type === "string" ? { categories: lookup.categories } : { split_points: lookup.split_points };
  return { name, type, ...bins, woes: values, else_woe: else_value };
}

/** SecretFlow's substitution skips a variable that has no split or no category. */
const hasNoBins = ({ type, split_points, categories }: Imported): boolean =>
  !(type === "string" ? categories : split_points)?.length;

/** A numeric variable of one bin gets a second, empty one with the same value, so that SecretFlow does not skip it. */
function withSplit(variable: Variable): Variable {
  if (variable.type !== "numeric" || !hasNoBins(variable)) return variable;
  const { woes, total_counts, ivs } = variable;
  return {
    ...variable,
    split_points: [ABOVE_ALL],
    woes: [woes[0], woes[0]],
    total_counts: total_counts && [...total_counts, 0],
    ivs: ivs && [...ivs, 0],
  };
}

function variableWarnings(variables: readonly Variable[]): string[] {
  const about = (test: (variable: Variable) => boolean, say: (names: string) => string): string[] => {
    const names = variables.filter(test).map(({ name }) => quoted(name));
    return names.length === 0 ? [] : [say(listed(names))];
  };
  return [
    ...about(
      ({ total_counts }) => !total_counts,
      (names) => `counts and IVs are left out for ${names}: no woe result beside the pipeline has them`,
    ),
    ...about(
      ({ categories }) => areDates(categories ?? []),
      (names) => `SecretFlow compares categories as text, so write the dates in ${names} like 2024-01-31`,
    ),
    ...about(
      ({ categories }) => wholeNumbersIn(categories ?? []).size > 0,
      (names) =>
        `SecretFlow compares categories as text, so load the codes in ${names} as text, spelt as in the rules`,
    ),
    ...about(
      ({ categories }) => MISSING_SPELLINGS.some((text) => categories?.includes(text)),
      (names) => `${names} has a category like NA, so load the data without reading that as missing`,
    ),
    ...about(
      hasNoBins,
      (names) =>
        `the fit saw no category in ${names}, which SecretFlow may leave unchanged; fill in the else value there`,
    ),
  ];
}

/**
 * Exports a pipeline as SecretFlow's rules. A variable gets counts and IVs if one of `results` has the
 * identical rule.
 */
export function toSecretFlow(pipeline: Pipeline, results: readonly unknown[]): Exported {
  const warnings = modelWarnings(pipeline);
  if (pipeline.missing?.length)
    warnings.push(
      `${TARGET} cannot say that values are missing, so blank these first: ${listed(pipeline.missing.map(quoted))}`,
    );
  const reported = results.flatMap((result) => resultSchema.safeParse(result).data?.variables ?? []);
  const counted = new Map(reported.map((variable) => [ruleKey(variable), variable]));
  const variables = [...ruleChains(pipeline.steps)]
    .map(([name, chain]) => variableOf(name, chain))
    .map((variable) => withSplit(counted.get(ruleKey(variable)) ?? variable));
  const underBothNames = variables.map((variable) => ({
    ...variable,
    filling_values: variable.woes,
    else_filling_value: variable.else_woe,
  }));
  return {
    text: JSON.stringify({ variables: underBothNames }, null, 2),
    warnings: [...warnings, ...variableWarnings(variables)],
  };
}

function refuse(message: string, hint: string): never {
  throw new FedprepError("bad-pipeline", message, { hint });
}

/** The bins' values and the else value, under either pair of names. */
function valuesOf(variable: Imported, where: string): { values: number[]; else_value: number } {
  const {
    woes,
    else_woe,
    filling_values: values = woes,
    else_filling_value: else_value = else_woe,
  } = variable;
  if (values === undefined || else_value === undefined)
    refuse(
      `${where} needs filling_values and else_filling_value, or woes and else_woe`,
      "Use one party's rules from VertWoeBinning or VertBinning.",
    );
  if (JSON.stringify([woes ?? values, else_woe ?? else_value]) !== JSON.stringify([values, else_value]))
    refuse(
      `${where} has filling_values and else_filling_value that differ from its woes and else_woe`,
      "Remove the pair that is out of date.",
    );
  return { values, else_value };
}

function ruleOf(variable: Imported, where: string): Rule {
  const { name, type, split_points, categories } = variable;
  const unmatched =
    type === "string" ? categories?.find((text) => text === "" || withoutPadding(text) !== text) : undefined;
  if (unmatched !== undefined)
    refuse(
      `${where} has the category ${quoted(unmatched)}, which no cell can match`,
      "fedprep trims cells, and reads blanks as missing. Rename it, in the rules and the data.",
    );
  const rule = { kind: "lookup", column: name, type, split_points, categories, ...valuesOf(variable, where) };
  return validate(ruleSchema, rule, "bad-pipeline", where);
}

/** Gives a pipeline that does to a table what SecretFlow's substitution does with these rules. */
export function fromSecretFlow(input: unknown, subject: string, warn?: (warning: string) => void): Pipeline {
  const { variables } = validate(rulesSchema, input, "bad-pipeline", `${subject} does not hold ${TARGET}`);
  const rules = variables.flatMap((variable) => {
    const where = `${subject}: variable ${quoted(variable.name)}`;
    const rule = ruleOf(variable, where);
    // The releases that write filling_values leave such a column unchanged, so their models saw its raw
    // values.
    if (variable.woes !== undefined || variable.type !== "numeric" || !hasNoBins(variable)) return [rule];
    warn?.(`${where} has no split point, so its column is left unchanged, as SecretFlow leaves it`);
    return [];
  });
  const categories = new Set(variables.flatMap((variable) => variable.categories ?? []));
  const values = MISSING_SPELLINGS.filter((text) => categories.has(text));
  return createPipeline("imported", "imported", [{ name: "woe", op: "woe", apply: true, rules }], {
    not_missing: values.length > 0 ? values : undefined,
  });
}
