import { randomInt } from "node:crypto";
import { mark, marksFor } from "./shuffle.ts";
import { inChunks } from "./chunks.ts";

const ABSENT = -1;

/** An open-addressing hash table over one list, whose entries are `size` words each. */
class Index {
  readonly #list: Int32Array;
  readonly #size: number;
  readonly #shift: number;
  /**
   * Two words per slot: the entry's index plus one (zero if free), and its hash, which avoids most reads of
   * the list.
   */
  readonly #slots: Int32Array;
  /** The hash multipliers are secret, so that no sender can force collisions. */
  readonly #multipliers: Int32Array;

  constructor(list: Int32Array, size: number) {
    const bits = Math.ceil(Math.log2((1.5 * list.length) / size + 2));
    this.#list = list;
    this.#size = size;
    this.#shift = 32 - bits;
    this.#slots = new Int32Array(2 << bits);
    this.#multipliers = Int32Array.from({ length: size }, () => 2 * randomInt(2 ** 31) + 1);
  }

  /**
   * Finds the indexed entry that equals this one, or `ABSENT`. An entry of the indexed list itself is added
   * if it is missing.
   */
  matchOf(list: Int32Array, entry: number): number {
    const size = this.#size;
    const slots = this.#slots;
    let hash = 0;
    for (let at = 0; at < size; at++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ list[entry * size + at], this.#multipliers[at]);
    let slot = 2 * (hash >>> this.#shift);
    for (; slots[slot] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot + 1] !== hash) continue;
      const match = slots[slot] - 1;
      let same = 0;
      while (same < size && this.#list[match * size + same] === list[entry * size + same]) same++;
      if (same === size) return match;
    }
    if (list !== this.#list) return ABSENT;
    slots[slot] = entry + 1;
    slots[slot + 1] = hash;
    return entry;
  }
}

/** Marks, in each list, the entries that are in all lists. An entry is `width` bytes, a multiple of four. */
export async function markCommon(lists: readonly Uint8Array[], width: number): Promise<Uint8Array[]> {
  const size = width / 4;
  const words = lists.map(({ buffer, byteOffset, length }) => new Int32Array(buffer, byteOffset, length / 4));
  const shortestFirst = [...words.keys()].sort((left, right) => words[left].length - words[right].length);
  const shortest = words[shortestFirst[0]];
  const index = new Index(shortest, size);
  const matchesOf = words.map((list) => new Int32Array(list.length / size));
  /** For each entry of the shortest list, how many consecutive lists have contained it so far. */
  const seen = new Uint8Array(shortest.length / size);
  for (const [turn, owner] of shortestFirst.entries()) {
    const [list, matches] = [words[owner], matchesOf[owner]];
    await inChunks(matches.length, (start, end) => {
      for (let entry = start; entry < end; entry++) {
        const match = (matches[entry] = index.matchOf(list, entry));
        if (match !== ABSENT && seen[match] === turn) seen[match]++;
      }
    });
  }

  const marks = matchesOf.map((matches) => marksFor(matches.length));
  for (const [owner, matches] of matchesOf.entries()) {
    await inChunks(matches.length, (start, end) => {
      for (let entry = start; entry < end; entry++)
        if (matches[entry] !== ABSENT && seen[matches[entry]] === lists.length) mark(marks[owner], entry);
    });
  }
  return marks;
}
