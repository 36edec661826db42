/** Encrypts the shards stored in Redis, under a key that only the node and its workers have. */
import { hkdfSync, randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { PROTOCOL_VERSION } from "@fedprep/channel";
import { readSecret, seal, unseal, writePrivate } from "@fedprep/host";
import { z } from "zod";
import type { PartyHome } from "../home/home.ts";

const KEY_BYTES = 32;
const keyFile = z.object({ version: z.literal(1), key: z.string().regex(/^[\da-f]{64}$/) });

export type Side = "input" | "output";

/**
 * Gives each typed array in `value` its own buffer. V8 deserializes them as views into one shared buffer, but
 * a task may assume that an array has its buffer to itself.
 */
function withOwnBuffers(value: unknown, copies = new Map<object, unknown>()): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (!ArrayBuffer.isView(value)) {
    const fields = value as Record<string, unknown>;
    for (const key in fields)
      if (typeof fields[key] === "object") fields[key] = withOwnBuffers(fields[key], copies);
    return value;
  }
  const bytes = value instanceof Uint8Array;
  if (!copies.has(value)) copies.set(value, bytes ? new Uint8Array(value) : (value as Float64Array).slice());
  return copies.get(value);
}

export class ClusterKey {
  /**
   * The queue's name. It is derived from the key and the format, so a worker never takes a shard it cannot
   * read.
   */
  readonly queue: string;
  readonly #key: Buffer;

  /** The node makes the key at its first start. A worker gets a copy. */
  constructor(home: PartyHome, { create }: { create: boolean }) {
    const path = home.resolve("cluster.key");
    if (create && !existsSync(path))
      writePrivate(path, { version: 1, key: randomBytes(KEY_BYTES).toString("hex") });
    const hint = "Start the node once, then copy its party.yaml and cluster.key to each worker.";
    this.#key = Buffer.from(readSecret(path, keyFile, hint).key, "hex");
    this.queue = `fedprep-${this.#derive(`queue ${PROTOCOL_VERSION} ${serialize(0)[1]}`).toString("hex", 0, 8)}`;
  }

  /** Builds a Redis key under this queue's prefix, such as the key of a shard's input or output. */
  place(...parts: string[]): string {
    return [this.queue, ...parts].join(":");
  }

  /** Encrypts a shard's input or output. Each has its own key, so none can be substituted for another. */
  seal(shard: string, side: Side, value: unknown): Buffer {
    return seal(this.#derive(`${side} ${shard}`), serialize(value));
  }

  /** Decrypts a shard's input or output. Returns `undefined` if it has been altered. */
  open<Value extends object>(shard: string, side: Side, sealed: Buffer): Value | undefined {
    const plain = unseal(this.#derive(`${side} ${shard}`), sealed);
    return plain && (withOwnBuffers(deserialize(plain)) as Value);
  }

  #derive(purpose: string): Buffer {
    return Buffer.from(hkdfSync("sha256", this.#key, "", `fedprep/cluster ${purpose}`, KEY_BYTES));
  }
}

/** What a worker gives back. */
export type Answer = { output: unknown } | { failed: true };

/** Shards expire from Redis after this long, in case the node dies without deleting them. */
export const KEPT_SECONDS = 3_600;
