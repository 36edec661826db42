import { setImmediate } from "node:timers/promises";

/** Chunks are short, since in a fresh hash table every item can cost a page fault. */
const CHUNK_ITEMS = 1 << 14;

/**
 * Runs `work` over `count` items on the main thread, yielding between chunks so that heartbeats are not
 * delayed.
 */
export async function inChunks(count: number, work: (start: number, end: number) => void): Promise<void> {
  for (let start = 0; start < count; start += CHUNK_ITEMS) {
    if (start > 0) await setImmediate();
    work(start, Math.min(count, start + CHUNK_ITEMS));
  }
}
