import {
  type Column,
  type ColumnType,
  type DateOrder,
  type TextColumn,
  areDates,
  cellReader,
  cellText,
  missingSpellings,
  speltAs,
  withPlainWholeNumbers,
  knownDate,
  respelt,
  textColumn,
} from "@fedprep/core";
import { setImmediate } from "node:timers/promises";
import { setOption } from "../faults.ts";
import type { Cells, Declared, PlainNumbers } from "../source.ts";
import { withStoredEscapes } from "../stored-texts.ts";
import { withPlainCommaCodes } from "./comma-codes.ts";
import { DateSurvey } from "./date-survey.ts";
import { type Setting, badColumn, dataRow } from "./ambiguous-formats.ts";
import { type Mark, parseFormatted } from "./formatted.ts";
import { NumberSurvey, numberUnder } from "./number-survey.ts";

export interface Wanted {
  name: string;
  /** Without it, the column is judged on all its cells. */
  type?: ColumnType;
  /** The categories that the column was fitted with. Booleans and dates are then spelt as those are. */
  categories?: readonly string[];
  /** Says that they were dates, without listing them, or that a step reads the column as dates. */
  dates?: boolean;
  /** For a stored rule that tells 1.0 from 1. */
  keepsPointZero?: boolean;
  /** The texts that stored rules hold for this column. */
  stored?: ReadonlySet<string>;
  /** Without a type: a step looks for columns of dates, and would take this one. */
  mayBeDates?: boolean;
  /** Without a type: the job spells a category like Feb-1987, so months keep their spelling. */
  monthsAsWritten?: boolean;
  /** Under differential privacy, no row may decide how the others are read. */
  fixed?: boolean;
}

/** Some rows of one column. */
export interface Stretch {
  firstRow: number;
  /** If all its cells are plain numbers or missing. */
  plain: PlainNumbers | undefined;
  /** Whether the file stores it as floats. */
  isFloat: boolean;
  /** Trimmed, and `null` where missing. */
  texts(): Promise<(string | null)[]>;
  /** The same for reading as numbers or dates, so the read option `not_missing` does not hold. See `Cells`. */
  numerals(): Promise<(string | null)[]>;
}

export function stretchOf(
  { options }: Setting,
  firstRow: number,
  plain: PlainNumbers | undefined,
  [cells, column]: [Cells, number],
): Stretch {
  const once = (type: ColumnType, read: Stretch["texts"]): Stretch["texts"] => {
    let kept: ReturnType<typeof read> | undefined;
    return () => (kept ??= read().then((all) => all.map(cellReader(missingSpellings(options, type)))));
  };
  const texts = once("string", () => cells.texts(column));
  const numerals =
    cells.numerals || options.not_missing
      ? once("numeric", () => cells.numerals?.(column) ?? cells.texts(column))
      : texts;
  return { firstRow, plain, isFloat: cells.floats?.[column] ?? false, texts, numerals };
}

/** A column that is to be read as dates. NA in it is missing, whatever the read option `not_missing` says. */
export async function dateColumn(name: string, stretch: Stretch): Promise<TextColumn> {
  return textColumn(name, (await stretch.texts()).map(cellText));
}

/** Gives the first row whose cell `take` refuses, or -1. */
export async function firstRefused(
  stretch: Stretch,
  take: (text: string, row: number) => boolean,
): Promise<number> {
  const texts = await stretch.numerals();
  for (let at = 0; at < texts.length; at++) {
    if (texts[at] !== null && !take(texts[at]!, stretch.firstRow + at)) return stretch.firstRow + at;
    if (at % 0x10000 === 0xffff) await setImmediate();
  }
  return -1;
}

export const STRAY_HINT = "Correct or blank those cells, or list them in the read option missing";

/** Reads a column of a known type: first `survey` all its stretches, and then `read` each. */
export class ColumnReader {
  readonly numbers = new NumberSurvey();
  readonly dates: DateSurvey;
  readonly #setting: Setting;
  readonly #wanted: Wanted;
  readonly #fittedToDates: boolean;
  #mark: Promise<Mark> | undefined;
  #order: Promise<DateOrder> | undefined;

  constructor(setting: Setting, wanted: Wanted) {
    this.#setting = setting;
    this.#wanted = wanted;
    this.dates = new DateSurvey(setting);
    this.#fittedToDates = wanted.dates ?? (!wanted.fixed && areDates(wanted.categories ?? []));
  }

  get mark(): Promise<Mark> {
    return (this.#mark ??= this.#settleMark());
  }

  get order(): Promise<DateOrder> {
    return (this.#order ??= this.dates.order(this.#wanted.name));
  }

  needsSurvey(declared: Declared): boolean {
    return this.#wanted.type === "string" ? this.#fittedToDates : declared !== "number";
  }

  async survey(stretch: Stretch): Promise<void> {
    if (this.#wanted.type === "string") {
      if (this.#fittedToDates) await firstRefused(stretch, (text, row) => this.dates.see(text, row) || true);
    } else if (stretch.plain) this.numbers.seePlain(stretch.plain, stretch.firstRow);
    else
      this.#refuseStray(
        await firstRefused(
          stretch,
          (text, row) => this.numbers.see(text, row) || this.numbers.seeTruth(text, row),
        ),
      );
    this.#refuseStray(this.numbers.strayTruth);
  }

  read(stretch: Stretch): Promise<Column> {
    return this.#wanted.type === "string" ? this.#readText(stretch) : this.#readNumbers(stretch);
  }

  async #settleMark(): Promise<Mark> {
    const { name, fixed } = this.#wanted;
    const mark = await this.numbers.mark(this.#setting, name);
    if (!fixed || mark === (this.#setting.options.decimal ?? "point")) return mark;
    throw badColumn(
      this.#setting,
      name,
      `has a decimal ${mark}, and under dp that is not left to the data`,
      setOption("decimal", mark),
    );
  }

  async #readText(stretch: Stretch): Promise<Column> {
    const { name, categories, keepsPointZero, stored } = this.#wanted;
    if (this.#fittedToDates) {
      const order = await this.order;
      return respelt(await dateColumn(name, stretch), (text) => knownDate(text, order) ?? text);
    }
    const cells = withStoredEscapes(textColumn(name, await stretch.texts()), stored);
    const written = await withPlainCommaCodes(this.#setting, cells, this.#wanted);
    const column = keepsPointZero ? written : withPlainWholeNumbers(written, this.#setting.options.missing);
    return categories ? speltAs(column, categories) : column;
  }

  async #readNumbers(stretch: Stretch): Promise<Column> {
    const mark = await this.mark;
    const { plain } = stretch;
    const isReady = plain && (mark === "point" || Math.max(plain.pointRow, plain.doubtRow) < 0);
    const values = isReady ? plain.values : await this.#parse(stretch, mark);
    for (const text of this.#setting.options.missing ?? []) {
      const code = parseFormatted(text)?.[mark];
      for (let row = 0; row < values.length; row++) if (values[row] === code) values[row] = NaN;
    }
    return { type: "numeric", name: this.#wanted.name, values };
  }

  async #parse(stretch: Stretch, mark: Mark): Promise<Float64Array> {
    const values = new Float64Array((await stretch.numerals()).length).fill(NaN);
    const take = (text: string, row: number): boolean =>
      !Number.isNaN((values[row - stretch.firstRow] = numberUnder(mark, text) ?? NaN));
    this.#refuseStray(await firstRefused(stretch, take));
    return values;
  }

  #refuseStray(row: number): void {
    if (row >= 0)
      throw badColumn(
        this.#setting,
        this.#wanted.name,
        `has text among its numbers, first in ${dataRow(row)}`,
        `${STRAY_HINT}.`,
      );
  }
}
