import { parseNumber, truthOf } from "@fedprep/core";
import { setOption } from "../faults.ts";
import type { PlainNumbers } from "../source.ts";
import { type Setting, Ways, badColumn, dataRow, wayOfTable } from "./ambiguous-formats.ts";
import { MARKS, type Mark, parseFormatted } from "./formatted.ts";

const SET_DECIMAL = setOption("decimal", "point or comma");

const isBit = (value: number): boolean => value === 0 || value === 1 || Number.isNaN(value);

function byMark(text: string): (number | undefined)[] {
  const number = parseFormatted(text);
  return MARKS.map((mark) => number?.[mark]);
}

/** The decimal mark that the table's first rows show, leaving out the column `except`. */
export const markOfTable = (setting: Setting, except?: string): Promise<Mark | undefined> =>
  wayOfTable(setting, MARKS, byMark, except);

/** For a cell that the survey has taken. */
export function numberUnder(mark: Mark, text: string): number | undefined {
  return parseFormatted(text)?.[mark] ?? truthOf(text);
}

/** Sees every cell of a column, and then says how its numbers are written. */
export class NumberSurvey {
  readonly #marks = new Ways(MARKS);
  /** The first row with each unit, or with none. A zero needs none. */
  readonly #units = new Map<string, number>();
  #doubtIsPlain = false;
  #firstTruth = -1;
  #onlyBits = true;

  /** The first row with a word like yes, if the numbers are not all 0 or 1. Otherwise -1. */
  get strayTruth(): number {
    return this.#onlyBits ? -1 : this.#firstTruth;
  }

  get unit(): string {
    return [...this.#units.keys()].join("");
  }

  /** False if the cell is no number. */
  see(text: string, row: number): boolean {
    const number = parseFormatted(text);
    if (number === undefined) return false;
    const { point, comma, unit } = number;
    this.#marks.see(row, point, comma);
    this.#onlyBits &&= isBit(point ?? comma!);
    if (this.#marks.inDoubt === row) this.#doubtIsPlain = parseNumber(text) !== undefined;
    if (!this.#units.has(unit) && (point ?? comma) !== 0) this.#units.set(unit, row);
    return true;
  }

  /** False if the cell is no word for false or true. */
  seeTruth(text: string, row: number): boolean {
    if (truthOf(text) === undefined) return false;
    if (this.#firstTruth < 0) this.#firstTruth = row;
    return true;
  }

  /** As `see` on each of them. */
  seePlain({ values, pointRow, doubtRow }: PlainNumbers, firstRow: number): void {
    const onlyBits = this.#onlyBits && values.every(isBit);
    if (pointRow >= 0) this.see("0.5", firstRow + pointRow);
    if (doubtRow >= 0) this.see("1.234", firstRow + doubtRow);
    const row = values.findIndex((value) => value !== 0 && !Number.isNaN(value));
    if (row >= 0) this.see("1", firstRow + row);
    this.#onlyBits = onlyBits;
  }

  async mark(setting: Setting, name: string): Promise<Mark> {
    const refuse = (fault: string, hint: string): never => {
      throw badColumn(setting, name, fault, hint);
    };
    const units = [...this.#units].filter(([unit]) => unit !== "" || this.#units.has("%"));
    if (units.length > 1)
      refuse(
        `has numbers with different signs or units, as in ${dataRow(units[0][1])} and ${dataRow(units[1][1])}`,
        "Write them all alike.",
      );
    const { left, against, inDoubt } = this.#marks;
    if (left.length === 0)
      refuse(
        `has a decimal point in ${dataRow(against.get("comma")!)} and a decimal comma in ${dataRow(against.get("point")!)}`,
        "Write them all alike.",
      );
    if (left.length === 1) return left[0];

    const given = setting.options.decimal;
    if (given !== undefined || inDoubt === undefined) return given ?? "point";

    const shown = await markOfTable(setting);
    if (shown !== undefined) return shown;
    const doubt = `has numbers whose ${this.#doubtIsPlain ? "point" : "separator"} could mark decimals or thousands, as in ${dataRow(inDoubt)}`;
    if (!this.#doubtIsPlain) refuse(doubt, SET_DECIMAL);
    if (setting.continental)
      setting.warn(`${badColumn(setting, name, doubt, "").message}; it is read as decimals. ${SET_DECIMAL}`);
    return "point";
  }
}
