/** Normalises a name or a label, so that case, white space and Unicode form do not matter in comparisons. */
export function folded(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

const twinsIn = new WeakMap<readonly string[], Map<string, string[]>>();

/**
 * Returns the names that equal `name` once folded. An index of the list is cached, so it must never change.
 */
export function namesLike(name: string, names: readonly string[]): string[] {
  let twins = twinsIn.get(names);
  if (twins === undefined) {
    twinsIn.set(names, (twins = new Map<string, string[]>()));
    for (const each of names) twins.set(folded(each), [...(twins.get(folded(each)) ?? []), each]);
  }
  return twins.get(folded(name)) ?? [];
}

/** Finds `name` in `names`: the exact match, or else the only name that equals it once folded. */
export function findName(name: string, names: readonly string[]): string | undefined {
  const twins = namesLike(name, names);
  return twins.includes(name) ? name : twins.length === 1 ? twins[0] : undefined;
}

const keysIn = new WeakMap<object, string[]>();

/** The entry for a column in a map that a user wrote. The map must never change. */
export function entryFor<Value>(map: Record<string, Value>, name: string): Value | undefined {
  if (!keysIn.has(map)) keysIn.set(map, Object.keys(map));
  const key = findName(name, keysIn.get(map)!);
  return key === undefined ? undefined : map[key];
}
