import { type Message, badMessage, bytes, message } from "@fedprep/channel";
import type { Workers } from "./workers.ts";

/** All that a device knows of the job around it. */
export interface Runtime {
  me: string;
  /** In job order, this party included. */
  parties: readonly string[];
  send<Value>(to: string, type: Message<Value>, value: Value): Promise<void>;
  receive<Value>(from: string, type: Message<Value>): Promise<Value>;
  nextPairSecret(peer: string): Uint8Array;
  /** Throws unless the step declared this disclosure to these parties. Call it before sending. */
  open(disclosure: string, learners: readonly string[]): void;
  workers: Workers;
}

/** Told how much of a long computation is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

const PIECE_BYTES = 4 << 20;

/** Sends bytes of any length in bounded messages. The receiver must know the length. */
export async function sendBytes(runtime: Runtime, to: string, tag: string, data: Uint8Array): Promise<void> {
  const piece = message(tag, bytes(1, PIECE_BYTES));
  for (let at = 0; at < data.length; at += PIECE_BYTES)
    await runtime.send(to, piece, data.subarray(at, at + PIECE_BYTES));
}

/** Fills `target` with what `sendBytes` sent. */
export async function receiveBytes(
  runtime: Runtime,
  from: string,
  tag: string,
  target: Uint8Array,
): Promise<Uint8Array> {
  const piece = message(tag, bytes(1, PIECE_BYTES));
  for (let at = 0; at < target.length; at += PIECE_BYTES) {
    const received = await runtime.receive(from, piece);
    if (received.length !== Math.min(PIECE_BYTES, target.length - at))
      throw badMessage(from, `"${tag}" of the wrong length`);
    target.set(received, at);
  }
  return target;
}

/** Bytes that worker threads read without a copy. */
export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length));
}
