/** Fixed-width exports pad their cells with NUL bytes. These are turned into spaces, which are trimmed everywhere. */
import { QUOTE, SPACE } from "./block.ts";
import type { Pieces } from "./bytes.ts";

export const NUL = 0;
const CTRL_Z = 0x1a;

const isOuter = (byte: number): boolean => byte === NUL || byte === SPACE || byte === QUOTE;

/**
 * Replaces a cell's NUL padding with spaces, in place. A NUL between two characters is not padding, and
 * stays.
 */
export function blankPadding(bytes: Buffer, start: number, end: number): void {
  for (; start < end && isOuter(bytes[start]); start++) if (bytes[start] === NUL) bytes[start] = SPACE;
  for (; end > start && isOuter(bytes[end - 1]); end--) if (bytes[end - 1] === NUL) bytes[end - 1] = SPACE;
}

/** A copy with a space for every NUL, for judging a text's layout. */
export const withSpacesForNuls = (bytes: Buffer): Buffer =>
  bytes.includes(NUL) ? Buffer.from(bytes.map((byte) => byte || SPACE)) : bytes;

/** Whether a NUL lies between two characters of one cell, as in UTF-16 that is read as UTF-8. */
export const hasInnerNul = (text: string, delimiter: string): boolean =>
  text.split(delimiter).some((cell) => /[^\0\s"]\0+[^\0\s"]/.test(cell));

/** Leaves out the Ctrl-Z with which DOS and mainframe programs end a file. */
export async function* withoutEndMark(pieces: Pieces): Pieces {
  let isHeld = false;
  for await (const piece of pieces) {
    if (piece.length === 0) continue;
    if (isHeld) yield Buffer.of(CTRL_Z);
    isHeld = piece.at(-1) === CTRL_Z;
    if (piece.length > Number(isHeld)) yield isHeld ? piece.subarray(0, -1) : piece;
  }
}
