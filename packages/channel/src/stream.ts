import { FedprepError, total } from "@fedprep/core";
import { badMessage } from "./codec.ts";
import { CHUNK_BYTES, FrameKind } from "./frames.ts";

export const MAX_MESSAGE_BYTES = 64 << 20;
/** The limit on data frames in flight. It lets 64 KiB messages fill 100 Mbit/s at a round trip of 100 ms. */
export const WINDOW_FRAMES = 36;
/**
 * No frame is sent while this many bytes are in flight. More would delay heartbeats too long on a slow link.
 */
export const WINDOW_BYTES = 16 * CHUNK_BYTES;
const ACK_EVERY_FRAMES = 4;
const ACK_BYTES = 6;
/** While more bytes than this are unread, no new frames are acknowledged, which pauses the sender. */
const UNREAD_BYTES = 8 << 20;
/** Each unread message counts as this many extra bytes, so that a flood of tiny messages is bounded too. */
const MESSAGE_COST_BYTES = 1024;

interface Pending<Value> {
  resolve: (value: Value) => void;
  reject: (error: Error) => void;
}

/** Ordered messages to and from one peer, split into frames, with flow control. It does no cryptography. */
export class Stream {
  readonly #peer: string;
  readonly #transmit: (kind: FrameKind, payload: Uint8Array) => void;
  #ended: Error | undefined;

  readonly #outgoing: (Pending<void> & { rest: Buffer })[] = [];
  /** The size of each frame that is not yet acknowledged. */
  readonly #inFlight: number[] = [];
  #framesAcknowledged = 0;

  readonly #readers: Pending<Buffer>[] = [];
  readonly #unread: Buffer[] = [];
  #unreadBytes = 0;
  #parts: Buffer[] = [];
  #framesReceived = 0;
  #framesGranted = 0;
  #bytesSinceGrant = 0;

  constructor(peer: string, transmit: (kind: FrameKind, payload: Uint8Array) => void) {
    this.#peer = peer;
    this.#transmit = transmit;
  }

  /**
   * Resolves once the message's last frame is sent. Parties that send each other a lot must read while they
   * write, or they deadlock.
   */
  async write(message: Buffer): Promise<void> {
    if (this.#ended) throw this.#ended;
    if (message.length > MAX_MESSAGE_BYTES) {
      throw new FedprepError(
        "over-limit",
        `a message to ${this.#peer} is over ${MAX_MESSAGE_BYTES >> 20} MiB`,
        {
          hint: "Give the step fewer columns or bins.",
        },
      );
    }
    return new Promise((resolve, reject) => {
      this.#outgoing.push({ rest: message, resolve, reject });
      this.#pump();
    });
  }

  async read(): Promise<Buffer> {
    const message = this.#unread.shift();
    if (message !== undefined) {
      this.#unreadBytes -= message.length + MESSAGE_COST_BYTES;
      this.#acknowledgeIfDue();
      return message;
    }
    if (this.#ended) throw this.#ended;
    return new Promise((resolve, reject) => this.#readers.push({ resolve, reject }));
  }

  onData(payload: Buffer, last: boolean): void {
    if (++this.#framesReceived > this.#framesGranted + WINDOW_FRAMES || this.#bytesSinceGrant >= WINDOW_BYTES)
      throw badMessage(this.#peer, "frames past its window");
    this.#bytesSinceGrant += payload.length;
    if (this.#parts.push(payload) * CHUNK_BYTES > MAX_MESSAGE_BYTES)
      throw badMessage(this.#peer, "an oversized message");
    if (last) {
      const message = this.#parts.length === 1 ? payload : Buffer.concat(this.#parts);
      this.#parts = [];
      const reader = this.#readers.shift();
      if (reader) reader.resolve(message);
      else {
        this.#unread.push(message);
        this.#unreadBytes += message.length + MESSAGE_COST_BYTES;
      }
    }
    this.#acknowledgeIfDue();
  }

  onAcknowledgement(payload: Buffer): void {
    const frames = payload.length === ACK_BYTES ? payload.readUIntBE(0, ACK_BYTES) : -1;
    if (frames < this.#framesAcknowledged || frames > this.#framesAcknowledged + this.#inFlight.length) {
      throw badMessage(this.#peer, "an impossible acknowledgement");
    }
    this.#inFlight.splice(0, frames - this.#framesAcknowledged);
    this.#framesAcknowledged = frames;
    this.#pump();
  }

  /**
   * Sends the current acknowledgement. This is also the heartbeat, since a repeat does not move the window.
   */
  acknowledge(): void {
    const payload = Buffer.alloc(ACK_BYTES);
    payload.writeUIntBE(this.#framesGranted, 0, ACK_BYTES);
    this.#transmit(FrameKind.ack, payload);
  }

  /**
   * Rejects all pending and future reads and writes. Messages that have already arrived can still be read.
   */
  end(reason: Error): void {
    this.#ended ??= reason;
    for (const pending of [...this.#readers.splice(0), ...this.#outgoing.splice(0)])
      pending.reject(this.#ended);
  }

  #acknowledgeIfDue(): void {
    const due = this.#framesReceived - this.#framesGranted >= ACK_EVERY_FRAMES;
    if (!due || this.#unreadBytes > UNREAD_BYTES || this.#ended) return;
    this.#framesGranted = this.#framesReceived;
    this.#bytesSinceGrant = 0;
    this.acknowledge();
  }

  #pump(): void {
    while (
      this.#outgoing.length > 0 &&
      this.#inFlight.length < WINDOW_FRAMES &&
      total(this.#inFlight) < WINDOW_BYTES
    ) {
      const next = this.#outgoing[0];
      const chunk = next.rest.subarray(0, CHUNK_BYTES);
      next.rest = next.rest.subarray(chunk.length);
      const last = next.rest.length === 0;
      if (last) this.#outgoing.shift();
      this.#inFlight.push(chunk.length);
      this.#transmit(last ? FrameKind.last : FrameKind.part, chunk);
      if (last) next.resolve();
    }
  }
}
