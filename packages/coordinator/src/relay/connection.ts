import { type Allowance, type Emit, type Refusal, type TO_PARTY, emitter } from "@fedprep/channel";
import type { Socket } from "socket.io";

const LOGIN_MS = 10_000;
const CLOSE_GRACE_MS = 1_000;
/**
 * A login takes the namespace packet, the login event and its two binary fields. This leaves a small margin.
 */
const PACKETS_BEFORE_LOGIN = 6;
const BYTES_BEFORE_LOGIN = 16 << 10;
/**
 * The limit on a text packet, which also bounds the nesting of its JSON. Only frames are large, and they are
 * binary.
 */
const MOST_TEXT_BYTES = 16 << 10;
/** The limit on frames queued for one party. It exceeds the windows of all streams to that party together. */
const MOST_BACKLOG_BYTES = 512 << 20;

export const packetCost = (bytes: number): number => 1 + bytes / (128 << 10);

/** One party's connection. It is rate-limited from its first packet, before socket.io parses anything. */
export class Connection {
  /** When the connection opened. Replicas can compare these times, as far as their clocks agree. */
  readonly openedAt = performance.timeOrigin + performance.now();

  readonly #raw: Socket["conn"];
  readonly #onFault: (fault: string) => void;
  readonly #loginTimer: NodeJS.Timeout;
  #emit: Emit<typeof TO_PARTY> | undefined;
  #allowance: Allowance | undefined;
  #packets = 0;
  #backlogBytes = 0;
  #closed = false;

  constructor(raw: Socket["conn"], onFault: (fault: string) => void) {
    this.#raw = raw;
    this.#onFault = onFault;
    this.#loginTimer = setTimeout(() => this.drop("no login in time"), LOGIN_MS);
    raw.on("packet", ({ data }: { data?: string | Buffer }) => this.#meter(data ?? ""));
    raw.on("drain", () => (this.#backlogBytes = 0));
    raw.on("close", () => {
      clearTimeout(this.#loginTimer);
      if (!this.#closed) this.cut();
    });
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Attaches the socket.io socket. A second socket on the same connection ends it. */
  attach(socket: Socket): void {
    if (this.#emit) return this.drop("a second socket");
    this.#emit = emitter(socket);
  }

  /** Marks the connection as logged in. Its packets are then charged to the party's rate limit. */
  admit(allowance: Allowance): void {
    clearTimeout(this.#loginTimer);
    this.#allowance = allowance;
  }

  readonly emit: Emit<typeof TO_PARTY> = (event, payload) => {
    if (this.#closed) return;
    if ("frame" in payload) this.#backlogBytes += payload.frame.length;
    if (this.#backlogBytes > MOST_BACKLOG_BYTES) this.drop("it does not read its frames");
    else this.#emit?.(event, payload);
  };

  /** Sends the reason for a refusal, and closes the connection. */
  refuse(reason: Refusal): void {
    this.emit("refused", { reason });
    this.#closed = true;
    this.#raw.close();
    setTimeout(() => this.cut(), CLOSE_GRACE_MS).unref();
  }

  drop(fault: string): void {
    if (!this.#closed) this.#onFault(fault);
    this.cut();
  }

  /** Destroys the socket. A graceful close would keep reading for as long as the other end kept sending. */
  cut(): void {
    this.#closed = true;
    this.#raw.request.socket.destroy();
  }

  #meter(data: string | Buffer): void {
    if (this.#closed) this.cut();
    else if (typeof data === "string" && data.length > MOST_TEXT_BYTES) this.drop("an oversized event");
    else if (this.#allowance) {
      if (!this.#allowance.spend(packetCost(data.length))) this.drop("a flood");
    } else if (++this.#packets > PACKETS_BEFORE_LOGIN || data.length > BYTES_BEFORE_LOGIN)
      this.drop("too much before login");
  }
}
