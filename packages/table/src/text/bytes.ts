import { constants, createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { systemReason } from "@fedprep/core";
import { badFile } from "../faults.ts";
import { type Format, SIGNATURE_BYTES, formatOf } from "../formats.ts";

/** A file's bytes in order. Its `return` closes the file. */
export type Pieces = AsyncGenerator<Buffer, void>;

/**
 * Small enough that a piece and its cells' positions stay in the processor's cache while its columns are
 * read.
 */
export const PIECE_BYTES = 1 << 18;

/** Judges a file by its first bytes, whatever its name. A folder is taken to hold the parts of a Parquet table. */
export async function detectFormat(file: string): Promise<Format> {
  // Opening a pipe that has no writer would block for good without this flag.
  const handle = await open(file, constants.O_RDONLY | constants.O_NONBLOCK).catch((error: unknown) => {
    throw badFile(file, systemReason(error), "Check the path.");
  });
  try {
    const stats = await handle.stat();
    if (stats.isDirectory()) return "parquet";
    if (!stats.isFile()) throw badFile(file, "this is not an ordinary file", "Check the path.");
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(SIGNATURE_BYTES), 0, SIGNATURE_BYTES, 0);
    return formatOf(file, buffer.subarray(0, bytesRead));
  } finally {
    await handle.close();
  }
}

export async function* readPieces(file: string, gzipped: boolean): Pieces {
  const raw = createReadStream(file, { highWaterMark: PIECE_BYTES });
  try {
    yield* gzipped ? pipeline(raw, createGunzip({ chunkSize: PIECE_BYTES }), () => undefined) : raw;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code?.startsWith("Z_"))
      throw badFile(file, "this gzip file is damaged or cut short", "Copy or compress it again.");
    throw badFile(file, systemReason(error), "Check the file.");
  } finally {
    raw.destroy();
  }
}

/** Takes at least this many bytes off the front, unless there are fewer. */
export async function take(pieces: Pieces, bytes: number): Promise<Buffer> {
  const taken: Buffer[] = [];
  for (let length = 0; length < bytes;) {
    const { done, value } = await pieces.next();
    if (done) break;
    length += value.length;
    taken.push(value);
  }
  return Buffer.concat(taken);
}

/** Undoes `take`. */
export async function* rejoined(head: Buffer, rest: Pieces): Pieces {
  try {
    for (let at = 0; at < head.length; at += PIECE_BYTES) yield head.subarray(at, at + PIECE_BYTES);
    yield* rest;
  } finally {
    await rest.return();
  }
}
