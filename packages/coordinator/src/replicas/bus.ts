/**
 * Carries messages between replicas, through socket.io's Redis adapter. Each arrives in order, at most once.
 */
import { type KeyObject, randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { type Server as RedisServer, connectRedis } from "@fedprep/host";
import { createAdapter } from "@socket.io/redis-adapter";
import type { Redis } from "ioredis";
import type { Server } from "socket.io";
import { SealedRedis } from "./sealed-redis.ts";

export const EVERYONE = "all";

export class Bus<Note> {
  readonly me = randomUUID();
  readonly #server: Server;
  readonly #connections: Redis[];
  #onNote: (from: string, note: Note) => void = () => undefined;

  private constructor(server: Server, connections: Redis[]) {
    this.#server = server;
    this.#connections = connections;
    for (const name of [EVERYONE, this.me])
      server.on(name, (from: string, packed: string) =>
        this.#onNote(from, deserialize(Buffer.from(packed, "base64")) as Note),
      );
  }

  /** Connects to the bus. Replicas receive each other's messages only if they share `name` and `key`. */
  static async open<Note>(
    server: Server,
    redis: RedisServer,
    name: string,
    key: KeyObject,
  ): Promise<Bus<Note>> {
    const [publisher, subscriber] = [
      await connectRedis(redis, { patient: false }),
      await connectRedis(redis, { patient: true }),
    ];
    const sealed = new SealedRedis(publisher, subscriber, key);
    server.adapter(createAdapter(sealed, sealed, { key: name }));
    await subscriber.ping();
    return new Bus<Note>(server, [publisher, subscriber]);
  }

  get connected(): boolean {
    return this.#connections.every(({ status }) => status === "ready");
  }

  listen(onNote: (from: string, note: Note) => void): void {
    this.#onNote = onNote;
  }

  /** Sends a message to one replica or to `EVERYONE`, which includes this replica. */
  send(to: string, note: Note): void {
    // The adapter carries only JSON, so the message goes as base64.
    if (to !== this.me) this.#server.serverSideEmit(to, this.me, serialize(note).toString("base64"));
    if (to === this.me || to === EVERYONE) queueMicrotask(() => this.#onNote(this.me, note));
  }

  close(): void {
    this.#onNote = () => undefined;
    for (const connection of this.#connections) connection.disconnect();
  }
}
