/** Makes any table numeric and complete, with the other ops' parts. README.md has what it does, and who learns what. */
import {
  type Column,
  type Disclosure,
  type Job,
  type Rule,
  STEP_KEYS,
  type TextColumn,
  quoted,
  readFeatures,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import { withRules } from "../../engine/working-table.ts";
import { frequentDisclosure, frequentTexts } from "../../primitives/categories/frequent-texts.ts";
import { type Tally, tallyOf } from "../../primitives/categories/pooled-categories.ts";
import { type TextKind, kindsDisclosure, textKinds } from "../../primitives/categories/text-kinds.ts";
import { encodeTally } from "../../primitives/features/category-codes.ts";
import { fitImputer } from "../../primitives/features/imputer.ts";
import { derive, dropRules, namer } from "../../primitives/features/new-columns.ts";
import { statisticRules } from "../../primitives/features/text-statistics.ts";
import { fitNgrams } from "../../primitives/features/vocabulary.ts";
import { chargeColumnChoice } from "../../primitives/leakage/own-woes.ts";
import { orderDisclosure } from "../../primitives/moments/moments.ts";
import { type PruneVerdict, judgeColumns, pruneDisclosures } from "../../primitives/selection/pruning.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject(
  {
    min_count: z
      .int()
      .min(5)
      .default(30)
      .describe("The rows that a category, word or phrase must have to count."),
    max_ngrams: z.int().min(0).max(1_000).default(50).describe("For each column of prose."),
  },
  STEP_KEYS,
);

export interface AutoResult {
  variables: (Omit<PruneVerdict, "reason"> & {
    reason?: PruneVerdict["reason"] | "rare-categories";
    kind: "numeric" | TextKind;
  })[];
}

const DATE_PARTS = ["epoch_days", "month", "day_of_month", "day_of_week", "hour"];
const MOST_ONEHOT = 10;

function encodingFor({ rows }: Tally): "ordinal" | "onehot" | "count" {
  if (rows.length <= 2) return "ordinal";
  if (rows.length <= MOST_ONEHOT) return "onehot";
  // Equally large categories would all get the same count.
  return rows.every((count) => count === rows[0]) ? "ordinal" : "count";
}

/** `allRare` names the columns in which no category has `minCount` rows. */
async function encodeCategories(
  context: Context,
  columns: readonly TextColumn[],
  minCount: number,
): Promise<{ rules: Rule[]; allRare: string[] }> {
  const [tallies, fresh] = [await frequentTexts(context, columns.map(tallyOf), () => minCount), namer()];
  return {
    rules: tallies.flatMap(
      (tally, at) => encodeTally(context, columns[at], tally, { method: encodingFor(tally) }, fresh)[1],
    ),
    allRare: tallies.filter(({ texts }) => texts.length === 0).map(({ name }) => name),
  };
}

const horizontalDisclosures = (job: Job, minCount: number): Disclosure[] => [
  kindsDisclosure(job),
  ...pruneDisclosures(job, ["constant", "duplicate", "id-like"]),
  frequentDisclosure(job, `the categories, words and phrases that at least ${minCount} rows have`),
  orderDisclosure(job, "median"),
];

export const auto: Op<typeof options, AutoResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{ min_count: 10, max_ngrams: 5 }],

  plan: (job, { min_count }, { columns }) => ({
    reads: {
      features: { types: ["numeric", "string"] },
      dates: { named: [], sought: columns === undefined },
    },
    writes: { columns: "reshaped" },
    privacy: { disclosures: job.partition === "vertical" ? [] : horizontalDisclosures(job, min_count) },
  }),

  async run(context, { min_count, max_ngrams }) {
    const { columns, table } = context.data;
    const text = columns.filter((column) => column.type === "string");
    const kinds = new Map(
      (await textKinds(context, text)).map((kind, at): [Column, TextKind] => [text[at], kind]),
    );
    // Dates and prose seldom repeat either, and are no ids.
    const categories = text.filter((column) => kinds.get(column) === "category");
    const ids = new Map(
      (await judgeColumns(context, categories, ["id-like"])).map((verdict) => [verdict.name, verdict]),
    );
    const variables = (await judgeColumns(context, columns, ["constant", "duplicate"])).map(
      (verdict, at) => ({
        ...((verdict.kept && ids.get(verdict.name)) || verdict),
        kind: kinds.get(columns[at]) ?? ("numeric" as const),
      }),
    );
    const kept = (kind: TextKind): TextColumn[] =>
      text.filter((column) => kinds.get(column) === kind && variables[columns.indexOf(column)].kept);

    const [dates, prose] = [kept("date"), kept("prose")];
    const dateParts = dates.flatMap((column) =>
      DATE_PARTS.map((component) =>
        derive(`${column.name}__${component}`, [column], "date-part", { component }),
      ),
    );
    const vocabulary = { max_words: 2, min_count, max_features: max_ngrams };
    const ngrams = max_ngrams > 0 ? (await fitNgrams(context, prose, vocabulary)).rules : [];
    const { rules: encoding, allRare } = await encodeCategories(context, kept("category"), min_count);
    for (const name of allRare)
      context.node.warn(
        `column ${quoted(name)} is dropped, since none of its categories has ${min_count} rows; to keep it, lower min_count`,
      );
    const making = [
      ...dropRules(variables.filter((verdict) => !verdict.kept)),
      ...dateParts,
      ...prose.flatMap((column) => statisticRules(column)),
      ...ngrams,
      ...dropRules([...dates, ...prose]),
      ...encoding,
    ];
    const after = async (some: Column[], rules: readonly Rule[]): Promise<Column[]> =>
      readFeatures((await withRules(context, { ...table, columns: some }, rules, true)).columns);
    const made = await after(columns, making);
    // Only numbers and the parts of dates can be missing now.
    const mayLack = new Set([
      ...variables.filter(({ kind }) => kind === "numeric").map(({ name }) => name),
      ...dateParts.map(({ column }) => column),
    ]);
    const { rules: filling = [] } = await fitImputer(
      context,
      made.filter(({ name }) => mayLack.has(name)),
      { method: "median", indicator: false },
    );
    const verdicts = await judgeColumns(context, await after(made, filling), ["constant", "duplicate"]);
    const late = new Map(
      verdicts.filter((verdict) => !verdict.kept).map((verdict) => [verdict.name, verdict]),
    );
    const rules = [...making, ...filling, ...dropRules([...late.values()])];
    chargeColumnChoice(context, rules);
    return {
      result: {
        variables: variables.map((variable) => ({
          ...variable,
          ...late.get(variable.name),
          ...(allRare.includes(variable.name) && { reason: "rare-categories" as const }),
        })),
      },
      rules,
    };
  },
};
