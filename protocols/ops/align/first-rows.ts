import { randomInt } from "node:crypto";

/** The number is small, since in a fresh hash table every row can cost a page fault. */
const ROWS_PER_PAUSE = 1 << 14;

/** Finds repeats by open addressing, in a fraction of the time and memory of a `Map`, and never rehashes. */
class SeenIds {
  readonly #ids: readonly string[];
  readonly #shift: number;
  /** Each slot is two numbers: a row plus one, or zero if the slot is free, and then the hash of that row's id. */
  readonly #slots: Int32Array;
  /** The multiplier is random, so that whoever chooses the ids cannot make their hashes collide. */
  readonly #multiplier = (2 * randomInt(2 ** 31) + 1) | 0;

  constructor(ids: readonly string[]) {
    const bits = Math.ceil(Math.log2(1.5 * ids.length + 2));
    this.#ids = ids;
    this.#shift = 32 - bits;
    this.#slots = new Int32Array(2 << bits);
  }

  /** Adds a row, and gives the first row that was added with the same id. That may be the row itself. */
  add(row: number): number {
    const slots = this.#slots;
    const multiplier = this.#multiplier;
    const id = this.#ids[row];
    let hash = multiplier;
    for (let at = 0; at < id.length; at++) {
      hash = Math.imul(hash ^ id.charCodeAt(at), multiplier);
      hash ^= hash >>> 15;
    }
    let slot = 2 * (Math.imul(hash, 0x9e3779b1) >>> this.#shift);
    for (; slots[slot] !== 0; slot = (slot + 2) & (slots.length - 1))
      if (slots[slot + 1] === hash && this.#ids[slots[slot] - 1] === id) return slots[slot] - 1;
    slots[slot] = row + 1;
    slots[slot + 1] = hash;
    return row;
  }
}

/** Gives the distinct ids that are not blank, and the first row of each. */
export async function firstRows(
  all: readonly string[],
  onRepeat: (earlier: number, row: number) => void,
  pause: () => Promise<void>,
): Promise<{ rows: Uint32Array; ids: readonly string[] }> {
  const seen = new SeenIds(all);
  const rows = new Uint32Array(all.length);
  let count = 0;
  const scan = (start: number, end: number): void => {
    for (let row = start; row < end; row++) {
      if (all[row] === "") continue;
      const earlier = seen.add(row);
      if (earlier === row) rows[count++] = row;
      else onRepeat(earlier, row);
    }
  };
  for (let start = 0; start < all.length; start += ROWS_PER_PAUSE) {
    await pause();
    scan(start, Math.min(all.length, start + ROWS_PER_PAUSE));
  }
  if (count === all.length) return { rows, ids: all };

  const ids = new Array<string>(count);
  for (let index = 0; index < count; index++) {
    if (index % ROWS_PER_PAUSE === 0) await pause();
    ids[index] = all[rows[index]];
  }
  return { rows: rows.subarray(0, count), ids };
}
