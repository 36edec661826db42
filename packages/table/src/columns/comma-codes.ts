/** A program that writes decimal commas gives the code 1 as 1,0 if it held the column as floats. */
import { type TextColumn, respelt, withoutCommaZero } from "@fedprep/core";
import type { Setting } from "./ambiguous-formats.ts";
import { markOfTable } from "./number-survey.ts";

/** What is known of the categories that a column is to match. See `Wanted`. */
interface Expected {
  categories?: readonly string[];
  stored?: ReadonlySet<string>;
  keepsPointZero?: boolean;
  fixed?: boolean;
}

async function hasDecimalComma(setting: Setting, name: string, { fixed }: Expected): Promise<boolean> {
  const { options, continental } = setting;
  if (options.decimal !== undefined || fixed) return options.decimal === "comma";
  // A cell like 1,0 could be a list, so it speaks for itself only in a file of semicolons.
  return (await markOfTable(setting, continental ? undefined : name)) === "comma";
}

/** The column with 1,0 as 1, if the file's decimal mark is a comma. A category that is known as 1,0 stays. */
export async function withPlainCommaCodes(
  setting: Setting,
  column: TextColumn,
  expected: Expected = {},
): Promise<TextColumn> {
  if (column.categories.every((text) => withoutCommaZero(text) === text)) return column;
  if (!(await hasDecimalComma(setting, column.name, expected))) return column;
  const { categories, stored, keepsPointZero } = expected;
  const listed = new Set(categories);
  return respelt(column, (text) => {
    if (listed.has(text) || stored?.has(text)) return text;
    const plain = withoutCommaZero(text);
    if (!keepsPointZero) return plain;
    // Such a rule takes text as it is written, so only a spelling that it holds may take the cell's place.
    return [text.replace(",", "."), plain].find((each) => plain !== text && stored?.has(each)) ?? text;
  });
}
