import { randomInt } from "node:crypto";
import { inChunks } from "./chunks.ts";

/** A uniform permutation, by the inside-out Fisher-Yates shuffle from the operating system's generator. */
export async function secretPermutation(count: number): Promise<Uint32Array> {
  const order = new Uint32Array(count);
  await inChunks(count, (start, end) => {
    for (let next = start; next < end; next++) {
      const place = randomInt(next + 1);
      order[next] = order[place];
      order[place] = next;
    }
  });
  return order;
}

export function itemsAt(items: readonly string[], positions: Uint32Array): string[] {
  const chosen = new Array<string>(positions.length);
  for (let at = 0; at < positions.length; at++) chosen[at] = items[positions[at]];
  return chosen;
}

export const marksFor = (count: number): Uint8Array => new Uint8Array(Math.ceil(count / 8));
export const isMarked = (marks: Uint8Array, index: number): boolean =>
  (marks[index >> 3] & (1 << (index & 7))) !== 0;

export function mark(marks: Uint8Array, index: number): void {
  marks[index >> 3] |= 1 << (index & 7);
}

/** Maps marks on a shuffled list back to the original order. The shuffle put item `order[i]` in place i. */
export async function unshuffleMarks(marks: Uint8Array, order: Uint32Array): Promise<Uint8Array> {
  const before = marksFor(order.length);
  await inChunks(order.length, (start, end) => {
    for (let place = start; place < end; place++) if (isMarked(marks, place)) mark(before, order[place]);
  });
  return before;
}

export async function markedPositions(marks: Uint8Array): Promise<Uint32Array> {
  const positions = new Uint32Array(countMarks(marks));
  let found = 0;
  await inChunks(8 * marks.length, (start, end) => {
    for (let index = start; index < end; index++) if (isMarked(marks, index)) positions[found++] = index;
  });
  return positions;
}

export function countMarks(marks: Uint8Array): number {
  let count = 0;
  for (const byte of marks) for (let rest = byte; rest !== 0; rest &= rest - 1) count++;
  return count;
}
