import { parseNumber } from "./cells.ts";
import { FedprepError } from "../errors.ts";
import type { PartySpec } from "../job/job.ts";
import { folded } from "./names.ts";
import { MISSING_CODE, type TextColumn } from "./columns.ts";
import { nearest, quoted } from "../text.ts";
import { inOneFamily, truthOf } from "./truths.ts";

export interface BinaryLabel {
  /** 1 where the row is positive. */
  bits: Uint8Array;
  positives: number;
  /** The negative class in a normalised spelling, or `undefined` if no row has it. */
  negativeClass: string | undefined;
}

function refuseLabel({ name }: TextColumn, fault: string, hint: string): never {
  throw new FedprepError("bad-label", `the label ${quoted(name)} ${fault}`, { hint });
}

/**
 * Returns a function that maps a label's text to its class. Texts compare as numbers, as booleans, or
 * ignoring case and Unicode form. Each text is classified independently of the other rows, as differential
 * privacy requires. The exception is a label whose only two spellings are equal once folded: they stay two
 * classes. That never arises under `dp`, where labels are folded as they are read.
 */
function classifier(spellings: readonly string[], positive: string): (text: string) => string {
  const asBoolean = (text: string): number | undefined =>
    // A single letter is often a code. It counts as a boolean only if `positive` is 0, 1, true, false or a
    // related word.
    !/^[a-z]$/i.test(text) || /^([01]|true|false)$/.test(positive) || inOneFamily([text, positive])
      ? truthOf(text)
      : undefined;
  const alike = spellings.length === 2 && folded(spellings[0]) === folded(spellings[1]);
  return (text) => String(parseNumber(text) ?? asBoolean(folded(text)) ?? (alike ? text : folded(text)));
}

/** The class of each of the label's spellings. Refuses two classes of which neither is `positive`. */
export function labelClasses(
  label: TextColumn,
  positive: PartySpec["positive"],
): { classes: string[]; positiveClass: string } {
  const classOf = classifier(label.categories, folded(String(positive)));
  const classes = label.categories.map(classOf);
  const positiveClass = classOf(String(positive).trim());
  if (new Set(classes).size === 2 && !classes.includes(positiveClass)) {
    // The message is logged, so it points to a value and does not quote it.
    const near = nearest(String(positive), label.categories);
    const row = near === undefined ? -1 : label.codes.indexOf(label.categories.indexOf(near));
    const hint = row < 0 ? "" : ` Did you mean the one in data row ${row + 1}?`;
    refuseLabel(
      label,
      `never equals ${quoted(String(positive))}`,
      `Set this party's positive: to the label's bad outcome.${hint}`,
    );
  }
  return { classes, positiveClass };
}

/**
 * Reads a label as two classes, or refuses it. A label with only one class is left for the caller to check.
 */
export function binaryLabel(
  label: TextColumn,
  positive: PartySpec["positive"],
  sourceRows: Uint32Array,
): BinaryLabel {
  const refuse = (fault: string, hint: string): never => refuseLabel(label, fault, hint);
  const rowNumber = (row: number): number => sourceRows[row] + 1;
  const missing = label.codes.indexOf(MISSING_CODE);
  if (missing >= 0) refuse(`is missing in data row ${rowNumber(missing)}`, "Fill it in, or remove the row.");

  const { classes, positiveClass } = labelClasses(label, positive);
  const distinct = [...new Set(classes)];
  if (distinct.length > 2) {
    const counts = new Map<string, number>();
    for (const code of label.codes) counts.set(classes[code], (counts.get(classes[code]) ?? 0) + 1);
    const rarest = distinct.reduce((best, next) => (counts.get(next)! < counts.get(best)! ? next : best));
    const row = rowNumber(label.codes.findIndex((code) => classes[code] === rarest));
    refuse(`has ${distinct.length} values, the rarest first in data row ${row}`, "Recode it to two values.");
  }

  const bits = new Uint8Array(label.codes.length).map((_, row) =>
    classes[label.codes[row]] === positiveClass ? 1 : 0,
  );
  return {
    bits,
    positives: bits.reduce((sum, bit) => sum + bit, 0),
    // Booleans become 0 or 1 here, because a party that has only this class may not recognise it as a
    // boolean.
    negativeClass: distinct
      .filter((text) => text !== positiveClass)
      .map((text) => String(truthOf(text) ?? text))[0],
  };
}

/** Throws unless both classes occur. `positives` and `rows` count the rows of all parties. */
export function requireTwoClasses(labelName: string, positives: number, rows: number): void {
  if (positives > 0 && positives < rows) return;
  if (rows === 0)
    throw new FedprepError("no-rows", "there are no rows to work on", { hint: "Check the data files." });
  const found = positives === 0 ? "no row is positive" : "every row is positive";
  throw new FedprepError("bad-label", `the label ${quoted(labelName)} has one class: ${found}`, {
    hint: "Check positive:, and that the rows in use hold both outcomes.",
  });
}

/** Reads a label as finite numbers, or refuses it. */
export function numericLabel(label: TextColumn, sourceRows: Uint32Array): Float64Array {
  const numbers = label.categories.map((text) => parseNumber(text) ?? NaN);
  const values = Float64Array.from(label.codes, (code) => (code === MISSING_CODE ? NaN : numbers[code]));
  const row = values.findIndex((value) => !Number.isFinite(value));
  if (row < 0) return values;
  const fault = `is ${label.codes[row] === MISSING_CODE ? "missing" : "not a finite number"} in data row ${sourceRows[row] + 1}`;
  return refuseLabel(label, fault, "This step needs a number in every row.");
}

export const holdsOnlyNumbers = ({ categories }: TextColumn): boolean =>
  categories.every((text) => parseNumber(text) !== undefined);
