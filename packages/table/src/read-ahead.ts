/**
 * Returns a function that reads items by index, for mostly sequential access. It reads the item's whole
 * batch, prefetches the next batch, and keeps no others.
 */
export function readingAhead<Item>(
  count: number,
  batchSize: number,
  read: (start: number, end: number) => Promise<Item[]>,
): (index: number) => Promise<Item> {
  const held = new Map<number, Promise<Item[]>>();
  return async (index) => {
    const start = index - (index % batchSize);
    const wanted = [start, start + batchSize].filter((first) => first < count);
    for (const first of held.keys()) if (!wanted.includes(first)) held.delete(first);
    for (const first of wanted.filter((each) => !held.has(each))) {
      held.set(first, read(first, Math.min(count, first + batchSize)));
      // A failure surfaces when an item of that batch is wanted.
      held.get(first)!.catch(() => undefined);
    }
    return (await held.get(start)!)[index - start];
  };
}
