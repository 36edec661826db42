/** Decides what kind each feature is, and makes the rules that turn each kind into numbers. */
import { type Column, type Rule, type TextColumn, quoted } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { frequentTexts } from "../../primitives/categories/frequent-texts.ts";
import { type Tally, tallyOf } from "../../primitives/categories/pooled-categories.ts";
import { type TextKind, textKinds } from "../../primitives/categories/text-kinds.ts";
import { encodeTally } from "../../primitives/features/category-codes.ts";
import { derive, dropRules, namer } from "../../primitives/features/new-columns.ts";
import { statisticRules } from "../../primitives/features/text-statistics.ts";
import { fitNgrams } from "../../primitives/features/vocabulary.ts";
import { type PruneVerdict, judgeColumns } from "../../primitives/selection/pruning.ts";

export type JudgedColumn = PruneVerdict & { kind: "numeric" | TextKind };

/** Finds each column's kind, and whether it is constant, a duplicate or an id, and so to be dropped. */
export async function judgeFeatures(context: Context, columns: readonly Column[]): Promise<JudgedColumn[]> {
  const text = columns.filter((column) => column.type === "string");
  const kinds = new Map(
    (await textKinds(context, text)).map((kind, at): [Column, TextKind] => [text[at], kind]),
  );
  // Dates and prose seldom repeat, like ids, so only categories are tested for being ids.
  const categories = text.filter((column) => kinds.get(column) === "category");
  const idVerdicts = new Map(
    (await judgeColumns(context, categories, ["id-like"])).map((verdict) => [verdict.name, verdict]),
  );
  const verdicts = await judgeColumns(context, columns, ["constant", "duplicate"]);
  return verdicts.map((verdict, at) => ({
    ...((verdict.kept && idVerdicts.get(verdict.name)) || verdict),
    kind: kinds.get(columns[at]) ?? "numeric",
  }));
}

const DATE_PARTS = ["epoch_days", "month", "day_of_month", "day_of_week", "hour"];
const MOST_ONEHOT = 10;

function encodingFor({ rows }: Tally): "ordinal" | "onehot" | "count" {
  if (rows.length <= 2) return "ordinal";
  if (rows.length <= MOST_ONEHOT) return "onehot";
  // Equally large categories would all get the same count.
  return rows.every((count) => count === rows[0]) ? "ordinal" : "count";
}

async function encodeCategories(
  context: Context,
  columns: readonly TextColumn[],
  minCount: number,
): Promise<Pick<Conversion, "rules" | "allRare">> {
  const tallies = await frequentTexts(context, columns.map(tallyOf), () => minCount);
  const uniqueName = namer();
  return {
    rules: tallies.flatMap(
      (tally, at) => encodeTally(context, columns[at], tally, { method: encodingFor(tally) }, uniqueName)[1],
    ),
    allRare: tallies.filter(({ texts }) => texts.length === 0).map(({ name }) => name),
  };
}

export interface Conversion {
  rules: Rule[];
  /** The columns that can have missing values after the rules: the numeric features, and the parts of dates. */
  mayBeMissing: Set<string>;
  /** The columns in which no category has `minCount` rows. */
  allRare: string[];
}

/**
 * Makes rules that drop the columns which are not kept, and turn the others into numbers. `variables` has one entry
 * per column of the step.
 */
export async function convertToNumbers(
  context: Context,
  variables: readonly JudgedColumn[],
  minCount: number,
  maxNgrams: number,
): Promise<Conversion> {
  const keptOfKind = (kind: TextKind): TextColumn[] =>
    context.data.columns
      .filter((_, at) => variables[at].kept && variables[at].kind === kind)
      .filter((column) => column.type === "string");
  const dates = keptOfKind("date");
  const prose = keptOfKind("prose");
  const dateParts = dates.flatMap((column) =>
    DATE_PARTS.map((component) =>
      derive(`${column.name}__${component}`, [column], "date-part", { component }),
    ),
  );
  const vocabulary = { max_words: 2, min_count: minCount, max_features: maxNgrams };
  const ngrams = maxNgrams > 0 ? (await fitNgrams(context, prose, vocabulary)).rules : [];
  const { rules: encoding, allRare } = await encodeCategories(context, keptOfKind("category"), minCount);
  for (const name of allRare)
    context.node.warn(
      `column ${quoted(name)} is dropped, since none of its categories has ${minCount} rows; to keep it, lower min_count`,
    );
  return {
    rules: [
      ...dropRules(variables.filter(({ kept }) => !kept)),
      ...dateParts,
      ...prose.flatMap((column) => statisticRules(column)),
      ...ngrams,
      ...dropRules([...dates, ...prose]),
      ...encoding,
    ],
    mayBeMissing: new Set([
      ...variables.filter(({ kind }) => kind === "numeric").map(({ name }) => name),
      ...dateParts.map(({ column }) => column),
    ]),
    allRare,
  };
}
