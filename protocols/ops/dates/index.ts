/** Features of dates. README.md has their definitions. */
import type { Op } from "../../engine/op.ts";
import { readNamed } from "../../engine/read-columns.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { columnsOfKind, kindsDisclosures } from "../../primitives/categories/text-kinds.ts";
import { dropRules } from "../../primitives/features/new-columns.ts";
import { presentFit } from "../../primitives/views/fit.ts";
import { examples } from "./examples.ts";
import { holidayCalendar } from "./holidays.ts";
import { FEATURES, options } from "./options.ts";
import { calendarRules, differenceOrOffsetRule } from "./rules.ts";

export const dates: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples,

  plan(job, { method, since_column }, step) {
    const { columns } = step;
    const fromOffsets = method === "offset";
    if (fromOffsets && columns === undefined)
      refuseStep("needs columns", "List the columns that hold offsets.");
    const otherColumns = since_column === undefined ? [] : [since_column];
    return {
      reads: {
        features: { types: [fromOffsets ? "numeric" : "string"] },
        otherColumns,
        dates: {
          named: [...(fromOffsets ? [] : (columns ?? [])), ...otherColumns],
          sought: columns === undefined,
        },
      },
      writes: { columns: "reshaped" },
      privacy: { disclosures: kindsDisclosures(job, step), makesText: fromOffsets },
    };
  },

  async run(context, chosen) {
    const { method, country, years = [2000, 2040], drop } = chosen;
    const calendar = country === undefined ? undefined : await holidayCalendar(context, country, years);
    const columns =
      method === "offset"
        ? context.data.columns
        : (await columnsOfKind(context, "date")).filter(({ name }) => name !== chosen.since_column);
    const held = [...columns, ...(await readNamed(context.data.table, [chosen.since_column ?? []].flat()))];
    const rules = columns.flatMap((column) =>
      FEATURES[method]
        ? calendarRules(column, chosen, calendar)
        : differenceOrOffsetRule(held, column, chosen),
    );
    return { result: {}, rules: [...rules, ...dropRules(drop ? columns : [])] };
  },
};
