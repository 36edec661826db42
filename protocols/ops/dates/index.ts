/** Features of dates. README.md has their definitions. */
import {
  BUSINESS_PHASES,
  COMPONENTS,
  type Column,
  type FunctionName,
  type Rule,
  type RuleOf,
  sureDate,
} from "@fedprep/core";
import type { Op } from "../../engine/op.ts";
import { readNamed } from "../../engine/read-columns.ts";
import { refuseStep } from "../../engine/step-plan.ts";
import { columnsOfKind, kindsDisclosures } from "../../primitives/categories/text-kinds.ts";
import { derive, deriveFrom, dropRules, heldTogether } from "../../primitives/features/new-columns.ts";
import { presentFit } from "../../primitives/views/fit.ts";
import { examples } from "./examples.ts";
import { type Calendar, holidayCalendar } from "./holidays.ts";
import { type DateOptions, FEATURES, options } from "./options.ts";
import { SOUTHERN_SEASONS, TIME_BINS } from "./time-bins.ts";

type Make = (column: string, name: FunctionName, settings: object) => Rule;

/** `make` gives a rule that reads the date. */
function featureRules(
  name: string,
  feature: string,
  chosen: DateOptions,
  make: Make,
  calendar?: Calendar,
): Rule[] {
  const { method, angles = [0, 90], hours: [opens, closes] = [9, 17], weekend = [6, 7], hemisphere } = chosen;
  const part = (component: string, column = name): Rule => make(column, "date-part", { component });
  const then = (next: FunctionName, settings: object, column = name): RuleOf<"function"> =>
    deriveFrom(column, column, "numeric", next, settings);
  if (method === "holidays") return [part("epoch_days"), then("holiday", { feature, ...calendar })];
  if (method === "cyclic") {
    const period = COMPONENTS[feature as "month"][2];
    return angles.flatMap((degrees) => [
      part(feature, `${name}__sin${degrees}`),
      then("sine", { period, degrees }, `${name}__sin${degrees}`),
    ]);
  }
  if (method === "business") {
    const rule = make(name, "business", { feature, opens, closes, weekend });
    return feature === "time_of_business_day" ? [rule, then("label", { labels: BUSINESS_PHASES })] : [rule];
  }
  if (method !== "bins") return [part(feature)];
  const [component, split_points, labels] = TIME_BINS[feature];
  return [
    part(component),
    {
      kind: "lookup",
      column: name,
      type: "numeric",
      split_points,
      values: [...labels.keys()],
      else_value: null,
    },
    then("label", { labels: feature === "season" && hemisphere === "southern" ? SOUTHERN_SEASONS : labels }),
  ];
}

function calendarRules(column: Column, chosen: DateOptions, calendar?: Calendar): Rule[] {
  const { method, zone, features = FEATURES[method]![1] } = chosen;
  const local = `${column.name}__local`;
  const make: Make = (name, ...rest) =>
    zone ? deriveFrom(name, local, "string", ...rest) : derive(name, [column], ...rest);
  const rules = features.flatMap((feature) =>
    featureRules(`${column.name}__${feature}`, feature, chosen, make, calendar),
  );
  return zone
    ? [derive(local, [column], "local-time", { zone }), ...rules, ...dropRules([{ name: local }])]
    : rules;
}

function anchoredRule(
  held: readonly Column[],
  column: Column,
  { method, since, since_column, unit = "days" }: DateOptions,
): Rule {
  const from = since_column === undefined ? [column] : heldTogether(held, [column.name, since_column])!;
  const settings = { unit, ...(since && { date: sureDate(since) }) };
  return method === "offset"
    ? derive(`${column.name}__date`, from, "date-offset", settings)
    : derive(
        `${column.name}__${unit}_since_${since_column ?? settings.date}`,
        from,
        "date-difference",
        settings,
      );
}

export const dates: Op<typeof options> = {
  partitions: ["vertical", "horizontal", "mixed"],
  mixedAs: "horizontal",
  options,
  present: presentFit,
  examples,

  plan(job, { method, since_column }, step) {
    const { columns } = step;
    const fromOffsets = method === "offset";
    if (fromOffsets && columns === undefined) refuseStep("needs columns", "List those that hold offsets.");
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
      FEATURES[method] ? calendarRules(column, chosen, calendar) : anchoredRule(held, column, chosen),
    );
    return { result: {}, rules: [...rules, ...dropRules(drop ? columns : [])] };
  },
};
