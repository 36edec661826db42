/** Prevents spreadsheets from running users' text as formulas, by adding a leading apostrophe. */
import { NUMBER_PATTERN } from "@fedprep/core";
import { sqlText } from "./parquet/database.ts";

// A spreadsheet runs a cell that starts like this, unless it is only a number or a phone number.
const FORMULA = String.raw`^\s*[=@+-]`;
const HARMLESS = String.raw`^\s*(${NUMBER_PATTERN}|[+-][0-9 .,()/-]*)\s*$`;
const [formula, harmless] = [new RegExp(FORMULA), new RegExp(HARMLESS, "i")];

const wouldRun = (text: string): boolean => formula.test(text) && !harmless.test(text);

export function inertText(text: string): string {
  return wouldRun(text) ? `'${text}` : text;
}

/** `inertText` in SQL. */
export function inertSql(cell: string): string {
  const runs = `regexp_matches(${cell}, ${sqlText(FORMULA)}) AND NOT regexp_matches(${cell}, ${sqlText(HARMLESS)}, 'i')`;
  return `CASE WHEN ${runs} THEN '''' || ${cell} ELSE ${cell} END`;
}

/** Undoes `inertText`, so that a written table still joins to its source. */
export function originalText(text: string): string {
  return text.startsWith("'") && wouldRun(text.slice(1)) ? text.slice(1) : text;
}
