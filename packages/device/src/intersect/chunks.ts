import { setImmediate } from "node:timers/promises";

/** Short, since in a fresh hash table every item can cost a page fault. */
const STRETCH_ITEMS = 1 << 14;

/** Runs `work` over `count` items on the main thread, and lets heartbeats through between stretches. */
export async function inStretches(count: number, work: (start: number, end: number) => void): Promise<void> {
  for (let start = 0; start < count; start += STRETCH_ITEMS) {
    if (start > 0) await setImmediate();
    work(start, Math.min(count, start + STRETCH_ITEMS));
  }
}
