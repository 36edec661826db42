import { setImmediate } from "node:timers/promises";
import { POINT_BYTES } from "./curve.ts";
import { mark, marksFor } from "./shuffle.ts";

/** Marks, in each list, the points that are in all lists. */
export async function markCommon(lists: readonly Uint8Array[]): Promise<Uint8Array[]> {
  const visit = async (list: Uint8Array, onPoint: (point: string, index: number) => void): Promise<void> => {
    const buffer = Buffer.from(list.buffer, list.byteOffset, list.length);
    for (let index = 0; index * POINT_BYTES < list.length; index++) {
      onPoint(buffer.toString("latin1", index * POINT_BYTES, (index + 1) * POINT_BYTES), index);
      if (index % 0x10000 === 0) await setImmediate();
    }
  };

  let common: Set<string> | undefined;
  for (const list of lists.toSorted((left, right) => left.length - right.length)) {
    const [earlier, next] = [common, new Set<string>()];
    await visit(list, (point) => (earlier?.has(point) ?? true) && next.add(point));
    common = next;
  }

  const marks = lists.map((list) => marksFor(list.length / POINT_BYTES));
  for (const [owner, list] of lists.entries()) {
    await visit(list, (point, index) => common!.has(point) && mark(marks[owner], index));
  }
  return marks;
}
