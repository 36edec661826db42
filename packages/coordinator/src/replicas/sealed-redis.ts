/**
 * An encrypting wrapper around Redis, for socket.io's adapter. The adapter trusts every message, so each is
 * encrypted under a key that only the replicas have, and replays are rejected. Redis can then only drop or
 * delay a message.
 */
import { type KeyObject, hkdfSync, randomBytes } from "node:crypto";
import { EventEmitter } from "node:events";
import { seal, unseal } from "@fedprep/host";
import type { Redis } from "ioredis";

const [SENDER_BYTES, COUNTER_BYTES] = [16, 6];
const HEAD_BYTES = SENDER_BYTES + COUNTER_BYTES;

export class SealedRedis extends EventEmitter {
  readonly #publisher: Redis;
  readonly #subscriber: Redis;
  readonly #secret: Buffer;
  readonly #me = randomBytes(SENDER_BYTES);
  readonly #heard = new Map<string, number>();
  #sent = 0;

  constructor(publisher: Redis, subscriber: Redis, tokenKey: KeyObject) {
    super();
    this.#publisher = publisher;
    this.#subscriber = subscriber;
    this.#secret = tokenKey.export({ type: "pkcs8", format: "der" });
    subscriber.on("messageBuffer", (channel, sealed) => {
      const message = this.#open(channel.toString(), sealed);
      if (message) this.emit("messageBuffer", channel, message);
    });
  }

  /**
   * Publishes and ignores errors: the adapter does not await the result, and the replicas recover from lost
   * messages.
   */
  publish(channel: string, message: string | Buffer): void {
    const head = Buffer.concat([this.#me], HEAD_BYTES);
    head.writeUIntBE(++this.#sent, SENDER_BYTES, COUNTER_BYTES);
    const sealed = Buffer.concat([head, seal(this.#keyFor(channel, head), Buffer.from(message))]);
    this.#publisher.publish(channel, sealed).catch(() => undefined);
  }

  subscribe(channels: string[]): void {
    this.#subscriber.subscribe(...channels).catch(() => undefined);
  }

  /**
   * These do nothing. Patterns serve broadcasts to clients, which no replica makes, and subscriptions end
   * with the connection.
   */
  readonly psubscribe = (): void => undefined;
  readonly punsubscribe = this.psubscribe;
  readonly unsubscribe = this.psubscribe;

  #keyFor(channel: string, head: Buffer): Buffer {
    return Buffer.from(
      hkdfSync("sha256", this.#secret, Buffer.concat([head, Buffer.from(channel)]), "fedprep/replicas", 32),
    );
  }

  #open(channel: string, sealed: Buffer): Buffer | undefined {
    const head = sealed.subarray(0, HEAD_BYTES);
    const message = unseal(this.#keyFor(channel, head), sealed.subarray(HEAD_BYTES));
    if (message === undefined) return undefined;
    const [sender, counter] = [
      head.toString("hex", 0, SENDER_BYTES),
      head.readUIntBE(SENDER_BYTES, COUNTER_BYTES),
    ];
    if (counter <= (this.#heard.get(sender) ?? 0)) return undefined;
    this.#heard.set(sender, counter);
    return message;
  }
}
