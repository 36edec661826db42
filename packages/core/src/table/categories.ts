/** Which texts are the same category. Exported SQL is built from these same definitions. */
import { truthSpeller } from "./truths.ts";

/**
 * A whole number as a program writes it from a column of floats. Three zeros are left out, since 1.000 may
 * be a thousand. The pattern means the same in JavaScript, RE2 and PostgreSQL.
 */
export const POINT_ZERO_PATTERN = "^[+-]?[0-9]+[.](0|00|0000+)$";

const pointZero = new RegExp(POINT_ZERO_PATTERN);

/** Gives 1 for 1.0, and any other text as it is. */
export const withoutPointZero = (text: string): string =>
  pointZero.test(text) ? text.slice(0, text.indexOf(".")) : text;

/** The same for a file with decimal commas: it gives 1 for 1,0. */
export function withoutCommaZero(text: string): string {
  const comma = text.indexOf(",");
  return comma > 0 && pointZero.test(text.replace(",", ".")) ? text.slice(0, comma) : text;
}

/** For each whole number among these categories, by its plain spelling, the category that stands for it. */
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
 * Gives a text as `known` spells that category: a whole number with or without its .0, and a boolean in its
 * words. A text that is itself known always stays. The list is indexed once, so it must never change.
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
