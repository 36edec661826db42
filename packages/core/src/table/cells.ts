/** How a cell's text is read. The file reader's SQL is built from these same definitions. */

export const MISSING_SPELLINGS = ["", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan"];

/** Matched without regard to case, in JavaScript and in RE2. */
export const NUMBER_PATTERN = String.raw`[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf|infinity)`;

const number = new RegExp(`^${NUMBER_PATTERN}$`, "i");

/** The read options that say what a missing value is. A pipeline keeps them. */
export interface MissingOptions {
  missing?: string[];
  not_missing?: string[];
}

/**
 * The texts that mean a missing value in a column of this type. `not_missing` applies only to categories,
 * since NA is neither a number nor a date.
 */
export function missingSpellings(
  { missing = [], not_missing = [] }: MissingOptions,
  type: "numeric" | "string" | "date",
): string[] {
  const isValue = (text: string): boolean => type === "string" && text !== "" && not_missing.includes(text);
  return [...MISSING_SPELLINGS.filter((text) => !isValue(text)), ...missing];
}

const isPadding = (character: string): boolean => character === "\0" || character.trim() === "";

/** Trims white space, and the NUL characters that fixed-width exports pad with, from both ends. */
export function withoutPadding(cell: string): string {
  const text = cell.trim();
  if (!text.startsWith("\0") && !text.endsWith("\0")) return text;
  let [start, end] = [0, text.length];
  while (start < end && isPadding(text[start])) start++;
  while (start < end && isPadding(text[end - 1])) end--;
  return text.slice(start, end);
}

/** Gives a cell without its padding, or `null` where it stands for a missing value. */
export type CellReader = (cell: string | null) => string | null;

export function cellReader(spellingsOfMissing: readonly string[]): CellReader {
  const missing = new Set(spellingsOfMissing);
  return (cell) => {
    const text = withoutPadding(cell ?? "");
    return missing.has(text) ? null : text;
  };
}

/** Reads a cell where no read option applies. */
export const cellText = cellReader(MISSING_SPELLINGS);

/** The number that trimmed text spells, if it spells one. */
export function parseNumber(text: string): number | undefined {
  if (!number.test(text)) return undefined;
  if (/inf/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return Number(text);
}

/**
 * Joins the parts of an id into one key, which is empty if any part is blank. Different ids get different
 * keys.
 */
export function idKey(parts: readonly (string | null)[]): string {
  const trimmed = parts.map((part) => withoutPadding(part ?? ""));
  if (trimmed.includes("")) return "";
  return trimmed.length === 1 ? trimmed[0] : JSON.stringify(trimmed);
}
