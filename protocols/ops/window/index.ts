/** Statistics of the rows just before each one. Nothing leaves any party. */
import { FedprepError, LIMITS, type Rule, UNIT_MS, counted } from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { isPooled } from "../../engine/parts.ts";
import { readNamed } from "../../engine/read-columns.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { asInput, dropRules, heldTogether } from "../../primitives/features/new-columns.ts";
import { presentFit } from "../../primitives/views/fit.ts";
import { options } from "./options.ts";

const { seconds, minutes, hours, days } = UNIT_MS;
const MILLISECONDS_PER_UNIT: Record<string, number> = {
  s: seconds,
  m: minutes,
  h: hours,
  d: days,
  w: 7 * days,
  y: 365 * days,
};

export const window: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples: [
    {
      statistics: ["count", "sum", "mean", "std", "min", "max"],
      columns: ["visits"],
      time: "opened",
      windows: ["30d"],
      by: ["home"],
      own_rows: true,
    },
    {
      statistics: ["median"],
      columns: ["visits"],
      time: "opened",
      windows: ["30d"],
      by: ["home"],
      own_rows: true,
    },
  ],

  plan(job, { time, by = [], own_rows }, { columns }) {
    if (columns === undefined) refuseStep("needs columns", "List the columns to summarise.");
    if (isPooled(job) && !own_rows)
      refuseStep(
        "cannot look at other parties' rows without showing them",
        "Set own_rows: true. That gives the pooled answer if each group under by is at one party.",
      );
    return {
      reads: { features: { types: ["numeric"] }, otherColumns: [time, ...by], dates: { named: [time] } },
      writes: { columns: "reshaped" },
      privacy: { disclosures: [] },
    };
  },

  async run(context, { time, windows, by = [], statistics, drop }) {
    const { columns, table } = context.data;
    if (columns.length > 0 && table.sourceRows.length > LIMITS.windowRows)
      throw new FedprepError("over-limit", `a window takes up to ${counted(LIMITS.windowRows, "row")}`, {
        hint: "Compute the windows in the database instead.",
      });
    if (columns.length > 0 && context.step.earlier.some(({ writes }) => writes.sample))
      context.node.warn(
        "after a split, a window holds only rows from the same side of the split; put this step before the split",
      );
    const held = [...columns, ...(await readNamed(table, [time, ...by]))];
    const rules = columns.flatMap(({ name }) => {
      const from = heldTogether(held, [name, time, ...by])!.map(asInput);
      return windows.flatMap((span) =>
        statistics.map((statistic): Rule => ({
          kind: "window",
          column: `${name}__${statistic}_${span}`,
          from,
          statistic,
          milliseconds: parseInt(span) * MILLISECONDS_PER_UNIT[span.at(-1)!],
        })),
      );
    });
    return { result: {}, rules: [...rules, ...dropRules(drop ? columns : [])] };
  },
};
