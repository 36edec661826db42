/** Counts of common words and phrases. README.md has who learns what. */
import {
  type Disclosure,
  FedprepError,
  type Job,
  LIMITS,
  type Rule,
  STEP_KEYS,
  type TextColumn,
  categoryCounts,
  compareCodePoints,
  counted,
  ngramsOf,
  quoted,
  strictObject,
  wordsOf,
} from "@fedprep/core";
import { z } from "zod";
import { type Context, type Op, isPooled, mapPausing } from "../../engine/op.ts";
import { frequentDisclosure, frequentTexts } from "../../primitives/categories/frequent-texts.ts";
import { columnsOfKind, kindsDisclosures } from "../../primitives/categories/text-kinds.ts";
import { RESHAPING, derive, dropOption, dropRules, namer, namesTravel } from "../../primitives/features/new-columns.ts";
import type { Tally } from "../../primitives/categories/pooled-categories.ts";

export const options = strictObject(
  {
    max_words: z.int().min(1).max(5).default(3).describe("The longest phrase."),
    min_count: z
      .int()
      .min(1)
      .default(30)
      .describe("The rows that must have a word or phrase. Where rows are split, at least 5."),
    max_features: z
      .int()
      .min(1)
      .max(LIMITS.columns)
      .default(100)
      .describe("For each column, keeps this many of the commonest."),
    drop: dropOption,
  },
  STEP_KEYS,
);

type Options = z.output<typeof options>;

export interface NgramResult {
  /** The vocabulary, commonest first, with the rows that have each entry and the column that counts it. */
  variables: { name: string; ngrams: string[]; rows: number[]; columns: string[] }[];
}

/** With less, a shared vocabulary would hold single people's names. */
const LEAST_SHARED_COUNT = 5;
const LONGEST = 200;

/** A phrase can be common only if both its shorter parts are, so no other is counted, or ever hashed. */
async function tallyPhrases(
  context: Context,
  column: TextColumn,
  size: number,
  common: ReadonlyMap<string, number>,
): Promise<Tally> {
  const [counts, rows] = [categoryCounts(column), new Map<string, number>()];
  for (const [code, text] of column.categories.entries()) {
    const words = wordsOf(text);
    const parts = size > 1 ? ngramsOf(words, size - 1) : undefined;
    const likely = ngramsOf(words, size).filter(
      (phrase, at) =>
        phrase.length <= LONGEST && (!parts || (common.has(parts[at]) && common.has(parts[at + 1]))),
    );
    for (const phrase of new Set(likely)) rows.set(phrase, (rows.get(phrase) ?? 0) + counts[code]);
    if (rows.size > LIMITS.phrases)
      throw new FedprepError(
        "over-limit",
        `column ${quoted(column.name)} has more than ${counted(LIMITS.phrases, "different phrase")}`,
        { hint: "Lower max_words, or raise min_count." },
      );
    if (code % 0x1000 === 0) await context.pause();
  }
  return { name: column.name, texts: [...rows.keys()], rows: [...rows.values()] };
}

export async function fitNgrams(
  context: Context,
  columns: readonly TextColumn[],
  { max_words, min_count, max_features }: Options,
): Promise<{ result: NgramResult; rules: Rule[] }> {
  const common = columns.map(() => new Map<string, number>());
  for (let size = 1; size <= max_words; size++) {
    const tallies = await mapPausing(context, columns, (column, at) =>
      tallyPhrases(context, column, size, common[at]),
    );
    for (const [at, { texts, rows }] of (await frequentTexts(context, tallies, () => min_count)).entries())
      texts.forEach((phrase, index) => common[at].set(phrase, rows[index]));
  }
  const fresh = namer();
  const variables = columns.map(({ name }, at) => {
    const kept = [...common[at]]
      .sort(([left, few], [right, many]) => many - few || compareCodePoints(left, right))
      .slice(0, max_features);
    const names = kept.map(([phrase], index) =>
      fresh(`${name}__ngram_${namesTravel(context) ? index + 1 : phrase}`),
    );
    return {
      name,
      ngrams: kept.map(([phrase]) => phrase),
      rows: kept.map(([, rows]) => rows),
      columns: names,
    };
  });
  const rules = variables.flatMap((each, at) =>
    each.ngrams.map((words, index) => derive(each.columns[index], [columns[at]], "ngram", { words })),
  );
  return { result: { variables }, rules };
}

export const vocabularyOf = ({ min_count }: Options): string =>
  `the words and phrases that at least ${counted(min_count, "row")} have`;

export const ngrams: Op<typeof options, NgramResult> = {
  ...RESHAPING,
  columnTypes: ["string"],
  options,
  shapesByValues: () => true,

  objection: (job, { min_count }) =>
    isPooled(job) && min_count < LEAST_SHARED_COUNT
      ? {
          fault: "would show every party words that few rows have",
          hint: `Set min_count to ${LEAST_SHARED_COUNT} or more.`,
        }
      : undefined,
  disclosures: (job: Job, chosen, place): Disclosure[] =>
    job.partition === "vertical"
      ? []
      : [...kindsDisclosures(job, place), frequentDisclosure(job, vocabularyOf(chosen))],

  async run(context, chosen) {
    const columns = await columnsOfKind(context, "prose");
    const { result, rules } = await fitNgrams(context, columns, chosen);
    return { result, rules: [...rules, ...dropRules(chosen.drop ? columns : [])] };
  },
};
