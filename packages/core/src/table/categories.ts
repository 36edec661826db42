/** Which texts are the same category. Exported SQL is built from these same definitions. */
import { truthSpeller } from "./truths.ts";

/**
 * Matches a whole number written as a float, such as 1.0. Exactly three zeros do not match, since 1.000 may
 * be a thousand. The pattern means the same in JavaScript, RE2 and PostgreSQL.
 */
export const POINT_ZERO_PATTERN = "^[+-]?[0-9]+[.](0|00|0000+)$";

const pointZero = new RegExp(POINT_ZERO_PATTERN);

/** Gives 1 for 1.0, and any other text as it is. */
export const withoutPointZero = (text: string): string =>
  pointZero.test(text) ? text.slice(0, text.indexOf(".")) : text;

/** Gives 1 for 1,0, and any other text as it is. This is for files with decimal commas. */
export function withoutCommaZero(text: string): string {
  const comma = text.indexOf(",");
  return comma > 0 && pointZero.test(text.replace(",", ".")) ? text.slice(0, comma) : text;
}

/** Maps the plain spelling of each whole number among these categories to its category, such as 1 to 1.0. */
export function wholeNumbersIn(categories: readonly string[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const category of categories) {
    const plain = withoutPointZero(category);
    if (/^[+-]?\d+$/.test(plain) && (plain === category || !found.has(plain))) found.set(plain, category);
  }
  return found;
}

const spellers = new WeakMap<readonly string[], (text: string) => string>();

/**
 * Returns a function that respells a text to match a category in `known`: a whole number with or without its
 * .0, and a boolean in the known words. A text that is in `known` is unchanged. The function is cached, so
 * the list must never change.
 */
export function categorySpeller(known: readonly string[]): (text: string) => string {
  if (!spellers.has(known)) {
    const [exact, numbers, asTruth] = [new Set(known), wholeNumbersIn(known), truthSpeller(known)];
    spellers.set(known, (text) => {
      if (exact.has(text)) return text;
      const plain = withoutPointZero(text);
      const spelt = numbers.get(plain) ?? asTruth(plain);
      return spelt === plain && !exact.has(plain) ? text : spelt;
    });
  }
  return spellers.get(known)!;
}
