import {
  DATE_ORDERS,
  type DateOrder,
  dateReadings,
  isoDate,
  knownDate,
  listed,
  quoted,
  seldomHasYearFirst,
} from "@fedprep/core";
import { setOption } from "../faults.ts";
import { type TableContext, badColumn, dataRow, formatOfTable } from "./ambiguous-formats.ts";

const FIRST = { dmy: "the day", mdy: "the month", ymd: "the year" };

/**
 * The orders that other columns can be evidence for. Only their full dates count, since short ones could be
 * codes.
 */
const TABLE_ORDERS = ["dmy", "mdy"] as const;
const fullReadings = (text: string): (string | undefined)[] =>
  TABLE_ORDERS.map((order) => isoDate(text, order));

/**
 * Matches dates like 2024/01/31 or 2024-Jan-31. It omits 2024-01-31, which appears beside dates of any order
 * and so is no evidence.
 */
const LEADING_YEAR = /^(19|20)\d\d(\/\d\d?\/|年\d\d?月|[- /]?[a-z]{3}[- /]?)\d\d?(?!\d)/i;

const showsLeadingYears = async (context: TableContext): Promise<boolean> =>
  (await context.firstCells()).some(
    (cells) => cells.length > 0 && cells.every((text) => LEADING_YEAR.test(text)),
  );

/** A cell, with its date in each of `DATE_ORDERS`. */
interface Example {
  row: number;
  readings: (string | undefined)[];
}

/** Examines every cell of a column, and then decides the order of the day, month and year in its dates. */
export class DateSurvey {
  readonly #context: TableContext;
  /** The first example of each pattern of orders that fit a cell. */
  readonly #examples = new Map<string, Example>();
  /** Whether some cell is like 13/02/24 or 13-Feb-24, and whether all those could have the year first. */
  #hasShortYears = false;
  #fitsYearFirst = true;

  constructor(context: TableContext) {
    this.#context = context;
  }

  /** Records a cell, and returns false if it is not a date. Rows must come in ascending order. */
  see(text: string, row: number): boolean {
    const readings = dateReadings(text, this.#context.options.dates);
    if (readings.every((date) => date === undefined)) return false;
    // The pattern encodes which orders fit the cell, and which of those give the same date.
    const pattern = readings.map((date) => (date === undefined ? -1 : readings.indexOf(date))).join();
    if (!this.#examples.has(pattern)) this.#examples.set(pattern, { row, readings });
    if (seldomHasYearFirst(text)) {
      this.#hasShortYears = true;
      this.#fitsYearFirst &&= knownDate(text, "ymd") !== undefined;
    }
    return true;
  }

  async order(name: string): Promise<DateOrder> {
    const context = this.#context;
    const left = DATE_ORDERS.filter((order) => this.#firstAgainst(order) === undefined);
    if (left.length === 0) throw badColumn(context, name, this.#conflict(), "Write them all alike.");
    const order = await this.#choose(name, left);
    if (order === "ymd" && this.#hasShortYears)
      context.warn(
        `${context.file}: column ${quoted(name)} has dates with named months or slashes and the year first. Give apply the read option dates as well, ` +
          "and write them like 2024-01-31 for a scoring service, which would take the day or the month first",
      );
    if (context.options.dates === undefined && (await this.#mayHaveYearFirst(order, left)))
      context.warn(
        `${context.file}: column ${quoted(name)} is read with ${FIRST[order]} first, but its dates could have the year first. ` +
          setOption("dates", `${order} or ymd`),
      );
    return order;
  }

  /**
   * Whether the dates could also be read year first. Another column's order is only weak evidence against
   * that, since its dates are spelt differently.
   */
  async #mayHaveYearFirst(order: DateOrder, left: readonly DateOrder[]): Promise<boolean> {
    if (left.includes("ymd")) return this.#firstAmbiguous([order, "ymd"]) !== undefined;
    return this.#hasShortYears && this.#fitsYearFirst && showsLeadingYears(this.#context);
  }

  #firstAmbiguous(orders: readonly DateOrder[]): Example | undefined {
    return [...this.#examples.values()].find(
      ({ readings }) => new Set(orders.map((order) => readings[DATE_ORDERS.indexOf(order)])).size > 1,
    );
  }

  async #choose(name: string, left: readonly DateOrder[]): Promise<DateOrder> {
    const context = this.#context;
    const ambiguous = this.#firstAmbiguous(left);
    if (ambiguous === undefined) return left[0];
    const order = context.options.dates ?? (await formatOfTable(context, TABLE_ORDERS, fullReadings));
    if (order !== undefined && left.includes(order)) return order;
    const fault = `has dates that could have ${left.map((each) => FIRST[each]).join(" or ")} first, as in ${dataRow(ambiguous.row)}`;
    throw badColumn(context, name, fault, setOption("dates", left.join(" or ")));
  }

  #firstAgainst(order: DateOrder): Example | undefined {
    return [...this.#examples.values()].find(
      ({ readings }) => readings[DATE_ORDERS.indexOf(order)] === undefined,
    );
  }

  /** Describes rows that no single order fits. */
  #conflict(): string {
    const examples = [...this.#examples.values()];
    // Cells that fit every order are ignored, so that they do not bring year-first into the message.
    const telling = examples.filter(({ readings }) => readings.includes(undefined));
    const orders = DATE_ORDERS.filter((_, at) => telling.some(({ readings }) => readings[at]));
    const witnesses = new Set(orders.map((order) => this.#firstAgainst(order)!).reverse());
    const claims = [...witnesses].map(({ row, readings }) => {
      const fitting = DATE_ORDERS.filter((_, at) => readings[at] !== undefined);
      return `${fitting.map((order) => FIRST[order]).join(" or ")} first in ${dataRow(row)}`;
    });
    return `has ${listed(claims)}`;
  }
}
