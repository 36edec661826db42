/** Finds the words and phrases that enough rows have, and makes a rule that counts each. */
import {
  FedprepError,
  LIMITS,
  type Rule,
  type TextColumn,
  categoryCounts,
  compareCodePoints,
  counted,
  ngramsOf,
  quoted,
  wordsOf,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { frequentTexts } from "../categories/frequent-texts.ts";
import type { Tally } from "../categories/pooled-categories.ts";
import { derive, namer, peersLearnNames } from "./new-columns.ts";

export interface VocabularyLimits {
  max_words: number;
  min_count: number;
  max_features: number;
}

export interface NgramResult {
  /** The vocabulary, commonest first, with the rows that have each entry and the column that counts it. */
  variables: { name: string; ngrams: string[]; rows: number[]; columns: string[] }[];
}

const MOST_PHRASE_CHARACTERS = 200;

/**
 * Counts the rows that have each phrase of `size` words. A phrase can be common only if it is also common without its
 * first word, and without its last. No other phrase is counted or hashed.
 */
async function tallyPhrases(
  context: Context,
  column: TextColumn,
  size: number,
  common: ReadonlyMap<string, number>,
): Promise<Tally> {
  const counts = categoryCounts(column);
  const rows = new Map<string, number>();
  for (const [code, text] of column.categories.entries()) {
    const words = wordsOf(text);
    const parts = size > 1 ? ngramsOf(words, size - 1) : undefined;
    const candidates = ngramsOf(words, size).filter(
      (phrase, at) =>
        phrase.length <= MOST_PHRASE_CHARACTERS &&
        (!parts || (common.has(parts[at]) && common.has(parts[at + 1]))),
    );
    for (const phrase of new Set(candidates)) rows.set(phrase, (rows.get(phrase) ?? 0) + counts[code]);
    if (rows.size > LIMITS.phrases)
      throw new FedprepError(
        "over-limit",
        `column ${quoted(column.name)} has more than ${counted(LIMITS.phrases, "different phrase")}`,
        { hint: "Lower max_words, or raise min_count." },
      );
    if (code % 0x1000 === 0) await context.node.pause();
  }
  return { name: column.name, texts: [...rows.keys()], rows: [...rows.values()] };
}

export async function fitNgrams(
  context: Context,
  columns: readonly TextColumn[],
  { max_words, min_count, max_features }: VocabularyLimits,
): Promise<{ result: NgramResult; rules: Rule[] }> {
  const common = columns.map(() => new Map<string, number>());
  for (let size = 1; size <= max_words; size++) {
    const tallies = await mapPausing(context, columns, (column, at) =>
      tallyPhrases(context, column, size, common[at]),
    );
    for (const [at, { texts, rows }] of (await frequentTexts(context, tallies, () => min_count)).entries())
      texts.forEach((phrase, index) => common[at].set(phrase, rows[index]));
  }
  const uniqueName = namer();
  const variables = columns.map(({ name }, at) => {
    const kept = [...common[at]]
      .sort(([left, leftRows], [right, rightRows]) => rightRows - leftRows || compareCodePoints(left, right))
      .slice(0, max_features);
    const names = kept.map(([phrase], index) =>
      uniqueName(`${name}__ngram_${peersLearnNames(context) ? index + 1 : phrase}`),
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
