/**
 * Finds out whether a column whose quantiles were searched for is constant apart from rounding.
 *
 * The search rules that out for nearly every column. For any other, one more round counts the rows at each
 * of the doubles next to the splits. Those counts are probes like the search's own.
 */
import { isConstantRange, total } from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import { sumLists } from "../sums/pooled-sums.ts";
import type { Range, Search } from "./key-search.ts";
import { KEYS_WITHIN_ROUNDING, holds, valueOfKey } from "./pooled-quantiles.ts";

/** A search that remembers what its counts have shown of the column's least and greatest value. */
export class WatchedSearch implements Search {
  readonly #search: Search;
  #allRows = 0;
  #minAtMost = 0n;
  #maxAtLeast = 0n;

  constructor(search: Search) {
    this.#search = search;
  }

  countBelow(key: bigint): number {
    return this.#search.countBelow(key);
  }

  follow(ranges: Range[], allRows: number, width: bigint): Range[] {
    this.#allRows = allRows;
    for (const range of ranges) {
      if (holds(range, 0)) this.#minAtMost = range.low + width - 1n;
      if (holds(range, allRows - 1)) this.#maxAtLeast = range.low;
    }
    return this.#search.follow(ranges, allRows, width);
  }

  /** The keys that must hold every row if the column is constant. The list is empty if the search has already decided that. */
  keysToProbe(): bigint[] {
    const isUndecided =
      this.#minAtMost < this.#maxAtLeast &&
      isConstantRange(valueOfKey(this.#minAtMost), valueOfKey(this.#maxAtLeast));
    const first = this.#minAtMost - BigInt(KEYS_WITHIN_ROUNDING);
    return Array.from(
      { length: isUndecided ? 2 * KEYS_WITHIN_ROUNDING + 1 : 0 },
      (_, at) => first + BigInt(at),
    );
  }

  /** `rows` are the pooled counts at `keysToProbe`. */
  showsConstant(rows: readonly number[]): boolean {
    const taken = this.keysToProbe().filter((_, at) => rows[at] > 0);
    return (
      taken.length > 0 &&
      total(rows) === this.#allRows &&
      isConstantRange(valueOfKey(taken[0]), valueOfKey(taken.at(-1)!))
    );
  }
}

/** Gives each column's splits, or none for a constant column. The searches must have ended. */
export async function splitsUnlessConstant(
  context: Context,
  searches: readonly WatchedSearch[],
  splits: readonly number[][],
): Promise<number[][]> {
  const own = searches.map((search) =>
    search.keysToProbe().map((key) => search.countBelow(key + 1n) - search.countBelow(key)),
  );
  if (own.every(({ length }) => length === 0)) return [...splits];
  const pooled = await sumLists(context, "probe-ranks", own);
  return searches.map((search, column) => (search.showsConstant(pooled[column]) ? [] : splits[column]));
}
