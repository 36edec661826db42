import { MISSING_SPELLINGS, NUMBER_PATTERN } from "@fedprep/core";
import { sqlText } from "./database.ts";

/** A column of the table `source`, where it is called c0, c1 and so on. */
export interface SourceColumn {
  name: string;
  sql: string;
  /** What the file says of its type. CSV says nothing. */
  stored: "untyped" | "integer" | "single" | "real" | "other";
}

export function storedType(sqlType: string): SourceColumn["stored"] {
  if (/^U?(TINY|SMALL|BIG|HUGE)INT$|^U?INTEGER$/.test(sqlType)) return "integer";
  if (sqlType === "FLOAT") return "single";
  return /^(DOUBLE|DECIMAL\(\d+,\d+\))$/.test(sqlType) ? "real" : "other";
}

/** A whole number stored as a real reads as it would in CSV: 7, not 7.0. */
export function asText({ sql, stored }: SourceColumn): string {
  if (stored !== "real" && stored !== "single") return `${sql}::VARCHAR`;
  return `CASE WHEN ${sql} = trunc(${sql}) AND abs(${sql}) < 1e37 THEN ${sql}::HUGEINT::VARCHAR
    WHEN NOT isnan(${sql}) THEN ${sql}::VARCHAR END`;
}

/** NaN for a missing value, and NULL for any other cell that is not a plain number. */
export function asNumber({ sql, stored }: SourceColumn): string {
  // Widened directly, 0.1 would become 0.10000000149, and fall past a split at 0.1.
  if (stored === "single") return `coalesce(${sql}::VARCHAR::DOUBLE, 'nan')`;
  if (stored !== "untyped") return `coalesce(${sql}::DOUBLE, 'nan')`;
  // The cast alone would take 1_000 and +-1 for numbers.
  return `CASE WHEN regexp_full_match(${sql}, ${sqlText(NUMBER_PATTERN)}, 'i') THEN try_cast(${sql} AS DOUBLE)
    WHEN ${sql} IS NULL OR ${sql} IN (${MISSING_SPELLINGS.map(sqlText).join()}) THEN 'nan'::DOUBLE END`;
}
