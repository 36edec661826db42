import { LineCounter, isMap, isNode, isScalar, isSeq, parseDocument } from "yaml";
import { YAML_OPTIONS } from "./yaml-text.ts";

/**
 * Returns the file's name and the line of the value at `path`, or of its nearest ancestor that is in the
 * file.
 */
export function placeInYaml(file: string, text: string, path: readonly PropertyKey[]): string {
  const lineCounter = new LineCounter();
  let node: unknown = parseDocument(text, { ...YAML_OPTIONS, lineCounter }).contents;
  let start: number | undefined;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marker = pair?.key ?? node;
    if (isNode(marker)) start = marker.range?.[0];
  }
  return start === undefined ? file : `${file}, line ${lineCounter.linePos(start).line}`;
}
