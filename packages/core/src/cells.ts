/** How a cell's text is read. The file reader's SQL is built from these same definitions. */

export const MISSING_SPELLINGS = ["", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan"];

/** Matched without regard to case, in JavaScript and in RE2. */
export const NUMBER_PATTERN = String.raw`[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf|infinity)`;

const missing = new Set(MISSING_SPELLINGS);
const number = new RegExp(`^${NUMBER_PATTERN}$`, "i");

/** The cell without its padding, or `null` where it stands for a missing value. */
export function cellText(cell: string | null): string | null {
  const text = cell?.trim() ?? "";
  return missing.has(text) ? null : text;
}

/** The number that trimmed text spells, if it spells one. */
export function parseNumber(text: string): number | undefined {
  if (!number.test(text)) return undefined;
  if (/inf/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return Number(text);
}

/** One text for all the parts of an id, empty if any part is blank. Unlike ids never share one. */
export function idKey(parts: readonly (string | null)[]): string {
  const trimmed = parts.map((part) => part?.trim() ?? "");
  if (trimmed.includes("")) return "";
  return trimmed.length === 1 ? trimmed[0] : JSON.stringify(trimmed);
}
