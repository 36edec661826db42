import { FedprepError, failureOf, locateError } from "@fedprep/core";
import { z } from "zod";
import { type Message, decode, encode, message } from "./codec.ts";
import type { Terms } from "./handshake.ts";
import { Link } from "./link.ts";

const HEARTBEAT_MS = 2_000;
/** Silence is measured in this party's own heartbeats, so that a local stall is not blamed on a peer. */
const SILENT_BEATS_ALLOWED = 12;

export interface SessionOptions extends Terms {
  /** Every party of the job, this one included. */
  parties: readonly string[];
  /** Hands a frame to the relay. It must not call `deliver` before it returns. */
  transport: (to: string, frame: Buffer) => void;
}

/** One party's links to all its peers for one run. Any failure ends all of them. */
export class Session {
  readonly me: string;
  readonly parties: readonly string[];
  readonly peers: readonly string[];

  readonly #links = new Map<string, Link>();
  readonly #controller = new AbortController();
  #heartbeat: NodeJS.Timeout | undefined;
  #closed = false;
  #rounds = 0;
  #hasSent = false;
  #onProgress: (() => void) | undefined;

  constructor(options: SessionOptions) {
    this.me = options.me;
    this.parties = options.parties;
    this.peers = options.parties.filter((party) => party !== options.me);
    for (const peer of this.peers) {
      this.#links.set(peer, new Link(options, peer, (frame) => options.transport(peer, frame)));
    }
  }

  /** Aborted, with the `FedprepError` as its reason, when the job fails anywhere. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get bytesSent(): number {
    return [...this.#links.values()].reduce((sum, link) => sum + link.bytesSent, 0);
  }

  /** Resolves once every party has checked every other party's identity, job and protocol version. */
  async open(): Promise<void> {
    this.signal.throwIfAborted();
    const links = [...this.#links.values()];
    this.#heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS);
    for (const link of links) link.greet();
    while (!links.every((link) => link.keyed)) {
      await new Promise<void>((resolve) => (this.#onProgress = resolve));
      this.signal.throwIfAborted();
    }
    await this.barrier("confirm");
  }

  /** Takes a frame from the relay. */
  deliver(from: string, frame: Buffer): void {
    if (this.#closed) return;
    try {
      const link = this.#links.get(from);
      if (link === undefined) throw new FedprepError("tampered", "a frame came from outside the job");
      link.deliver(frame);
      this.#onProgress?.();
    } catch (error) {
      this.abort(error);
    }
  }

  /** The number of communication rounds: how often this party has switched from sending to receiving. */
  get rounds(): number {
    return this.#rounds;
  }

  async send<Value>(to: string, type: Message<Value>, value: Value): Promise<void> {
    if (!type.continues) this.#hasSent = true;
    await this.#link(to).stream.write(encode(type, value));
  }

  async receive<Value>(from: string, type: Message<Value>): Promise<Value> {
    const encoded = await this.#link(from).stream.read();
    if (this.#hasSent && !type.continues) {
      this.#rounds++;
      this.#hasSent = false;
    }
    return decode(type, encoded, from);
  }

  /** Resolves once every party has reached the same point. */
  async barrier(point: string): Promise<void> {
    this.signal.throwIfAborted();
    const type = message(point, z.null());
    await Promise.all(this.peers.flatMap((peer) => [this.send(peer, type, null), this.receive(peer, type)]));
  }

  /** Whether the peer has said that its part is done. */
  hasLeft(peer: string): boolean {
    return this.#links.get(peer)!.departed;
  }

  /** Returns a fresh secret that only this party and `peer` know. Both must call this in the same order. */
  nextPairSecret(peer: string): Uint8Array {
    return this.#link(peer).nextSecret();
  }

  /** Ends the job here and at every peer. Only the first reason counts. */
  abort(error: unknown): void {
    if (this.#closed) return;
    const reason = locateError(error, this.me);
    this.#stop(reason, (link) => link.sayAbort(failureOf(reason)));
    this.#controller.abort(reason);
    this.#onProgress?.();
  }

  /** Ends the session at this party only, without telling the peers. */
  abandon(): void {
    if (this.#closed) return;
    const reason = new FedprepError("connection-lost", "the session was given up");
    this.#stop(reason, () => undefined);
    this.#controller.abort(reason);
    this.#onProgress?.();
  }

  close(): void {
    if (!this.#closed) this.#stop(new Error("the session is closed"), (link) => link.sayBye());
  }

  #stop(reason: Error, notifyPeer: (link: Link) => void): void {
    this.#closed = true;
    clearInterval(this.#heartbeat);
    for (const link of this.#links.values()) {
      notifyPeer(link);
      link.stream.end(reason);
    }
  }

  #link(peer: string): Link {
    this.signal.throwIfAborted();
    const link = this.#links.get(peer);
    if (link === undefined) throw new Error(`${peer} is not a peer of ${this.me}`);
    return link;
  }

  #beat(): void {
    for (const link of this.#links.values()) {
      if (link.departed) continue;
      if (++link.silentBeats > SILENT_BEATS_ALLOWED) {
        const seconds = (SILENT_BEATS_ALLOWED * HEARTBEAT_MS) / 1000;
        const hint = `Check that ${link.peer} is running and can reach the coordinator, then run the job again.`;
        return this.abort(
          new FedprepError("connection-lost", `${link.peer} has been silent for ${seconds} s`, {
            hint,
            party: link.peer,
          }),
        );
      }
      if (link.keyed) link.stream.acknowledge();
    }
  }
}
