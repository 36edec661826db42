import { createCipheriv, createDecipheriv } from "node:crypto";
import { FedprepError } from "@fedprep/core";
import type { PairKeys } from "./handshake.ts";

export const FrameKind = { part: 0, last: 1, ack: 2, abort: 3, bye: 4 } as const;
export type FrameKind = (typeof FrameKind)[keyof typeof FrameKind];

const COUNTER_BYTES = 6;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
/** The header holds the frame's kind in one byte, then the payload's length in three. */
const HEADER_BYTES = 4;
const OVERHEAD_BYTES = COUNTER_BYTES + HEADER_BYTES + TAG_BYTES;
const LEAST_PADDED_BYTES = 1024;
export const CHUNK_BYTES = 512 * 1024;
export const MAX_FRAME_BYTES = CHUNK_BYTES + OVERHEAD_BYTES;

/**
 * Exact sizes would tell the coordinator how many ids or categories there are, and which error ended
 * a job. Rounding up to three significant bits costs at most a quarter more.
 */
function paddedLength(length: number): number {
  if (length <= LEAST_PADDED_BYTES) return LEAST_PADDED_BYTES;
  const step = 1 << (32 - Math.clz32(length) - 3);
  return Math.ceil(length / step) * step;
}

function nonceOf(counter: number): Buffer {
  const nonce = Buffer.alloc(NONCE_BYTES);
  nonce.writeUIntBE(counter, 0, COUNTER_BYTES);
  return nonce;
}

/**
 * Encrypts frames with AES-256-GCM, using a key and a counter per direction. Frames decrypt only in order.
 */
export class FrameCipher {
  readonly #keys: PairKeys;
  readonly #peer: string;
  #sealed = 0;
  #opened = 0;

  constructor(keys: PairKeys, peer: string) {
    this.#keys = keys;
    this.#peer = peer;
  }

  seal(kind: FrameKind, payload: Uint8Array): Buffer {
    const nonce = nonceOf(this.#sealed++);
    const cipher = createCipheriv("aes-256-gcm", this.#keys.sending, nonce);
    const header = Buffer.from([kind, 0, 0, 0]);
    header.writeUIntBE(payload.length, 1, HEADER_BYTES - 1);
    const padding = new Uint8Array(paddedLength(payload.length) - payload.length);
    const body = [...[header, payload, padding].map((part) => cipher.update(part)), cipher.final()];
    return Buffer.concat([nonce.subarray(0, COUNTER_BYTES), ...body, cipher.getAuthTag()]);
  }

  open(frame: Buffer): { kind: number; payload: Buffer } {
    const refuse = (fault: string): never => {
      throw new FedprepError("tampered", `a frame from ${this.#peer} ${fault}`, {
        hint: "Something between the parties, perhaps the coordinator, is faulty or hostile.",
      });
    };
    if (frame.length < OVERHEAD_BYTES || frame.length > MAX_FRAME_BYTES) refuse("has an impossible size");
    const counter = frame.readUIntBE(0, COUNTER_BYTES);
    if (counter !== this.#opened) refuse(counter < this.#opened ? "was replayed" : "was lost or reordered");

    const decipher = createDecipheriv("aes-256-gcm", this.#keys.receiving, nonceOf(counter));
    decipher.setAuthTag(frame.subarray(-TAG_BYTES));
    const plain = decipher.update(frame.subarray(COUNTER_BYTES, -TAG_BYTES));
    try {
      decipher.final();
    } catch {
      refuse("was altered");
    }
    this.#opened++;
    const length = plain.readUIntBE(1, HEADER_BYTES - 1);
    return { kind: plain[0], payload: plain.subarray(HEADER_BYTES, HEADER_BYTES + length) };
  }
}
