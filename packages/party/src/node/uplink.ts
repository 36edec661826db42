import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Address, createAgent, unreachable } from "@fedprep/api";
import {
  BEAT_MS,
  type Emit,
  type Handlers,
  type Identity,
  type Login,
  PROTOCOL_VERSION,
  type Refusal,
  SILENT_BEATS_FATAL,
  type TO_COORDINATOR,
  TO_PARTY,
  listen,
  loginStatement,
} from "@fedprep/channel";
import { FedprepError, LIMITS, locateError } from "@fedprep/core";
import type { Logger } from "pino";
import { type Socket, io } from "socket.io-client";

/** Reconnects after this many missed heartbeats, which is early enough for running jobs to survive. */
const SILENT_BEATS_REDIAL = 7;
const [FIRST_RETRY_MS, SLOWEST_RETRY_MS] = [100, 2_000];
const DISCONNECT_MS = 500;

const REFUSALS: Record<Refusal, (name: string) => FedprepError> = {
  "not-a-member": (name) =>
    new FedprepError("revoked", `the coordinator does not accept ${name} with this key`, {
      hint: "Ask its operator why. To come back, run party rotate, then party join with a new invitation.",
    }),
  version: () =>
    new FedprepError("job-mismatch", "the coordinator speaks another version of the protocol", {
      hint: "Run one release of fedprep everywhere.",
    }),
  replaced: (name) =>
    new FedprepError("denied", `another node has logged in as ${name} with this key`, {
      hint: "Run one node per party. If that one is not yours, the key has been copied: tell your peers and the coordinator's operator.",
    }),
};

export type JobHandlers = Omit<Handlers<typeof TO_PARTY>, "challenge" | "welcome" | "refused" | "beat">;

export interface UplinkOptions {
  address: Address;
  name: string;
  identity: Identity;
  introduce: () => Pick<Login, "slots" | "runs">;
  handlers: JobHandlers;
  /**
   * Called when running jobs must fail: the coordinator was silent for too long, refused this party or broke
   * the protocol.
   */
  onLost: (reason: FedprepError) => void;
  logger: Logger;
}

/** One connection attempt. Aborting `controller` destroys its socket. */
interface Connection {
  socket: Socket;
  controller: AbortController;
  loggedIn: boolean;
  silentBeats: number;
}

/** A node's connection to the coordinator. It reconnects after every drop, until it is refused or stopped. */
export class Uplink {
  /** Resolves at the first successful login. */
  readonly welcomed: Promise<void>;
  /** Resolves with the reason once the uplink gives up reconnecting. */
  readonly failed: Promise<FedprepError>;

  readonly #options: UplinkOptions;
  readonly #heartbeat = setInterval(() => this.#beat(), BEAT_MS);
  #connection: Connection | undefined;
  #silentBeats = 0;
  #retry: NodeJS.Timeout | undefined;
  #retryMs = FIRST_RETRY_MS;
  #lastFault: string | undefined;
  #everWelcomed = false;
  #stopped = false;
  #onWelcome!: () => void;
  #onFailure!: (reason: FedprepError) => void;

  constructor(options: UplinkOptions) {
    this.#options = options;
    this.welcomed = new Promise((resolve) => (this.#onWelcome = resolve));
    this.failed = new Promise((resolve) => (this.#onFailure = resolve));
    this.#dial();
  }

  get online(): boolean {
    return this.#connection?.loggedIn ?? false;
  }

  /**
   * Sends an event, or drops it if the connection is down. After the next login the coordinator asks again
   * for what it needs.
   */
  readonly emit: Emit<typeof TO_COORDINATOR> = (event, payload) => {
    if (this.#connection?.loggedIn) this.#connection.socket.emit(event, payload);
  };

  /** Disconnects, waiting briefly so that events already emitted can be sent. */
  async stop(): Promise<void> {
    this.#stopped = true;
    clearInterval(this.#heartbeat);
    clearTimeout(this.#retry);
    const connection = this.#connection;
    this.#connection = undefined;
    if (connection?.loggedIn) {
      const closed = once(connection.socket.io.engine as never, "close").catch(() => undefined);
      connection.socket.disconnect();
      await Promise.race([closed, sleep(DISCONNECT_MS, undefined, { ref: false })]);
    }
    connection?.socket.disconnect();
    connection?.controller.abort();
  }

  /** Drops the current connection, and schedules a new one. */
  redial(fault: FedprepError): void {
    const connection = this.#connection;
    if (connection === undefined) return;
    this.#connection = undefined;
    connection.controller.abort();
    connection.socket.disconnect();
    if (fault.code === "untrusted-coordinator" && !this.#everWelcomed) return this.#giveUp(fault);
    if (fault.message !== this.#lastFault)
      this.#options.logger.warn(
        { fault: (this.#lastFault = fault.message), hint: fault.hint },
        "not connected; trying again",
      );
    this.#retry = setTimeout(() => this.#dial(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, SLOWEST_RETRY_MS);
  }

  #giveUp(reason: FedprepError): void {
    void this.stop();
    this.#options.onLost(reason);
    this.#onFailure(reason);
  }

  #dial(): void {
    if (this.#stopped) return;
    const { address, name, identity, introduce, handlers, logger } = this.#options;
    const controller = new AbortController();
    const drop = (cause: unknown): void =>
      void (this.#connection === connection && this.redial(unreachable(address.url, cause)));
    const settings = {
      transports: ["websocket"],
      reconnection: false,
      forceNew: true,
      agent: createAgent(address, controller.signal, drop) as unknown as string,
      // A job's text may double in size as JSON within JSON.
      maxPayload: 3 * LIMITS.jobBytes,
    };
    const socket = io(address.url, settings);
    const connection: Connection = (this.#connection = {
      socket,
      controller,
      loggedIn: false,
      silentBeats: 0,
    });

    const all: Handlers<typeof TO_PARTY> = {
      ...handlers,
      challenge: ({ nonce }) => {
        const proof = {
          publicKey: identity.publicKey,
          signature: identity.sign(loginStatement(name, nonce)),
        };
        socket.emit("login", {
          version: PROTOCOL_VERSION,
          party: name,
          ...proof,
          ...introduce(),
        } satisfies Login);
      },
      welcome: () => {
        connection.loggedIn = this.#everWelcomed = true;
        [this.#retryMs, this.#lastFault] = [FIRST_RETRY_MS, undefined];
        logger.info({ url: address.url }, "connected");
        this.#onWelcome();
      },
      refused: ({ reason }) => this.#giveUp(REFUSALS[reason](name)),
      beat: () => undefined,
    };
    const violation = (): void => {
      if (this.#connection !== connection) return;
      const fault = new FedprepError("bad-message", "the coordinator sent a malformed event");
      this.#options.onLost(fault);
      drop(fault);
    };
    let challenged = false;
    const hear =
      (event: keyof typeof all) =>
      (payload: unknown): void => {
        if (this.#connection !== connection) return;
        const due = connection.loggedIn ? undefined : challenged ? "welcome" : "challenge";
        const opening = event === "challenge" || event === "welcome" ? event : undefined;
        if (event !== "refused" && opening !== due) return violation();
        challenged = true;
        try {
          all[event](payload as never);
        } catch (error) {
          drop(locateError(error));
        }
        if (connection.loggedIn) connection.silentBeats = this.#silentBeats = 0;
      };
    const guarded = Object.fromEntries(
      (Object.keys(all) as (keyof typeof all)[]).map((event) => [event, hear(event)]),
    );
    listen(socket, TO_PARTY, guarded as Handlers<typeof TO_PARTY>, violation);
    socket.on("connect_error", () => drop("it did not accept a WebSocket"));
    socket.on("disconnect", () => drop("the connection was closed"));
  }

  #beat(): void {
    this.emit("beat", {});
    if (this.#connection && ++this.#connection.silentBeats > SILENT_BEATS_REDIAL)
      this.redial(unreachable(this.#options.address.url, "it has gone silent"));
    if (++this.#silentBeats < SILENT_BEATS_FATAL) return;
    const seconds = (SILENT_BEATS_FATAL * BEAT_MS) / 1000;
    this.#options.onLost(
      new FedprepError("connection-lost", `the coordinator has been out of reach for ${seconds} s`, {
        hint: "Check the coordinator and the network, then run the job again.",
      }),
    );
  }
}
