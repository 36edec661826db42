/**
 * Finds chosen values among all parties' rows by narrowing ranges of 64-bit keys.
 *
 * Who learns what: every party learns the pooled number of rows in each range that is probed.
 *
 * Flow: the first round halves the key space, and each of 21 more cuts every range still of
 * interest into eight. One secure sum per round serves all searches, and after the last each range
 * is a single key. A wider cut would take fewer rounds and reveal more counts.
 */
import type { Context } from "../../engine/context.ts";
import { mapPausing } from "../../engine/pausing.ts";

const KEY_BITS = 64n;
const BITS_PER_ROUND = 3n;

/** A range of keys that starts at `low`. All ranges of a round have the same width. */
export interface Range {
  low: bigint;
  /** The number of all parties' rows with a key in the range. */
  rows: number;
  /** The number of all parties' rows with a key below the range. */
  below: number;
}

export interface Search {
  /** How many of this party's rows have a key less than `key`, which may be 2^64. */
  countBelow(key: bigint): number;
  /** Chooses which of these non-empty ranges to narrow further. Every party must make the same choice. */
  follow(ranges: Range[], allRows: number, width: bigint): Range[];
}

export interface SearchResult {
  /** The ranges that were followed to the end, in rising order. Each is one key wide. */
  ranges: Range[];
  allRows: number;
}

export async function searchKeys(
  context: Context,
  disclosure: string,
  activity: string,
  searches: readonly Search[],
  bitsPerRound = BITS_PER_ROUND,
): Promise<SearchResult[]> {
  const rounds = Math.ceil(Number(KEY_BITS) / Number(bitsPerRound));
  let found: SearchResult[] = searches.map(() => ({ ranges: [{ low: 0n, rows: 0, below: 0 }], allRows: 0 }));
  for (
    let round = 0, parentBits = KEY_BITS;
    round < rounds && found.some(({ ranges }) => ranges.length > 0);
    round++
  ) {
    const bits = BigInt(rounds - 1 - round) * bitsPerRound;
    const offsets = Array.from({ length: 1 << Number(parentBits - bits) }, (_, part) => BigInt(part) << bits);
    const mine = await mapPausing(context, searches, (search, index) =>
      found[index].ranges.flatMap(({ low }) => {
        const ranks = [...offsets, 1n << parentBits].map((offset) => search.countBelow(low + offset));
        return offsets.map((_, part) => ranks[part + 1] - ranks[part]);
      }),
    );
    const pooled = await context.devices.sumCounts(disclosure, mine.flat());

    let next = 0;
    found = found.map(({ ranges, allRows }, index) => {
      const parts: Range[] = [];
      for (const parent of ranges) {
        let { below } = parent;
        for (const offset of offsets) {
          const rows = pooled[next++];
          if (rows > 0) parts.push({ low: parent.low + offset, rows, below });
          below += rows;
        }
        if (round === 0) allRows = below;
      }
      return { ranges: searches[index].follow(parts, allRows, 1n << bits), allRows };
    });
    parentBits = bits;
    context.node.progress(activity, (round + 1) / rounds);
  }
  return found;
}
