/** The texts that a pipeline's rules hold. A cell that is spelt like one of them must keep that spelling. */
import { type Rule, type TextColumn, inputsOf, respelt, withoutPadding } from "@fedprep/core";

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

function textsOf(rule: Rule): readonly string[] {
  if (rule.kind === "function") return textsIn(rule.settings);
  return rule.kind === "lookup" && rule.type === "string" ? rule.categories : [];
}

/** For each of the file's text columns, the texts in the rules that read it, or that read text made from it. */
export function storedTexts(rules: readonly Rule[]): Map<string, Set<string>> {
  const [stored, sources] = [new Map<string, Set<string>>(), new Map<string, string[]>()];
  for (const rule of rules) {
    if (rule.kind === "drop") continue;
    const read = inputsOf(rule).filter(({ type }) => type === "string");
    const columns = [...new Set(read.flatMap(({ column }) => sources.get(column) ?? column))];
    sources.set(rule.column, columns);
    for (const column of columns) {
      if (!stored.has(column)) stored.set(column, new Set());
      for (const text of textsOf(rule)) stored.get(column)!.add(text);
    }
  }
  return stored;
}

const ESCAPED_BYTE = /\\x([\dA-F]{2})/g;
const escaped = new WeakMap<ReadonlySet<string>, Map<string, string>>();

function unescaped(text: string): string {
  const bytes = text.replace(ESCAPED_BYTE, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return withoutPadding(Buffer.from(bytes, "latin1").toString());
}

/** Respells cells to match rules that hold Parquet bytes in escaped form, such as caf\xC3\xA9 for café. */
export function withStoredEscapes(column: TextColumn, stored: ReadonlySet<string> | undefined): TextColumn {
  if (stored === undefined) return column;
  if (!escaped.has(stored)) {
    const pairs = [...stored].flatMap((text) =>
      text.includes("\\x") ? [[unescaped(text), text] as const] : [],
    );
    escaped.set(stored, new Map(pairs.filter(([plain]) => !stored.has(plain))));
  }
  const spellings = escaped.get(stored)!;
  return spellings.size === 0 ? column : respelt(column, (text) => spellings.get(text) ?? text);
}
