/** Counts and shares of the characters in free text. README.md has their definitions. */
import { STEP_KEYS, strictObject, textStatistic } from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import { columnsOfKind, kindsDisclosures } from "../../primitives/categories/text-kinds.ts";
import { derive, dropRules, namer } from "../../primitives/features/new-columns.ts";
import { statisticRules } from "../../primitives/features/text-statistics.ts";
import { dropOption, someOf } from "../../primitives/options/schemas.ts";
import { presentFit } from "../../primitives/views/fit.ts";

/** The most characters in a symbol. A longer symbol could be used to look for a person's name. */
const LONGEST_SYMBOL = 3;

const options = strictObject(
  {
    statistics: someOf(textStatistic).default(textStatistic.options).describe("The statistics to make."),
    symbols: someOf(z.string().min(1).max(LONGEST_SYMBOL))
      .optional()
      .describe("Also counts each of these, such as `!`. Each has up to three characters."),
    drop: dropOption,
  },
  STEP_KEYS,
);

export const text: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [{}, { statistics: ["char_count"], symbols: ["!", "ll"], columns: ["note"], drop: true }],

  plan: (job, _, step) => ({
    reads: { features: { types: ["string"] } },
    writes: { columns: "reshaped" },
    privacy: { disclosures: kindsDisclosures(job, step) },
  }),

  async run(context, { statistics, symbols = [], drop }) {
    const columns = await columnsOfKind(context, "prose");
    const uniqueName = namer();
    const rules = columns.flatMap((column) => [
      ...statisticRules(column, statistics),
      ...symbols.map((symbol) =>
        derive(uniqueName(`${column.name}__count_${symbol}`), [column], "symbol-count", { symbol }),
      ),
    ]);
    return { result: {}, rules: [...rules, ...dropRules(drop ? columns : [])] };
  },
};
