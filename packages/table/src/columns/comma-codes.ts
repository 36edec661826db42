/** A program that writes decimal commas gives the code 1 as 1,0 if it held the column as floats. */
import { type TextColumn, respelt, withoutCommaZero } from "@fedprep/core";
import type { TableContext } from "./ambiguous-formats.ts";
import { markOfTable } from "./number-survey.ts";

/** What is known of the categories that a column is to match. See `Wanted`. */
interface Expected {
  categories?: readonly string[];
  stored?: ReadonlySet<string>;
  keepsPointZero?: boolean;
  fixed?: boolean;
}

async function hasDecimalComma(context: TableContext, name: string, { fixed }: Expected): Promise<boolean> {
  const { options, continental } = context;
  if (options.decimal !== undefined || fixed) return options.decimal === "comma";
  // A cell like 1,0 could be a list, so its own column counts as evidence only in a semicolon-delimited file.
  return (await markOfTable(context, continental ? undefined : name)) === "comma";
}

/**
 * Respells 1,0 as 1 if the file's decimal mark is a comma. A fitted category that is spelt 1,0 is left
 * unchanged.
 */
export async function withPlainCommaCodes(
  context: TableContext,
  column: TextColumn,
  expected: Expected = {},
): Promise<TextColumn> {
  if (column.categories.every((text) => withoutCommaZero(text) === text)) return column;
  if (!(await hasDecimalComma(context, column.name, expected))) return column;
  const { categories, stored, keepsPointZero } = expected;
  const listed = new Set(categories);
  return respelt(column, (text) => {
    if (listed.has(text) || stored?.has(text)) return text;
    const plain = withoutCommaZero(text);
    if (!keepsPointZero) return plain;
    // The rule matches text exactly, so the cell is respelt only to a spelling that the rule contains.
    return [text.replace(",", "."), plain].find((each) => plain !== text && stored?.has(each)) ?? text;
  });
}
