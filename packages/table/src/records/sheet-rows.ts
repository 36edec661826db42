/** Turns a sheet's XML into rows of cells. */
import { isoDate, parseNumber } from "@fedprep/core";
import { badFile } from "../faults.ts";
import type { Cell } from "./records.ts";
import {
  SHEET_LIMITS,
  type Shown,
  columnLetters,
  columnOf,
  numberText,
  unescapedText,
} from "./sheet-cells.ts";
import { type Visitor, damaged } from "./xml-archive.ts";

/** The workbook-wide data that its sheets refer to. */
export interface Shared {
  strings: readonly string[];
  styles: readonly Shown[];
  from1904: boolean;
  /** Whether the program that wrote it left the formulas for a spreadsheet to work out. */
  uncalculated: boolean;
}

/** Gathers the text of one string, which may come in runs, without its phonetic guide. */
export class StringText implements Visitor {
  #text = "";
  #inside = false;
  #phonetic = false;

  open(tag: string): void {
    if (tag === "rPh") this.#phonetic = true;
    this.#inside = !this.#phonetic && tag === "t";
  }

  text(text: string): void {
    if (this.#inside) this.#text += text;
  }

  close(tag: string): void {
    if (tag === "rPh") this.#phonetic = false;
    this.#inside = false;
  }

  take(): string {
    const text = unescapedText(this.#text);
    this.#text = "";
    return text;
  }
}

export class SheetRows implements Visitor {
  /** The rows that are complete and not yet taken. Blank rows after the last cell are never added. */
  readonly rows: Cell[][] = [];
  /** The first range that is merged over several rows, and the first cell that holds an error. */
  merged: string | undefined;
  failed: string | undefined;
  readonly #file: string;
  readonly #shared: Shared;
  /** A cell can have an inline string, a value, or both. */
  readonly #inline = new StringText();
  #hasInline = false;
  #value = "";
  #insideValue = false;
  #given = 0;
  #row = 0;
  #cells: Cell[] = [];
  #column = -1;
  #attributes: Record<string, string | undefined> = {};
  #isFormula = false;

  constructor(file: string, shared: Shared) {
    this.#file = file;
    this.#shared = shared;
  }

  open(tag: string, attributes: Record<string, string | undefined>): void {
    this.#inline.open(tag);
    this.#insideValue = tag === "v";
    if (tag === "row") {
      this.#row = this.#after(this.#row, Number(attributes.r ?? this.#row + 1), SHEET_LIMITS.rows);
      [this.#cells, this.#column] = [[], -1];
    } else if (tag === "c") {
      const column = attributes.r === undefined ? this.#column + 1 : columnOf(attributes.r);
      this.#column = this.#after(this.#column, column, SHEET_LIMITS.columns);
      [this.#attributes, this.#isFormula] = [attributes, false];
      [this.#value, this.#hasInline] = ["", false];
    } else if (tag === "f") this.#isFormula = true;
    else if (tag === "is" || tag === "t") this.#hasInline = true;
    else if (
      tag === "mergeCell" &&
      /^[A-Z]{1,3}(\d{1,7}):[A-Z]{1,3}(?!\1$)\d{1,7}$/.test(attributes.ref ?? "")
    )
      this.merged ??= attributes.ref;
  }

  text(text: string): void {
    if (this.#insideValue) this.#value += text;
    else this.#inline.text(text);
  }

  close(tag: string): void {
    this.#inline.close(tag);
    this.#insideValue = false;
    if (tag === "c") {
      const cell = this.#cell(this.#inline.take(), unescapedText(this.#value));
      if (cell === "") return;
      while (this.#cells.length < this.#column) this.#cells.push(null);
      this.#cells.push(cell);
    } else if (tag === "row" && this.#cells.length > 0) {
      while (++this.#given < this.#row) this.rows.push([]);
      this.rows.push(this.#cells);
    }
  }

  #after(last: number, next: number, most: number): number {
    if (Number.isInteger(next) && next > last && next <= most) return next;
    throw damaged(this.#file);
  }

  get #reference(): string {
    return `${columnLetters(this.#column)}${this.#row}`;
  }

  #cell(inline: string, value: string): Cell {
    const { t: type = "n", s: style = 0 } = this.#attributes;
    const { strings, styles, from1904, uncalculated } = this.#shared;
    const stored = type === "str" || type === "inlineStr" ? value : value.trim();
    // The cell's type says whether to use the inline string or the value. The other is used only if that one
    // is empty.
    if (this.#hasInline && (stored === "" || (type === "inlineStr" && inline !== ""))) return inline;
    // Some programs store 0 for every formula.
    if (this.#isFormula && type !== "str" && (stored === "" || (stored === "0" && uncalculated)))
      throw badFile(
        this.#file,
        `the formula in cell ${this.#reference} has no stored result`,
        "Open the workbook in a spreadsheet and save it again.",
      );
    if (stored === "") return "";
    if (type === "e" && stored !== "#N/A") this.failed ??= this.#reference;
    if (type === "b") return stored === "1" || stored === "true" ? "true" : "false";
    if (type === "d") return isoDate(stored.replace(/Z$/, ""), "dmy") ?? stored;
    if (type !== "s" && type !== "n") return stored;
    const text: string | undefined =
      type === "s" ? strings[Number(stored)] : numberText(stored, styles[Number(style)] ?? 0, from1904);
    if (text === undefined) throw damaged(this.#file);
    return type === "n" && parseNumber(text) !== undefined ? { number: text } : text;
  }
}
