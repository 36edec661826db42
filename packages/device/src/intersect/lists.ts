/** Long lists of points or tags, sent while the rest is still being computed. */
import { type Message, MAX_PAYLOAD_BYTES, badMessage, bytes, message } from "@fedprep/channel";
import type { Channel } from "../transfer.ts";

/** A piece and its tag fill one frame. Smaller pieces would show the relay a list's size more precisely. */
const PIECE_BYTES = MAX_PAYLOAD_BYTES - 32;

const pieceAt = (tag: string, offset: number): Message<Uint8Array> => ({
  ...message(tag, bytes(1, PIECE_BYTES)),
  continues: offset > 0,
});

/** Sends `parts`, which total `length` bytes, in pieces of a fixed size. */
export async function sendList(
  channel: Channel,
  to: string,
  tag: string,
  length: number,
  parts: AsyncIterable<Uint8Array>,
): Promise<void> {
  const piece = new Uint8Array(Math.min(PIECE_BYTES, length));
  let [sent, filled] = [0, 0];
  for await (let part of parts) {
    while (part.length > 0) {
      const taken = part.subarray(0, piece.length - filled);
      piece.set(taken, filled);
      filled += taken.length;
      part = part.subarray(taken.length);
      if (filled < piece.length && sent + filled < length) continue;
      await channel.send(to, pieceAt(tag, sent), piece.subarray(0, filled));
      [sent, filled] = [sent + filled, 0];
    }
  }
}

export async function receiveList(
  channel: Channel,
  from: string,
  tag: string,
  length: number,
): Promise<Uint8Array> {
  const list = new Uint8Array(length);
  for (let at = 0; at < length; at += PIECE_BYTES) {
    const piece = await channel.receive(from, pieceAt(tag, at));
    if (piece.length !== Math.min(PIECE_BYTES, length - at))
      throw badMessage(from, `"${tag}" of the wrong length`);
    list.set(piece, at);
  }
  return list;
}

export async function collectList(length: number, parts: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const list = new Uint8Array(length);
  let filled = 0;
  for await (const part of parts) {
    list.set(part, filled);
    filled += part.length;
  }
  return list;
}
