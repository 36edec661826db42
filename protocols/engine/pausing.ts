import type { Context } from "./context.ts";

/** `Array.map` for work that is long enough to need a pause between items. */
export async function mapPausing<Item, Result>(
  context: Context,
  items: readonly Item[],
  work: (item: Item, index: number) => Result | Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, item] of items.entries()) {
    await context.node.pause();
    results.push(await work(item, index));
  }
  return results;
}
