import { parseNumber, truthOf } from "@fedprep/core";
import { setOption } from "../faults.ts";
import type { PlainNumbers } from "../source.ts";
import { type TableContext, FormatSurvey, badColumn, dataRow, formatOfTable } from "./ambiguous-formats.ts";
import { MARKS, type Mark, parseFormatted } from "./formatted.ts";

const SET_DECIMAL = setOption("decimal", "point or comma");

const isBit = (value: number): boolean => value === 0 || value === 1 || Number.isNaN(value);

function byMark(text: string): (number | undefined)[] {
  const number = parseFormatted(text);
  return MARKS.map((mark) => number?.[mark]);
}

/** The decimal mark that the table's first rows show, leaving out the column `except`. */
export const markOfTable = (context: TableContext, except?: string): Promise<Mark | undefined> =>
  formatOfTable(context, MARKS, byMark, except);

/** Parses a cell that `NumberSurvey` has accepted, using this decimal mark. */
export function numberUnder(mark: Mark, text: string): number | undefined {
  return parseFormatted(text)?.[mark] ?? truthOf(text);
}

/** Examines every cell of a column, and then decides how its numbers are written. */
export class NumberSurvey {
  readonly #marks = new FormatSurvey(MARKS);
  /** The first row with each unit, where "" means no unit. Zeros are skipped, since they need no unit. */
  readonly #units = new Map<string, number>();
  #ambiguousIsPlain = false;
  #firstTruth = -1;
  #onlyBits = true;

  /** The first row with a word like yes, if the numbers are not all 0 or 1. Otherwise -1. */
  get strayTruth(): number {
    return this.#onlyBits ? -1 : this.#firstTruth;
  }

  get unit(): string {
    return [...this.#units.keys()].join("");
  }

  /** Records a cell, and returns false if it is not a number. */
  see(text: string, row: number): boolean {
    const number = parseFormatted(text);
    if (number === undefined) return false;
    const { point, comma, unit } = number;
    this.#marks.see(row, point, comma);
    this.#onlyBits &&= isBit(point ?? comma!);
    if (this.#marks.ambiguousRow === row) this.#ambiguousIsPlain = parseNumber(text) !== undefined;
    if (!this.#units.has(unit) && (point ?? comma) !== 0) this.#units.set(unit, row);
    return true;
  }

  /** Records a word for true or false, and returns false if the cell is not one. */
  seeTruth(text: string, row: number): boolean {
    if (truthOf(text) === undefined) return false;
    if (this.#firstTruth < 0) this.#firstTruth = row;
    return true;
  }

  /** Has the same effect as calling `see` on each of these plain numbers. */
  seePlain({ values, pointRow, ambiguousRow }: PlainNumbers, firstRow: number): void {
    const onlyBits = this.#onlyBits && values.every(isBit);
    if (pointRow >= 0) this.see("0.5", firstRow + pointRow);
    if (ambiguousRow >= 0) this.see("1.234", firstRow + ambiguousRow);
    const row = values.findIndex((value) => value !== 0 && !Number.isNaN(value));
    if (row >= 0) this.see("1", firstRow + row);
    this.#onlyBits = onlyBits;
  }

  async mark(context: TableContext, name: string): Promise<Mark> {
    const refuse = (fault: string, hint: string): never => {
      throw badColumn(context, name, fault, hint);
    };
    const units = [...this.#units].filter(([unit]) => unit !== "" || this.#units.has("%"));
    if (units.length > 1)
      refuse(
        `has numbers with different signs or units, as in ${dataRow(units[0][1])} and ${dataRow(units[1][1])}`,
        "Write them all alike.",
      );
    const { remaining, ruledOutAt, ambiguousRow } = this.#marks;
    if (remaining.length === 0)
      refuse(
        `has a decimal point in ${dataRow(ruledOutAt.get("comma")!)} and a decimal comma in ${dataRow(ruledOutAt.get("point")!)}`,
        "Write them all alike.",
      );
    if (remaining.length === 1) return remaining[0];

    const given = context.options.decimal;
    if (given !== undefined || ambiguousRow === undefined) return given ?? "point";

    const shown = await markOfTable(context);
    if (shown !== undefined) return shown;
    const ambiguity = `has numbers whose ${this.#ambiguousIsPlain ? "point" : "separator"} could mark decimals or thousands, as in ${dataRow(ambiguousRow)}`;
    if (!this.#ambiguousIsPlain) refuse(ambiguity, SET_DECIMAL);
    if (context.continental)
      context.warn(
        `${badColumn(context, name, ambiguity, "").message}; it is read as decimals. ${SET_DECIMAL}`,
      );
    return "point";
  }
}
