/** Sorts strings as `<` does, by UTF-16 code unit, in a form that a thread can read without a copy. */
import { rowRange } from "@fedprep/core";
import { inChunks } from "./chunks.ts";

/** Key i is the bytes from `offsets[i]` to `offsets[i + 1]`. */
export interface PackedKeys {
  bytes: Uint8Array;
  offsets: Uint32Array;
}

const FEW_KEYS = 24;
/** One bucket for the keys that have ended, then one for each byte value. */
const BUCKETS = 257;

/**
 * Packs the chosen keys, with one byte per ASCII code unit and three for any other. UTF-8 would sort
 * surrogates differently.
 */
export async function packKeys(keys: readonly string[], chosen: Uint32Array): Promise<PackedKeys> {
  const offsets = new Uint32Array(new SharedArrayBuffer(4 * (chosen.length + 1)));
  let size = 0;
  await inChunks(chosen.length, (start, end) => {
    let sum = size;
    for (let index = start; index < end; index++) {
      const key = keys[chosen[index]];
      for (let at = 0; at < key.length; at++) sum += key.charCodeAt(at) < 0x80 ? 1 : 3;
      offsets[index + 1] = sum;
    }
    size = sum;
  });
  if (size !== offsets[chosen.length]) throw new RangeError("the keys take more than 4 GiB");

  const bytes = new Uint8Array(new SharedArrayBuffer(size));
  await inChunks(chosen.length, (start, end) => {
    for (let index = start, to = offsets[start]; index < end; index++) {
      const key = keys[chosen[index]];
      for (let at = 0; at < key.length; at++) {
        const unit = key.charCodeAt(at);
        if (unit >= 0x80) {
          bytes[to++] = 0x80 | (unit >> 14);
          bytes[to++] = (unit >> 7) & 0x7f;
        }
        bytes[to++] = unit & 0x7f;
      }
    }
  });
  return { bytes, offsets };
}

/** Whether key `left` sorts before key `right`, given that their first `depth` bytes are equal. */
function precedes({ bytes, offsets }: PackedKeys, left: number, right: number, depth: number): boolean {
  for (let a = offsets[left] + depth, b = offsets[right] + depth; b < offsets[right + 1]; a++, b++) {
    if (a === offsets[left + 1]) return true;
    if (bytes[a] !== bytes[b]) return bytes[a] < bytes[b];
  }
  return false;
}

function sortFew(keys: PackedKeys, order: Uint32Array, start: number, end: number, depth: number): void {
  for (let next = start + 1; next < end; next++) {
    const key = order[next];
    let at = next;
    for (; at > start && precedes(keys, key, order[at - 1], depth); at--) order[at] = order[at - 1];
    order[at] = key;
  }
}

/** Returns the keys' positions in sorted order, by a most-significant-byte radix sort. */
export function orderOf(keys: PackedKeys): Uint32Array {
  const { bytes, offsets } = keys;
  const order = rowRange(offsets.length - 1);
  const [moved, bucketOf] = [new Uint32Array(order.length), new Uint16Array(order.length)];
  const places = new Uint32Array(BUCKETS);
  const unsorted = [{ start: 0, end: order.length, depth: 0 }];

  const split = (start: number, end: number, depth: number): void => {
    places.fill(0);
    for (let at = start; at < end; at++) {
      const byte = offsets[order[at]] + depth;
      places[(bucketOf[at] = byte < offsets[order[at] + 1] ? bytes[byte] + 1 : 0)]++;
    }
    const together = places[bucketOf[start]] === end - start;
    for (let bucket = 0, place = start; place < end; bucket++) {
      const count = places[bucket];
      if (bucket > 0 && count > 1) unsorted.push({ start: place, end: place + count, depth: depth + 1 });
      places[bucket] = place;
      place += count;
    }
    if (together) return;
    for (let at = start; at < end; at++) moved[places[bucketOf[at]]++] = order[at];
    order.set(moved.subarray(start, end), start);
  };

  for (let range = unsorted.pop(); range !== undefined; range = unsorted.pop()) {
    const { start, end, depth } = range;
    if (end - start <= FEW_KEYS) sortFew(keys, order, start, end, depth);
    else split(start, end, depth);
  }
  return order;
}
