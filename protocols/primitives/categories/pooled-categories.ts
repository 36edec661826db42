/**
 * Unites the parties' category names without showing who holds which.
 *
 * Who learns what: every party learns each name and its pooled row count. Every sum is one over
 * rows, so the transcript would be the same however the rows were spread over the parties.
 *
 * Flow: the key search finds every name's 64-bit hash and row count. A second sum gives the row count times the
 * name's length, and a third the row count times each pair of its bytes. Dividing by the row count leaves the name.
 */
import { createHash } from "node:crypto";
import { badMessage } from "@fedprep/channel";
import {
  FedprepError,
  LIMITS,
  type TextColumn,
  categoryCounts,
  compareCodePoints,
  countBelow,
  counted,
  listed,
  quoted,
  unflatten,
} from "@fedprep/core";
import type { Context } from "../../engine/context.ts";
import type { SearchResult, Search } from "../quantiles/key-search.ts";

const keyOf = (name: string): bigint => createHash("sha256").update(name).digest().readBigUInt64BE();

export function checkCategoryCount(column: string, categories: number): void {
  if (categories <= LIMITS.categories) return;
  throw new FedprepError(
    "over-limit",
    `column ${quoted(column)} has more than ${counted(LIMITS.categories, "category", "categories")}`,
    {
      hint: "Group its values, or list the other features under the step's columns.",
    },
  );
}

/** A column's distinct texts, and the number of rows that have each. */
export interface Tally {
  name: string;
  texts: string[];
  rows: number[];
}

export const tallyOf = (column: TextColumn): Tally => ({
  name: column.name,
  texts: column.categories,
  rows: categoryCounts(column),
});

type Hashed = { key: bigint; text: string; rows: number }[];
const hashes = new WeakMap<Tally, Hashed>();

function hashed(tally: Tally): Hashed {
  const { texts, rows } = tally;
  if (!hashes.has(tally))
    hashes.set(
      tally,
      texts
        .map((text, at) => ({ key: keyOf(text), text, rows: rows[at] }))
        .sort((left, right) => (left.key < right.key ? -1 : 1)),
    );
  return hashes.get(tally)!;
}

/** A key search over the hashes of a tally's texts. `follow` picks the ranges to narrow further. */
export function hashSearch(tally: Tally, follow: Search["follow"]): Search {
  const own = hashed(tally);
  const keys = own.map(({ key }) => key);
  const rowsBelow = [0];
  for (const { rows } of own) rowsBelow.push(rowsBelow[rowsBelow.length - 1] + rows);
  return { countBelow: (key) => rowsBelow[countBelow(keys, key)], follow };
}

/** A key search that finds the hash of every category. */
export function categorySearch(tally: Tally): Search {
  return hashSearch(tally, (ranges) => {
    checkCategoryCount(tally.name, ranges.length);
    return ranges;
  });
}

const misspelt = ({ parties }: Context): FedprepError =>
  badMessage(`one of ${listed(parties.peers)}`, "a category name that does not match its hash");

/** Recovers, by two secure sums, the text of each hash that a column's search found. */
export async function spellTexts(
  context: Context,
  disclosure: string,
  columns: readonly Tally[],
  found: readonly SearchResult[],
): Promise<string[][]> {
  if (columns.length === 0) return [];
  const entries = columns.flatMap((column, index) => {
    const mine = new Map(hashed(column).map((entry) => [entry.key, entry]));
    return found[index].ranges.map(({ low, rows }) => {
      const own = mine.get(low);
      return { key: low, rows, own: own && { rows: own.rows, name: Buffer.from(own.text) } };
    });
  });
  const refuse = (): never => {
    throw misspelt(context);
  };

  const lengthSums = await context.devices.sumCounts(
    disclosure,
    entries.map(({ own }) => (own ? own.rows * own.name.length : 0)),
  );
  const lengths = lengthSums.map((sum, index) => sum / entries[index].rows);
  if (!lengths.every((length) => Number.isInteger(length) && length <= LIMITS.categoryBytes)) refuse();

  const pairs = ({ own }: (typeof entries)[number], length: number): number[] =>
    Array.from({ length: Math.ceil(length / 2) }, (_, pair) =>
      own ? own.rows * (own.name[2 * pair] + 256 * (own.name[2 * pair + 1] ?? 0)) : 0,
    );
  const pairSums = await context.devices.sumCounts(
    disclosure,
    entries.flatMap((entry, index) => pairs(entry, lengths[index])),
  );

  let next = 0;
  const names = entries.map(({ key, rows, own }, index) => {
    const spelt = new Uint8Array(lengths[index] + 1);
    for (let at = 0; at < lengths[index]; at += 2) {
      const pair = pairSums[next++] / rows;
      spelt.set([pair & 0xff, pair >> 8], at);
    }
    const name = Buffer.from(spelt.subarray(0, -1));
    return keyOf(name.toString()) === key && (own?.name.equals(name) ?? true) ? name.toString() : refuse();
  });
  return unflatten(
    names,
    found.map(({ ranges }) => ranges.length),
  );
}

/** The united categories of each column, given what its `categorySearch` found. */
export async function spellCategories(
  context: Context,
  disclosure: string,
  tallies: readonly Tally[],
  found: readonly SearchResult[],
): Promise<string[][]> {
  return (await spellTexts(context, disclosure, tallies, found)).map((united, index) => {
    if (new Set([...united, ...tallies[index].texts]).size !== united.length) throw misspelt(context);
    return united.sort(compareCodePoints);
  });
}
