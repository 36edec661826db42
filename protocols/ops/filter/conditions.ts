/** Tests a party's own rows against the conditions on the columns that it holds. */
import {
  BOOLEAN_NUMBERS,
  type Column,
  type Feature,
  FedprepError,
  MISSING_CODE,
  type NumericColumn,
  type Table,
  type TextColumn,
  areDates,
  categorySpeller,
  folded,
  isEmpty,
  listed,
  momentOf,
  parseNumber,
  quoted,
  readFeature,
  rowRange,
  sureDate,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { type Conditions, type Where, hasBounds, hasDateBounds } from "./options.ts";

function refuse({ name }: Column, fault: string, hint: string): never {
  throw new FedprepError("bad-column", `column ${quoted(name)} ${fault}`, { hint });
}

/** A date is compared as its time in milliseconds. */
const asNumber = (bound: number | string): number =>
  typeof bound === "number" ? bound : momentOf(sureDate(bound)!);

function rangeTest({ at_least, at_most, above, below }: Conditions): (value: number) => boolean {
  const [least, most] = [asNumber(at_least ?? -Infinity), asNumber(at_most ?? Infinity)];
  const [over, under] = [above, below].map((bound) => (bound === undefined ? undefined : asNumber(bound)));
  return (value) =>
    value >= least &&
    value <= most &&
    (over === undefined || value > over) &&
    (under === undefined || value < under);
}

/** A missing value is in no range and in no list, so it meets only `not_in` and `missing: true`. */
const keepsMissing = (conditions: Conditions): boolean =>
  conditions.missing ?? (!hasBounds(conditions) && conditions.in === undefined);

function listedNumbers(column: NumericColumn, list: Conditions["in"]): Set<number> | undefined {
  const numberOf = (text: string): number =>
    parseNumber(text) ??
    BOOLEAN_NUMBERS.get(text.toLowerCase()) ??
    refuse(column, `holds numbers, and the step lists ${quoted(text)}`, "List only numbers for it.");
  return list && new Set(list.map((each) => numberOf(String(each))));
}

function numberTest(column: NumericColumn, conditions: Conditions): (row: number) => boolean {
  if (hasDateBounds(conditions))
    refuse(
      column,
      "holds numbers, and its bounds are dates",
      "Give the bounds as numbers. Or make it dates first, with the dates op and method: offset.",
    );
  const [isInRange, ifMissing] = [rangeTest(conditions), keepsMissing(conditions)];
  const [wanted, unwanted] = [conditions.in, conditions.not_in].map((list) => listedNumbers(column, list));
  return (row) => {
    const value = column.values[row];
    if (Number.isNaN(value)) return ifMissing;
    return !conditions.missing && isInRange(value) && (wanted?.has(value) ?? true) && !unwanted?.has(value);
  };
}

/** Gives a listed value as the column spells it: a whole number, a boolean or a date may be written in several ways. */
function spellerFor({ categories }: TextColumn): (value: number | string | boolean) => string {
  const [spell, holdsDates] = [categorySpeller(categories), areDates(categories)];
  return (value) => (holdsDates && sureDate(String(value))) || spell(String(value));
}

function textTest(
  column: TextColumn,
  conditions: Conditions,
  { sourceRows }: Table,
): (row: number) => boolean {
  if (hasBounds(conditions) && !hasDateBounds(conditions))
    refuse(
      column,
      "holds text, and its bounds are numbers",
      "Use in or not_in, give the bounds as dates, or cast it to numeric first.",
    );
  const momentAt = (code: number): number => {
    const date = sureDate(column.categories[code]);
    if (date !== undefined) return momentOf(date);
    const row = sourceRows[column.codes.indexOf(code)] + 1;
    return refuse(
      column,
      `has no date in data row ${row}`,
      "Correct or blank that cell, or use in or not_in.",
    );
  };
  const [isInRange, ifMissing, spell] = [rangeTest(conditions), keepsMissing(conditions), spellerFor(column)];
  const [wanted, unwanted] = [conditions.in, conditions.not_in].map(
    (list) => list && new Set(list.map(spell)),
  );
  const passes = column.categories.map(
    (text, code) =>
      !conditions.missing &&
      (wanted?.has(text) ?? true) &&
      !unwanted?.has(text) &&
      (!hasBounds(conditions) || isInRange(momentAt(code))),
  );
  return (row) => (column.codes[row] === MISSING_CODE ? ifMissing : passes[column.codes[row]]);
}

/** The features of the table that have conditions. */
export const testedFeatures = ({ columns }: Table, where: Where): Feature[] =>
  columns.filter(({ name }) => Object.hasOwn(where, name));

/** The rows of the table that meet the conditions on its own columns, in their order. */
export async function passingRows({ node }: Context, table: Table, where: Where): Promise<Uint32Array> {
  let rows = rowRange(table.sourceRows.length);
  for (const feature of testedFeatures(table, where)) {
    await node.pause();
    const [column, conditions] = [await readFeature(feature), where[feature.name]];
    // A column with no values has no real type, so any condition suits it.
    if (isEmpty(column)) rows = keepsMissing(conditions) ? rows : new Uint32Array();
    else
      rows = rows.filter(
        column.type === "numeric" ? numberTest(column, conditions) : textTest(column, conditions, table),
      );
  }
  return rows;
}

/** Warns of a listed category that no row has, and of a category that is spelt almost like a listed one. */
export function warnOfMisspellings({ data, node }: Context, where: Where): void {
  const some = (texts: readonly string[]): string => listed(texts.map(quoted), 5);
  for (const column of testedFeatures(data.table, where).filter((feature) => feature.type === "string")) {
    const { in: wanted = [], not_in: unwanted = [] } = where[column.name];
    const named = new Set([...wanted, ...unwanted].map(spellerFor(column)));
    const [present, alike] = [new Set(column.categories), new Set([...named].map(folded))];
    const absent = [...named].filter((text) => !present.has(text));
    const twins = column.categories.filter((text) => !named.has(text) && alike.has(folded(text)));
    const place = `in column ${quoted(column.name)}`;
    if (absent.length > 0) node.warn(`no row of this party has ${some(absent)} ${place}`);
    if (twins.length > 0)
      node.warn(
        `${place}, the step does not list ${some(twins)}, though it lists the same text in another case or Unicode form`,
      );
  }
}
