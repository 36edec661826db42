/** The columns that a folder of Parquet parts keeps in the names of its folders, as in year=2024. */
import { isUtf8 } from "node:buffer";
import type { StoredType } from "./stored-column.ts";

export interface Partition {
  key: string;
  value: string | null;
}

const MISSING_VALUE = "__HIVE_DEFAULT_PARTITION__";

/** Decodes percent escapes. A percent sign that starts no valid escape is kept. */
function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Buffer.from(escapes.replaceAll("%", ""), "hex");
    return isUtf8(bytes) ? bytes.toString() : escapes;
  });
}

/** Parses a folder name of the form key=value, or returns `undefined`. */
export function partitionOf(folderName: string): Partition | undefined {
  const equals = folderName.indexOf("=");
  if (equals < 1) return undefined;
  const value = folderName.slice(equals + 1);
  return {
    key: unescaped(folderName.slice(0, equals)),
    value: value === "" || value === MISSING_VALUE ? null : unescaped(value),
  };
}

/**
 * Infers a partition column's type. It is integer only if every value would print back unchanged, which 007
 * would not.
 */
export function partitionType(values: readonly (string | null)[]): StoredType {
  return values.every((value) => value === null || /^(0|-?[1-9]\d{0,14})$/.test(value))
    ? { kind: "integer", isLong: false }
    : { kind: "untyped" };
}
