/** The rules that each method of `dates` makes for one column. */
import {
  BUSINESS_PHASES,
  COMPONENTS,
  type Column,
  type FunctionName,
  type Rule,
  type RuleOf,
  sureDate,
} from "@fedprep/core";
import { derive, deriveFrom, dropRules, heldTogether } from "../../primitives/features/new-columns.ts";
import type { Calendar } from "./holidays.ts";
import { type DateOptions, FEATURES } from "./options.ts";
import { SOUTHERN_SEASONS, TIME_BINS } from "./time-bins.ts";

/** Makes a rule that applies the function `name` to the date, and writes `column`. */
type FromDate = (column: string, name: FunctionName, settings: object) => Rule;

/** The rules that make one feature of a date, in the column `name`. */
function featureRules(
  name: string,
  feature: string,
  chosen: DateOptions,
  fromDate: FromDate,
  calendar?: Calendar,
): Rule[] {
  const { method, angles = [0, 90], hours: [opens, closes] = [9, 17], weekend = [6, 7], hemisphere } = chosen;
  const part = (component: string, column = name): Rule => fromDate(column, "date-part", { component });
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
    const rule = fromDate(name, "business", { feature, opens, closes, weekend });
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

/** The rules for a method that has `features`. With a `zone`, they read a temporary column of local times. */
export function calendarRules(column: Column, chosen: DateOptions, calendar?: Calendar): Rule[] {
  const { method, zone, features = FEATURES[method]![1] } = chosen;
  const local = `${column.name}__local`;
  const fromDate: FromDate = (name, ...rest) =>
    zone ? deriveFrom(name, local, "string", ...rest) : derive(name, [column], ...rest);
  const rules = features.flatMap((feature) =>
    featureRules(`${column.name}__${feature}`, feature, chosen, fromDate, calendar),
  );
  return zone
    ? [derive(local, [column], "local-time", { zone }), ...rules, ...dropRules([{ name: local }])]
    : rules;
}

/** The rule for `difference` or `offset`, which count from `since` or `since_column`. */
export function differenceOrOffsetRule(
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
