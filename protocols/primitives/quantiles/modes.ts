/** Finds each column's commonest value over all parties' rows. */
import { type Column, LazyOrder } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { ownPart } from "../../engine/parts.ts";
import { mapPausing } from "../../engine/pausing.ts";
import { frequentTexts } from "../categories/frequent-texts.ts";
import { tallyOf } from "../categories/pooled-categories.ts";
import { type Search, searchKeys } from "./key-search.ts";
import { countBelowKey, valueOfKey } from "./pooled-quantiles.ts";

/** Looking for a rarer mode would show every value of a column that repeats none. */
const leastForMode = (allRows: number): number => Math.max(2, allRows / 100);

/** Gives the index of the largest count, or the first such index if there is a tie. */
const commonest = (rows: readonly number[]): number => rows.indexOf(Math.max(...rows));

/** Gives each column's mode, or `undefined` if no value occurs in at least `least(allRows)` rows. */
export async function modes(
  context: Context,
  columns: readonly Column[],
  least = leastForMode,
): Promise<(number | string | undefined)[]> {
  const searches = await mapPausing(
    context,
    columns.filter((column) => column.type === "numeric"),
    ({ values }): Search => {
      const own = new LazyOrder(values.filter(Number.isFinite));
      return {
        countBelow: (key) => countBelowKey(own, key),
        follow: (ranges, allRows) => ranges.filter(({ rows }) => rows >= least(allRows)),
      };
    },
  );
  const numbers = (
    await searchKeys(ownPart(context, "horizontal"), "probe-counts", "finding modes", searches)
  ).map(({ ranges }) =>
    ranges.length === 0 ? undefined : valueOfKey(ranges[commonest(ranges.map(({ rows }) => rows))].low),
  );
  const texts = await frequentTexts(
    context,
    columns.filter((column) => column.type === "string").map(tallyOf),
    least,
  );
  const words = texts.map((found): string | undefined => found.texts[commonest(found.rows)]);
  return columns.map(({ type }) => (type === "numeric" ? numbers : words).shift());
}
