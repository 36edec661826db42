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
import { type TableContext, badColumn, dataRow } from "./ambiguous-formats.ts";
import { type Mark, parseFormatted } from "./formatted.ts";
import { NumberSurvey, numberUnder } from "./number-survey.ts";

export interface Wanted {
  name: string;
  /** If absent, the type is inferred from all the column's cells. */
  type?: ColumnType;
  /** The categories that the column was fitted with. Booleans and dates are respelt to match them. */
  categories?: readonly string[];
  /** Whether the column was fitted as dates, or a step reads it as dates. */
  dates?: boolean;
  /** True if a stored rule distinguishes "1.0" from "1". */
  keepsPointZero?: boolean;
  /** The texts that stored rules hold for this column. */
  stored?: ReadonlySet<string>;
  /** For a column with no type: whether a step that looks for date columns would accept this one. */
  mayBeDates?: boolean;
  /**
   * For a column with no type: true if the job names a category like Feb-1987, so months must keep their
   * spelling.
   */
  monthsAsWritten?: boolean;
  /** True under differential privacy, where no row may affect how the other rows are read. */
  fixed?: boolean;
}

/** Consecutive rows of one column. */
export interface ColumnSlice {
  firstRow: number;
  /** The parsed values, if every cell is a plain number or missing. */
  plain: PlainNumbers | undefined;
  /** Whether the file stores the column as floats. */
  isFloat: boolean;
  /** The cells as trimmed text, with `null` where missing. */
  texts(): Promise<(string | null)[]>;
  /**
   * The cells as text to parse as numbers or dates. The read option `not_missing` does not apply. See
   * `Cells`.
   */
  numerals(): Promise<(string | null)[]>;
}

export function sliceOf(
  { options }: TableContext,
  firstRow: number,
  plain: PlainNumbers | undefined,
  [cells, column]: [Cells, number],
): ColumnSlice {
  const once = (type: ColumnType, read: ColumnSlice["texts"]): ColumnSlice["texts"] => {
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

/** Reads the text of a column of dates. NA counts as missing, whatever the read option `not_missing` says. */
export async function dateColumn(name: string, slice: ColumnSlice): Promise<TextColumn> {
  return textColumn(name, (await slice.texts()).map(cellText));
}

/** Returns the first row for whose cell `take` returns false, or -1. */
export async function firstRefused(
  slice: ColumnSlice,
  take: (text: string, row: number) => boolean,
): Promise<number> {
  const texts = await slice.numerals();
  for (let at = 0; at < texts.length; at++) {
    if (texts[at] !== null && !take(texts[at]!, slice.firstRow + at)) return slice.firstRow + at;
    if (at % 0x10000 === 0xffff) await setImmediate();
  }
  return -1;
}

export const STRAY_HINT = "Correct or blank those cells, or list them in the read option missing";

/** Reads a column of a known type. Call `survey` on all its slices first, and then `read` on each. */
export class ColumnReader {
  readonly numbers = new NumberSurvey();
  readonly dates: DateSurvey;
  readonly #context: TableContext;
  readonly #wanted: Wanted;
  readonly #fittedToDates: boolean;
  #mark: Promise<Mark> | undefined;
  #order: Promise<DateOrder> | undefined;

  constructor(context: TableContext, wanted: Wanted) {
    this.#context = context;
    this.#wanted = wanted;
    this.dates = new DateSurvey(context);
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

  async survey(slice: ColumnSlice): Promise<void> {
    if (this.#wanted.type === "string") {
      if (this.#fittedToDates) await firstRefused(slice, (text, row) => this.dates.see(text, row) || true);
    } else if (slice.plain) this.numbers.seePlain(slice.plain, slice.firstRow);
    else
      this.#refuseStray(
        await firstRefused(
          slice,
          (text, row) => this.numbers.see(text, row) || this.numbers.seeTruth(text, row),
        ),
      );
    this.#refuseStray(this.numbers.strayTruth);
  }

  read(slice: ColumnSlice): Promise<Column> {
    return this.#wanted.type === "string" ? this.#readText(slice) : this.#readNumbers(slice);
  }

  async #settleMark(): Promise<Mark> {
    const { name, fixed } = this.#wanted;
    const mark = await this.numbers.mark(this.#context, name);
    if (!fixed || mark === (this.#context.options.decimal ?? "point")) return mark;
    throw badColumn(
      this.#context,
      name,
      `has a decimal ${mark}, and under dp that is not left to the data`,
      setOption("decimal", mark),
    );
  }

  async #readText(slice: ColumnSlice): Promise<Column> {
    const { name, categories, keepsPointZero, stored } = this.#wanted;
    if (this.#fittedToDates) {
      const order = await this.order;
      return respelt(await dateColumn(name, slice), (text) => knownDate(text, order) ?? text);
    }
    const cells = withStoredEscapes(textColumn(name, await slice.texts()), stored);
    const written = await withPlainCommaCodes(this.#context, cells, this.#wanted);
    const column = keepsPointZero ? written : withPlainWholeNumbers(written, this.#context.options.missing);
    return categories ? speltAs(column, categories) : column;
  }

  async #readNumbers(slice: ColumnSlice): Promise<Column> {
    const mark = await this.mark;
    const { plain } = slice;
    const isReady = plain && (mark === "point" || Math.max(plain.pointRow, plain.ambiguousRow) < 0);
    const values = isReady ? plain.values : await this.#parse(slice, mark);
    for (const text of this.#context.options.missing ?? []) {
      const code = parseFormatted(text)?.[mark];
      for (let row = 0; row < values.length; row++) if (values[row] === code) values[row] = NaN;
    }
    return { type: "numeric", name: this.#wanted.name, values };
  }

  async #parse(slice: ColumnSlice, mark: Mark): Promise<Float64Array> {
    const values = new Float64Array((await slice.numerals()).length).fill(NaN);
    const take = (text: string, row: number): boolean =>
      !Number.isNaN((values[row - slice.firstRow] = numberUnder(mark, text) ?? NaN));
    this.#refuseStray(await firstRefused(slice, take));
    return values;
  }

  #refuseStray(row: number): void {
    if (row >= 0)
      throw badColumn(
        this.#context,
        this.#wanted.name,
        `has text among its numbers, first in ${dataRow(row)}`,
        `${STRAY_HINT}.`,
      );
  }
}
