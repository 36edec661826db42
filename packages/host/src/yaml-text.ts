import { quoted } from "@fedprep/core";
import {
  type Document,
  LineCounter,
  isAlias,
  isCollection,
  isNode,
  isPair,
  isScalar,
  parseDocument,
  visit,
} from "yaml";

/**
 * The parser's options. Pretty errors are off because each copies its line, so a long line with many errors
 * would take minutes. `checkKeys` replaces `uniqueKeys`.
 */
export const YAML_OPTIONS = {
  logLevel: "error",
  merge: true,
  prettyErrors: false,
  uniqueKeys: false,
} as const;

/**
 * The limit on values after aliases are expanded. It is about what the largest file could hold without
 * aliases.
 */
const MOST_VALUES = 2_000_000;
/** Anchors and aliases are limited because the library searches all of them to resolve each alias. */
const MOST_ANCHORS_AND_ALIASES = 20_000;

/**
 * Refuses repeated keys. The library's check takes quadratic time, and lets `1` and `"1"` overwrite each
 * other.
 */
function checkKeys(document: Document, lineCounter: LineCounter): void {
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<string>();
      for (const { key } of items) {
        // A symbol is the merge key, which may repeat.
        if (!isScalar<string | number | boolean | symbol | null>(key) || typeof key.value === "symbol")
          continue;
        const name = String(key.value ?? "");
        if (seen.has(name))
          throw new Error(
            `the key ${quoted(name)} is repeated at line ${lineCounter.linePos(key.range![0]).line}`,
          );
        seen.add(name);
      }
    },
  });
}

function countAnchorsAndAliases(document: Document): number {
  let count = 0;
  visit(document, { Node: (_, node) => void (count += Number(isAlias(node) || node.anchor !== undefined)) });
  return count;
}

/** Counts the values with every alias expanded. An alias inside its own anchor counts as infinite. */
function countValues(node: unknown, anchors: Map<string, number>): number {
  if (isAlias(node)) return anchors.get(node.source) ?? 1;
  if (isPair(node)) return countValues(node.key, anchors) + countValues(node.value, anchors);
  if (!isNode(node)) return 0;
  if (node.anchor) anchors.set(node.anchor, Infinity);
  const items: unknown[] = isCollection(node) ? node.items : [];
  const count = items.reduce((sum: number, item) => sum + countValues(item, anchors), 1);
  if (node.anchor) anchors.set(node.anchor, count);
  return count;
}

/** Parses YAML within size limits. The first line of any error's message is suitable to show to a user. */
export function parseYaml(text: string): { document: Document; written: unknown } {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { ...YAML_OPTIONS, lineCounter });
  if (document.errors.length > 0) {
    const [{ message, pos }] = document.errors;
    const { line, col } = lineCounter.linePos(pos[0]);
    throw new Error(`${message} at line ${line}, column ${col}`);
  }
  checkKeys(document, lineCounter);
  if (countAnchorsAndAliases(document) > MOST_ANCHORS_AND_ALIASES)
    throw new Error(`it has over ${MOST_ANCHORS_AND_ALIASES.toLocaleString("en")} anchors and aliases`);
  // The library's own limit on aliases takes no account of empty collections.
  if (countValues(document.contents, new Map()) > MOST_VALUES)
    throw new Error(`its aliases stand for over ${MOST_VALUES.toLocaleString("en")} values`);
  return { document, written: document.toJS() };
}
