/**
 * Databases can hold dates that other formats cannot. Each is read as the nearest day that every format
 * supports.
 */
import { quoted } from "@fedprep/core";

const [FIRST_DAY, LAST_DAY] = ["0001-01-01", "9999-12-31"];

/**
 * Takes a date or a timestamp as PostgreSQL or DuckDB spells it, and limits it to the years 1 to 9999.
 * Infinity only means "no end", so `onMoved` is called just for a real day outside those years.
 */
export function limitedDate(text: string, hasZone: boolean, onMoved: () => void): string {
  const isBeforeYearOne = text.includes("BC");
  if (text[4] === "-" && !isBeforeYearOne) return text;
  if (!text.endsWith("infinity")) onMoved();
  const day = isBeforeYearOne || text === "-infinity" ? FIRST_DAY : LAST_DAY;
  return hasZone ? `${day} 00:00:00+00` : day;
}

/** Makes an `onMoved` callback for `limitedDate` that warns only once for its column. */
export function movedDatesWarner(file: string, column: string, warn: (warning: string) => void): () => void {
  let warned = false;
  return () => {
    if (!warned)
      warn(
        `${file}: column ${quoted(column)} has dates outside the years 1 to 9999, which are read as ${FIRST_DAY} or ${LAST_DAY}; correct them if they are mistakes`,
      );
    warned = true;
  };
}
