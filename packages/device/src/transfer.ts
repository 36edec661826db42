import { type Message, badMessage, bytes, message } from "@fedprep/channel";

/** Ordered, encrypted messages to and from named peers. */
export interface Channel {
  send<Value>(to: string, type: Message<Value>, value: Value): Promise<void>;
  receive<Value>(from: string, type: Message<Value>): Promise<Value>;
  nextPairSecret(peer: string): Uint8Array;
}

const PIECE_BYTES = 4 << 20;

/** Sends bytes of any length in bounded messages. The receiver must know the length. */
export async function sendBytes(channel: Channel, to: string, tag: string, data: Uint8Array): Promise<void> {
  const piece = message(tag, bytes(1, PIECE_BYTES));
  for (let at = 0; at < data.length; at += PIECE_BYTES)
    await channel.send(to, piece, data.subarray(at, at + PIECE_BYTES));
}

/** Fills `target` with what `sendBytes` sent. */
export async function receiveBytes(
  channel: Channel,
  from: string,
  tag: string,
  target: Uint8Array,
): Promise<Uint8Array> {
  const piece = message(tag, bytes(1, PIECE_BYTES));
  for (let at = 0; at < target.length; at += PIECE_BYTES) {
    const received = await channel.receive(from, piece);
    if (received.length !== Math.min(PIECE_BYTES, target.length - at))
      throw badMessage(from, `"${tag}" of the wrong length`);
    target.set(received, at);
  }
  return target;
}

/** Sends and receives concurrently, so that flow control cannot deadlock the two sides. */
export async function swap<Value>(
  channel: Channel,
  peer: string,
  type: Message<Value>,
  mine: Value,
): Promise<Value> {
  return (await Promise.all([channel.receive(peer, type), channel.send(peer, type, mine)]))[0];
}

export async function swapBytes(
  channel: Channel,
  peer: string,
  tag: string,
  mine: Uint8Array,
  length = mine.length,
): Promise<Uint8Array> {
  const receiving = receiveBytes(channel, peer, tag, new Uint8Array(length));
  return (await Promise.all([receiving, sendBytes(channel, peer, tag, mine)]))[0];
}

/** Bytes that worker threads read without a copy. */
export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length));
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
