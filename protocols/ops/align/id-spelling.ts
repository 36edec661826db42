/** The differences in how an id is written that `align` can be told to ignore. */
import { idKey, listed } from "@fedprep/core";
import { z } from "zod";

export const ignorable = z.enum(["zeros", "case", "point-zero"]);
export type Ignorable = z.output<typeof ignorable>;

/** Each removes one difference from one part of an id. They run in this order, so that 0.0 becomes 0. */
const DIFFERENCES: Record<Ignorable, { name: string; remove(part: string): string }> = {
  "point-zero": { name: "a .0 after a whole number", remove: (part) => part.replace(/^(\d+)\.0+$/, "$1") },
  // The last character stays, so an id of only zeros is 0 and not blank.
  zeros: { name: "leading zeros", remove: (part) => part.replace(/^0+(?=\S)/, "") },
  // Converting to capitals first makes letters with two lower-case forms, such as the Greek sigma, agree.
  case: { name: "letter case", remove: (part) => part.toUpperCase().toLowerCase() },
};

const ROWS_PER_PAUSE = 1 << 14;

export const describeIgnored = (ignore: readonly Ignorable[]): string =>
  listed(ignore.map((each) => DIFFERENCES[each].name));

/** Splits a key from `idKey` into the cells that it was made from. The key must not be blank. */
export const idParts = (id: string, partCount: number): string[] =>
  partCount === 1 ? [id] : (JSON.parse(id) as string[]);

/** The ids in the form in which they are compared. */
export async function comparableIds(
  ids: readonly string[],
  partCount: number,
  ignore: readonly Ignorable[],
  pause: () => Promise<void>,
): Promise<string[]> {
  const chosen = Object.entries(DIFFERENCES).filter(([key]) => ignore.includes(key as Ignorable));
  const plain = (part: string): string => chosen.reduce((text, [, each]) => each.remove(text), part);
  const comparable = new Array<string>(ids.length);
  for (let row = 0; row < ids.length; row++) {
    if (row % ROWS_PER_PAUSE === 0) await pause();
    comparable[row] = ids[row] === "" ? "" : idKey(idParts(ids[row], partCount).map(plain));
  }
  return comparable;
}
