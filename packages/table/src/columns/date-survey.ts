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
import { type Setting, badColumn, dataRow, wayOfTable } from "./ambiguous-formats.ts";

const FIRST = { dmy: "the day", mdy: "the month", ymd: "the year" };

/** Only full dates in other columns can settle this one. Short ones could be codes. */
const TABLE_ORDERS = ["dmy", "mdy"] as const;
const fullReadings = (text: string): (string | undefined)[] =>
  TABLE_ORDERS.map((order) => isoDate(text, order));

/** Like 2024/01/31 or 2024-Jan-31. Files have 2024-01-31 beside dates of any order, so that says nothing. */
const LEADING_YEAR = /^(19|20)\d\d(\/\d\d?\/|年\d\d?月|[- /]?[a-z]{3}[- /]?)\d\d?(?!\d)/i;

const showsLeadingYears = async (setting: Setting): Promise<boolean> =>
  (await setting.firstCells()).some(
    (cells) => cells.length > 0 && cells.every((text) => LEADING_YEAR.test(text)),
  );

/** A cell, with its date in each of `DATE_ORDERS`. */
interface Example {
  row: number;
  readings: (string | undefined)[];
}

/** Sees every cell of a column, and then says in which order its dates have the day, the month and the year. */
export class DateSurvey {
  readonly #setting: Setting;
  /** For each way in which a cell can fit the orders, the first that does so. */
  readonly #examples = new Map<string, Example>();
  /** Whether some cell is like 13/02/24 or 13-Feb-24, and whether all those could have the year first. */
  #hasShortYears = false;
  #fitsYearFirst = true;

  constructor(setting: Setting) {
    this.#setting = setting;
  }

  /** False if the cell is no date. Rows must come in rising order. */
  see(text: string, row: number): boolean {
    const readings = dateReadings(text, this.#setting.options.dates);
    if (readings.every((date) => date === undefined)) return false;
    // It says which orders fit the cell, and which of those agree.
    const pattern = readings.map((date) => (date === undefined ? -1 : readings.indexOf(date))).join();
    if (!this.#examples.has(pattern)) this.#examples.set(pattern, { row, readings });
    if (seldomHasYearFirst(text)) {
      this.#hasShortYears = true;
      this.#fitsYearFirst &&= knownDate(text, "ymd") !== undefined;
    }
    return true;
  }

  async order(name: string): Promise<DateOrder> {
    const setting = this.#setting;
    const left = DATE_ORDERS.filter((order) => this.#firstAgainst(order) === undefined);
    if (left.length === 0) throw badColumn(setting, name, this.#conflict(), "Write them all alike.");
    const order = await this.#choose(name, left);
    if (order === "ymd" && this.#hasShortYears)
      setting.warn(
        `${setting.file}: column ${quoted(name)} has dates with named months or slashes and the year first. Give apply the read option dates as well, ` +
          "and write them like 2024-01-31 for a scoring service, which would take the day or the month first",
      );
    if (setting.options.dates === undefined && (await this.#mayHaveYearFirst(order, left)))
      setting.warn(
        `${setting.file}: column ${quoted(name)} is read with ${FIRST[order]} first, but its dates could have the year first. ` +
          setOption("dates", `${order} or ymd`),
      );
    return order;
  }

  /** Another column's order is weak evidence against a leading year, since its dates are spelt in another way. */
  async #mayHaveYearFirst(order: DateOrder, left: readonly DateOrder[]): Promise<boolean> {
    if (left.includes("ymd")) return this.#firstInDoubt([order, "ymd"]) !== undefined;
    return this.#hasShortYears && this.#fitsYearFirst && showsLeadingYears(this.#setting);
  }

  #firstInDoubt(orders: readonly DateOrder[]): Example | undefined {
    return [...this.#examples.values()].find(
      ({ readings }) => new Set(orders.map((order) => readings[DATE_ORDERS.indexOf(order)])).size > 1,
    );
  }

  async #choose(name: string, left: readonly DateOrder[]): Promise<DateOrder> {
    const setting = this.#setting;
    const inDoubt = this.#firstInDoubt(left);
    if (inDoubt === undefined) return left[0];
    const order = setting.options.dates ?? (await wayOfTable(setting, TABLE_ORDERS, fullReadings));
    if (order !== undefined && left.includes(order)) return order;
    const fault = `has dates that could have ${left.map((each) => FIRST[each]).join(" or ")} first, as in ${dataRow(inDoubt.row)}`;
    throw badColumn(setting, name, fault, setOption("dates", left.join(" or ")));
  }

  #firstAgainst(order: DateOrder): Example | undefined {
    return [...this.#examples.values()].find(
      ({ readings }) => readings[DATE_ORDERS.indexOf(order)] === undefined,
    );
  }

  /** Names rows that no one order fits. */
  #conflict(): string {
    const examples = [...this.#examples.values()];
    // A cell that fits every order says nothing, so it does not bring the year into the message.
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
