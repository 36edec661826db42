/** Makes any table numeric and complete, from the same primitives as the other ops. README.md lists its stages. */
import {
  type Column,
  type Disclosure,
  type Job,
  type Rule,
  STEP_KEYS,
  readFeatures,
  strictObject,
} from "@fedprep/core";
import { z } from "zod";
import type { Context } from "../../engine/context.ts";
import type { Op } from "../../engine/op.ts";
import { withRules } from "../../engine/working-table.ts";
import { frequentDisclosure } from "../../primitives/categories/frequent-texts.ts";
import { kindsDisclosure } from "../../primitives/categories/text-kinds.ts";
import { fitImputer } from "../../primitives/features/imputer.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import { chargeColumnChoice } from "../../primitives/leakage/own-woes.ts";
import { orderDisclosure } from "../../primitives/quantiles/interpolated-quantiles.ts";
import { type PruneVerdict, judgeColumns, pruneDisclosures } from "../../primitives/selection/pruning.ts";
import { presentFit } from "../../primitives/views/fit.ts";
import { type JudgedColumn, convertToNumbers, judgeFeatures } from "./conversion.ts";

const options = strictObject(
  {
    min_count: z
      .int()
      .min(5)
      .default(30)
      .describe("The rows that a category, word or phrase must have to count."),
    max_ngrams: z
      .int()
      .min(0)
      .max(1_000)
      .default(50)
      .describe("The most words and phrases to count in each column of prose."),
  },
  STEP_KEYS,
);

export interface AutoResult {
  variables: (Omit<JudgedColumn, "reason"> & { reason?: PruneVerdict["reason"] | "rare-categories" })[];
}

const horizontalDisclosures = (job: Job, minCount: number): Disclosure[] => [
  kindsDisclosure(job),
  ...pruneDisclosures(job, ["constant", "duplicate", "id-like"]),
  frequentDisclosure(job, `the categories, words and phrases that at least ${minCount} rows have`),
  orderDisclosure(job, "median"),
];

async function applyRules(context: Context, columns: Column[], rules: readonly Rule[]): Promise<Column[]> {
  const table = await withRules(context, { ...context.data.table, columns }, rules, true);
  return readFeatures(table.columns);
}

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
    const { columns } = context.data;
    const variables = await judgeFeatures(context, columns);
    const {
      rules: converting,
      mayBeMissing,
      allRare,
    } = await convertToNumbers(context, variables, min_count, max_ngrams);
    const converted = await applyRules(context, columns, converting);
    const { rules: filling = [] } = await fitImputer(
      context,
      converted.filter(({ name }) => mayBeMissing.has(name)),
      { method: "median", indicator: false },
    );
    const filled = await applyRules(context, converted, filling);
    const verdicts = await judgeColumns(context, filled, ["constant", "duplicate"]);
    const prunedAtEnd = new Map(
      verdicts.filter(({ kept }) => !kept).map((verdict) => [verdict.name, verdict]),
    );
    const rules = [...converting, ...filling, ...dropRules([...prunedAtEnd.values()])];
    chargeColumnChoice(context, rules);
    return {
      result: {
        variables: variables.map((variable) => ({
          ...variable,
          ...prunedAtEnd.get(variable.name),
          ...(allRare.includes(variable.name) && { reason: "rare-categories" as const }),
        })),
      },
      rules,
    };
  },
};
