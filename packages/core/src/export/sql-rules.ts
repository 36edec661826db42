/** The SQL that reads one input column, and the SQL for one rule. */
import { type MissingOptions, missingSpellings, parseNumber } from "../table/cells.ts";
import { momentSql } from "../rules/date-functions.ts";
import { FUNCTIONS, type Input, type MakingRule, type RuleOf, kindAt } from "../rules/rule.ts";
import { DOUBLE, literal, sqlCase, sqlList, wholeNumberSql, withoutPointZeroSql } from "../rules/sql-text.ts";
import { BOOLEAN_NUMBERS, TRUTH_WORDS, truthWords } from "../table/truths.ts";
import { dateSql } from "./sql-dates.ts";

/** A column at one point of the query. */
export interface SqlCell {
  alias: string;
  /** Whether its last digits may differ from fedprep's. */
  inexact: boolean;
}

/**
 * The relative tolerance at a split: far above a database's rounding, and far below the gap between real
 * values.
 */
const TOLERANCE = 1e-12;

/**
 * SQL that reads an input from its trimmed text. So any column type works, and a REAL counts as the decimal
 * that it is displayed as.
 */
export function readSql(text: string, input: Input, options: MissingOptions): string {
  const [{ type, words }, { missing = [] }] = [input, options];
  const absent = [`${text} IN ${sqlList(missingSpellings(options, type))}`, "NULL"] as const;
  if (type === "numeric") {
    const truths = [...BOOLEAN_NUMBERS].map(
      ([word, truth]) => [`lower(${text}) = '${word}'`, String(truth)] as const,
    );
    const parsed = [NaN, ...missing.flatMap((code) => parseNumber(code) ?? [])].reduce(
      (sql, code) => `NULLIF(${sql}, ${literal(code)})`,
      `CAST(${text} AS ${DOUBLE})`,
    );
    return sqlCase([absent, ...truths], parsed);
  }
  if (type === "date") return sqlCase([absent], dateSql(text));
  const plain = withoutPointZeroSql(text);
  const truths = (truthWords(words ?? []) ?? []).map(
    (word, truth) =>
      [
        `lower(${plain}) IN ${sqlList(TRUTH_WORDS[truth])} AND ${text} NOT IN ${sqlList(words!)}`,
        literal(word),
      ] as const,
  );
  if (!input.plain_whole_numbers) return sqlCase([absent, ...truths], text);
  const codes = missing.map((code) => [`${plain} = ${literal(code)}`, "NULL"] as const);
  return sqlCase([absent, ...codes, ...truths], plain);
}

function lookupSql(rule: RuleOf<"lookup">, { alias, inexact }: SqlCell): string {
  const outputs = rule.values.map(literal);
  if (rule.type === "string")
    return sqlCase(
      rule.categories.map((text, bin) => [literal(text), outputs[bin]]),
      literal(rule.else_value),
      wholeNumberSql(alias, rule.categories),
    );
  // A split is some row's value, and that row must stay in its bin however the database rounds.
  // Near 0 the rounding is that of the column's larger values, which may all be tiny.
  const size = Math.min(1, Math.max(0, ...rule.split_points.map(Math.abs)) || 1);
  const edge = (split: number): number =>
    inexact ? split + TOLERANCE * Math.max(size, Math.abs(split)) : split;
  const bins = rule.split_points.map(
    (split, bin) => [`${alias} <= ${literal(edge(split))}`, outputs[bin]] as const,
  );
  return sqlCase([[`${alias} IS NULL`, literal(rule.else_value)], ...bins], outputs.at(-1));
}

const asTimestamp = (text: string): string => `CAST(${text} AS TIMESTAMP)`;

function windowSql(
  { statistic, milliseconds }: RuleOf<"window">,
  [value, time, ...by]: string[],
): string | undefined {
  // PostgreSQL has no moving median.
  if (statistic === "median") return undefined;
  const name = { count: "count", sum: "sum", mean: "avg", std: "stddev_samp", min: "min", max: "max" }[
    statistic
  ];
  const order = `ORDER BY CAST(${momentSql(asTimestamp(time))} AS BIGINT)`;
  const frame = `${by.length > 0 ? `PARTITION BY ${by.join(", ")} ` : ""}${order} RANGE BETWEEN ${milliseconds} PRECEDING AND 1 PRECEDING`;
  return sqlCase([
    [[time, ...by].map((cell) => `${cell} IS NOT NULL`).join(" AND "), `${name}(${value}) OVER (${frame})`],
  ]);
}

/** Returns a rule's SQL expression, or `undefined` if SQL cannot express the rule. */
export function ruleSql(rule: MakingRule, cells: readonly SqlCell[]): string | undefined {
  const aliases = cells.map(({ alias }) => alias);
  if (rule.kind === "lookup") return lookupSql(rule, cells[0]);
  if (rule.kind === "affine") return `(${aliases[0]} - ${literal(rule.centre)}) / ${literal(rule.scale)}`;
  if (rule.kind === "window") return windowSql(rule, aliases);
  const entry = FUNCTIONS[rule.function];
  return entry.sql?.(
    rule.settings,
    ...aliases.map((alias, place) => (kindAt(entry, place) === "date" ? asTimestamp(alias) : alias)),
  );
}

export function isInexact(rule: MakingRule, cells: readonly SqlCell[]): boolean {
  if (rule.kind === "lookup") return false;
  const own = rule.kind === "window" || (rule.kind === "function" && FUNCTIONS[rule.function].inexact);
  return own === true || cells.some(({ inexact }) => inexact);
}
