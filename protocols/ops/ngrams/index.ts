/** Counts of common words and phrases. README.md has who learns what. */
import { LIMITS, STEP_KEYS, counted, strictObject } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { isPooled } from "../../engine/parts.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { frequentDisclosure } from "../../primitives/categories/frequent-texts.ts";
import { columnsOfKind, kindsDisclosures } from "../../primitives/categories/text-kinds.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import { type NgramResult, fitNgrams } from "../../primitives/features/vocabulary.ts";
import { chargeColumnChoice } from "../../primitives/leakage/own-woes.ts";
import { dropOption } from "../../primitives/options/schemas.ts";
import { presentFit } from "../../primitives/views/fit.ts";

const options = strictObject(
  {
    max_words: z.int().min(1).max(5).default(3).describe("The most words in a phrase."),
    min_count: z
      .int()
      .min(1)
      .default(30)
      .describe(
        "The rows that must have a word or phrase. It must be at least 5 if the rows are split among parties.",
      ),
    max_features: z
      .int()
      .min(1)
      .max(LIMITS.columns)
      .default(100)
      .describe("For each column, keeps this many of the commonest words and phrases."),
    drop: dropOption,
  },
  STEP_KEYS,
);

/**
 * The least `min_count` for a vocabulary that parties share. With a lower one it would hold individual people's
 * names.
 */
const LEAST_SHARED_COUNT = 5;

export const ngrams: Op<typeof options, NgramResult> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{ min_count: 10, max_words: 2, max_features: 20 }],

  plan(job, chosen, step) {
    if (isPooled(job) && chosen.min_count < LEAST_SHARED_COUNT)
      refuseStep(
        "would show every party words that few rows have",
        `Set min_count to ${LEAST_SHARED_COUNT} or more.`,
      );
    const vocabulary = `the words and phrases that at least ${counted(chosen.min_count, "row")} have`;
    const pooled = [...kindsDisclosures(job, step), frequentDisclosure(job, vocabulary)];
    return {
      reads: { features: { types: ["string"] } },
      writes: { columns: "reshaped" },
      privacy: { disclosures: job.partition === "vertical" ? [] : pooled },
    };
  },

  async run(context, chosen) {
    const columns = await columnsOfKind(context, "prose");
    const { result, rules: counting } = await fitNgrams(context, columns, chosen);
    const rules = [...counting, ...dropRules(chosen.drop ? columns : [])];
    chargeColumnChoice(context, rules);
    return { result, rules };
  },
};
