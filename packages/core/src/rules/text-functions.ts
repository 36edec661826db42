/** The row functions that take text, give text, or take a cell of any type. */
import { z } from "zod";
import { wholeNumbersIn, withoutPointZero } from "../table/categories.ts";
import { parseNumber } from "../table/cells.ts";
import { truthOf } from "../table/truths.ts";
import { NO_SETTINGS, type Value, rowFunction } from "./row-function.ts";
import { literal, sqlCase, sqlFlag, sqlList, wholeNumberSql } from "./sql-text.ts";

/** Matches a word. In scripts that put no space between words, each character counts as a word. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\p{N}])+/gu;

export const wordsOf = (text: string): string[] => text.normalize("NFKC").toLowerCase().match(WORD) ?? [];

/** Every run of `size` words, with a space between them. */
export const ngramsOf = (words: readonly string[], size: number): string[] =>
  words.slice(size - 1).map((_, start) => words.slice(start, start + size).join(" "));

const occurrences = (text: string, part: string): number => text.split(part).length - 1;

/** The share of a text's non-space characters that match `kind`. */
const shareOf =
  (kind: RegExp) =>
  (text: string): number =>
    (text.match(kind)?.length ?? 0) / (text.match(/\S/gu)?.length ?? 1);

export const TEXT_STATISTICS = {
  char_count: (text: string): number => [...text].length,
  word_count: (text: string): number => wordsOf(text).length,
  capital_ratio: shareOf(/\p{Lu}/gu),
  lower_ratio: shareOf(/\p{Ll}/gu),
  digit_ratio: shareOf(/\p{Nd}/gu),
  special_ratio: shareOf(/[^\p{L}\p{M}\p{N}\s]/gu),
};

export const textStatistic = z.enum(Object.keys(TEXT_STATISTICS) as (keyof typeof TEXT_STATISTICS)[]);

const ofText = { takes: ["string"], gives: "numeric" } as const;

export const TEXT_FUNCTIONS = {
  copy: rowFunction({
    takes: ["any"],
    gives: "any",
    settings: NO_SETTINGS,
    make: () => (cell: Value) => cell,
    sql: (_, cell) => cell,
  }),
  fill: rowFunction({
    takes: ["any"],
    gives: "any",
    seesMissing: true,
    settings: z.object({ value: z.union([z.number(), z.string()]) }),
    make:
      ({ value }) =>
      (cell: Value | null) =>
        cell ?? value,
    sql: ({ value }, cell) => `COALESCE(${cell}, ${literal(value)})`,
  }),
  "is-missing": rowFunction({
    takes: ["any"],
    gives: "numeric",
    seesMissing: true,
    settings: NO_SETTINGS,
    make: () => (cell: Value | null) => Number(cell === null),
    sql: (_, cell) => sqlFlag(`${cell} IS NULL`),
  }),
  "to-text": rowFunction({ takes: ["numeric"], gives: "string", settings: NO_SETTINGS, make: () => String }),
  "to-number": rowFunction({
    ...ofText,
    domain: "plain numbers, or words for true and false",
    settings: NO_SETTINGS,
    make: () => (text: string) => parseNumber(text) ?? truthOf(text),
  }),
  label: rowFunction({
    takes: ["numeric"],
    gives: "string",
    settings: z.object({ labels: z.array(z.string()) }),
    make:
      ({ labels }) =>
      (index: number) =>
        labels[index] ?? null,
    sql: ({ labels }, index) =>
      sqlCase(
        labels.map((text, at) => [String(at), literal(text)]),
        "NULL",
        index,
      ),
  }),
  rare: rowFunction({
    takes: ["string"],
    gives: "string",
    settings: z.object({ kept: z.array(z.string()), otherwise: z.string() }),
    make({ kept, otherwise }) {
      const [known, numbers] = [new Set(kept), wholeNumbersIn(kept)];
      return (text: string) => (known.has(text) ? text : (numbers.get(withoutPointZero(text)) ?? otherwise));
    },
    sql({ kept, otherwise }, text) {
      const spelt = wholeNumberSql(text, kept);
      return sqlCase(
        [[`${text} IS NULL OR ${spelt} IN ${sqlList([otherwise, ...kept])}`, spelt]],
        literal(otherwise),
      );
    },
  }),
  "text-statistic": rowFunction({
    ...ofText,
    seesMissing: true,
    settings: z.object({ statistic: textStatistic }),
    make:
      ({ statistic }) =>
      (text: string | null) =>
        TEXT_STATISTICS[statistic](text ?? ""),
    // The databases classify letters by different Unicode tables, so only the length can be exported.
    sql: ({ statistic }, text) => (statistic === "char_count" ? `length(COALESCE(${text}, ''))` : undefined),
  }),
  "symbol-count": rowFunction({
    ...ofText,
    seesMissing: true,
    settings: z.object({ symbol: z.string().min(1) }),
    make:
      ({ symbol }) =>
      (text: string | null) =>
        occurrences(text ?? "", symbol),
    sql: ({ symbol }, text) =>
      `COALESCE(length(${text}) - length(replace(${text}, ${literal(symbol)}, '')), 0) / ${[...symbol].length}`,
  }),
  ngram: rowFunction({
    takes: ["words"],
    gives: "numeric",
    seesMissing: true,
    settings: z.object({ words: z.string().min(1) }),
    make({ words }) {
      const wanted = words.split(" ");
      return (all: string[] | null) =>
        all?.filter((_, start) => wanted.every((word, at) => all[start + at] === word)).length ?? 0;
    },
  }),
};
