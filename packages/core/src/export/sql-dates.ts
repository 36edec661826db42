/** Which columns the SQL reads as dates, and how it converts them to the date format that rules use. */
import { MONTHS, MONTH_NAME } from "../table/dates.ts";
import type { Flow } from "../rules/flow.ts";
import { FUNCTIONS, type Rule, kindAt } from "../rules/rule.ts";
import { literal, sqlCase } from "../rules/sql-text.ts";

/**
 * SQL that normalises the trimmed text of a DATE, a TIMESTAMP, or a date like 19870315, 1987-02 or Feb-1987.
 * Other formats pass unchanged, and the export warns of that.
 */
export function dateSql(text: string): string {
  const matches = (pattern: string): string => `lower(${text}) ~ '^${pattern}$'`;
  const part = (start: number, length: number): string => `substr(${text}, ${start}, ${length})`;
  const month = sqlCase(
    MONTHS.map((name, at) => [literal(name.slice(0, 3)), literal(String(at + 1).padStart(2, "0"))]),
    "NULL",
    `lower(${part(1, 3)})`,
  );
  return sqlCase(
    [
      [matches("[0-9]{8}([.]0+)?"), `${part(1, 4)} || '-' || ${part(5, 2)} || '-' || ${part(7, 2)}`],
      [matches("[0-9]{4}-[0-9]{2}"), `${text} || '-01'`],
      [matches(`(${MONTH_NAME})[.,]?[- /]?[0-9]{4}`), `right(${text}, 4) || '-' || ${month} || '-01'`],
    ],
    // A timestamp at midnight is written as its date alone.
    `regexp_replace(${text}, ' 00:00:00$', '')`,
  );
}

function readAsDates(rule: Rule): string[] {
  if (rule.kind === "window") return [rule.from[1].column];
  if (rule.kind !== "function") return [];
  return rule.from.flatMap(({ column }, place) =>
    kindAt(FUNCTIONS[rule.function], place) === "date" ? column : [],
  );
}

/** The table's columns that were fitted as dates, or that a rule reads as dates although the fit took them as text. */
export function dateInputs({ inputs, rules }: Flow): string[] {
  const read = new Set(rules.flatMap(readAsDates));
  return inputs.flatMap(({ column, type }) => (type === "date" || read.has(column) ? column : []));
}
