/** Statistics of the rows just before each one. Nothing leaves any party. */
import {
  FedprepError,
  LIMITS,
  type Rule,
  STEP_KEYS,
  UNIT_MS,
  columnName,
  counted,
  partyNames,
  strictObject,
  windowStatistic,
} from "@fedprep/core";
import { z } from "zod";
import type { Op } from "../../engine/op.ts";
import {
  NO_DISCLOSURES,
  RESHAPING,
  asInput,
  dropOption,
  dropRules,
  heldTogether,
  someOf,
} from "../../primitives/features/new-columns.ts";

const { seconds, minutes, hours, days } = UNIT_MS;
const SPANS: Record<string, number> = {
  s: seconds,
  m: minutes,
  h: hours,
  d: days,
  w: 7 * days,
  y: 365 * days,
};

const options = strictObject(
  {
    time: columnName.describe("The column of dates."),
    windows: someOf(
      z.string().regex(/^[1-9]\d{0,4}[smhdwy]$/, "expected a span like 30m, 24h, 7d, 4w or 1y"),
      20,
    ).describe("How far to look back, like `30m`, `24h`, `7d`, `4w` or `1y` (365 days)."),
    by: someOf(columnName, 10).optional().describe("Only rows that agree in these columns count."),
    statistics: someOf(windowStatistic).default(["count", "mean"]).describe("Of the values in each window."),
    own_rows: z
      .boolean()
      .default(false)
      .describe("Accepts that a window holds only one party's rows. A job whose rows are split needs it."),
    drop: dropOption,
  },
  STEP_KEYS,
);

export const window: Op<typeof options> = {
  ...RESHAPING,
  columnTypes: ["numeric"],
  alsoReads: ({ time, by = [] }) => [time, ...by],
  readsDates: ({ time }) => ({ named: [time] }),
  options,
  disclosures: NO_DISCLOSURES,

  objection(job, { own_rows }, { columns }) {
    if (columns === undefined) return { fault: "needs columns", hint: "List those to summarise." };
    if (job.partition === "vertical" || partyNames(job).length === 1 || own_rows) return undefined;
    return {
      fault: "cannot look at other parties' rows without showing them",
      hint: "Set own_rows: true. That gives the pooled answer if each group under by is at one party.",
    };
  },

  run(context, { time, windows, by = [], statistics, drop }) {
    if (context.columns.length > 0 && context.table.sourceRows.length > LIMITS.windowRows)
      throw new FedprepError("over-limit", `a window takes up to ${counted(LIMITS.windowRows, "row")}`, {
        hint: "Make it in the database.",
      });
    if (context.columns.length > 0 && context.place.earlier.some(({ makesSample }) => makesSample))
      context.warn("after a split, a window holds only the rows on its own side; put this step before it");
    const rules = context.columns.flatMap(({ name }) => {
      const from = heldTogether(context, [name, time, ...by])!.map(asInput);
      return windows.flatMap((span) =>
        statistics.map((statistic): Rule => ({
          kind: "window",
          column: `${name}__${statistic}_${span}`,
          from,
          statistic,
          milliseconds: parseInt(span) * SPANS[span.at(-1)!],
        })),
      );
    });
    return Promise.resolve({ result: {}, rules: [...rules, ...dropRules(drop ? context.columns : [])] });
  },
};
