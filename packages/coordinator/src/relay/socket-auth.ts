import { randomBytes } from "node:crypto";
import type { IncomingMessage } from "node:http";
import {
  Allowance,
  BEAT_MS,
  type Handlers,
  KEY_BYTES,
  type Login,
  PROTOCOL_VERSION,
  TO_COORDINATOR,
  fingerprint,
  listen,
  loginStatement,
  verifySignature,
} from "@fedprep/channel";
import type { Logger } from "pino";
import type { Server, Socket } from "socket.io";
import { Connection } from "./connection.ts";

/**
 * The limit on connections per address that have not logged in. Beyond it the oldest is closed, so that idle
 * connections cannot lock a party out.
 */
const MOST_ANONYMOUS = 32;

/** A party that has logged in. */
export interface Member {
  party: string;
  fingerprint: string;
  slots: number;
  connection: Pick<Connection, "openedAt" | "closed" | "emit" | "refuse" | "cut">;
  /** The party's rate limit, which persists across connections. New frames of its running jobs are exempt. */
  allowance: Pick<Allowance, "refund">;
}

export type MemberHandlers = Omit<Handlers<typeof TO_COORDINATOR>, "login">;

export interface SocketAuthOptions {
  fingerprintOf: (party: string) => string | undefined;
  addressOf?: (request: IncomingMessage) => string;
  /** Called after a valid login. Returns the handlers, which receive only that party's events. */
  onLogin: (member: Member, login: Login) => MemberHandlers | undefined;
  logger: Logger;
}

function entry<Value>(map: Map<string, Value>, key: string, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

/** Authenticates parties' connections, and limits the resources that other connections can use. */
export class SocketAuth {
  refusedCount = 0;

  readonly #options: SocketAuthOptions;
  readonly #connections = new Map<Socket["conn"], { connection: Connection; anonymous: Set<Connection> }>();
  readonly #addresses = new Map<string, { attempts: Allowance; anonymous: Set<Connection> }>();
  readonly #parties = new Map<string, { logins: Allowance; events: Allowance }>();
  readonly #logLines = new Allowance(100, 1);

  constructor(server: Server, options: SocketAuthOptions) {
    this.#options = options;
    setInterval(() => this.#forgetIdleAddresses(), BEAT_MS).unref();
    server.engine.on("connection", (raw: Socket["conn"]) => this.#receive(raw));
    server.on("connection", (socket) => this.#challenge(socket));
  }

  cutAll(): void {
    for (const { connection } of this.#connections.values()) connection.cut();
  }

  #forgetIdleAddresses(): void {
    for (const [address, { attempts, anonymous }] of this.#addresses)
      if (anonymous.size === 0 && attempts.untouched) this.#addresses.delete(address);
  }

  #logRefusal(fields: object): void {
    this.refusedCount++;
    if (this.#logLines.spend()) this.#options.logger.warn(fields, "connection refused");
  }

  #receive(raw: Socket["conn"]): void {
    const address = this.#options.addressOf?.(raw.request) ?? raw.request.socket.remoteAddress ?? "";
    const connection = new Connection(raw, (fault) => this.#logRefusal({ address, fault }));
    const { attempts, anonymous } = entry(this.#addresses, address, () => ({
      attempts: new Allowance(200, 20),
      anonymous: new Set<Connection>(),
    }));
    this.#connections.set(raw, { connection, anonymous });
    raw.on("close", () => {
      anonymous.delete(connection);
      this.#connections.delete(raw);
    });
    if (!attempts.spend()) return connection.drop("too many connections");
    if (anonymous.add(connection).size <= MOST_ANONYMOUS) return;
    const [oldest] = anonymous;
    anonymous.delete(oldest);
    oldest.drop("too many connections without a login");
  }

  #challenge(socket: Socket): void {
    const known = this.#connections.get(socket.conn);
    if (known === undefined) return void socket.disconnect(true);
    const { connection, anonymous } = known;
    const nonce = randomBytes(KEY_BYTES);
    let admitted: MemberHandlers | undefined;
    const asMember =
      <Name extends keyof MemberHandlers>(name: Name) =>
      (payload: Parameters<MemberHandlers[Name]>[0]): void => {
        if (connection.closed) return;
        if (admitted === undefined) return connection.drop("an event before login");

        admitted[name](payload as never);
      };
    const login = (given: Login): void => {
      if (connection.closed) return;
      if (admitted) return connection.drop("a second login");
      const member = this.#verify(connection, given, nonce);
      if (member === undefined) return;
      anonymous.delete(connection);
      connection.admit(member.allowance);
      admitted = this.#options.onLogin(member, given);
    };

    connection.attach(socket);
    const [beat, answer, frame] = [asMember("beat"), asMember("answer"), asMember("frame")];
    const [progress, end] = [asMember("progress"), asMember("end")];
    listen(socket, TO_COORDINATOR, { login, beat, answer, frame, progress, end }, () =>
      connection.drop("a malformed event"),
    );
    socket.on("disconnect", () => connection.closed || connection.cut());
    connection.emit("challenge", { nonce });
  }

  #verify(
    connection: Connection,
    { version, party, publicKey, signature, slots }: Login,
    nonce: Uint8Array,
  ): (Member & { allowance: Allowance }) | undefined {
    const offered = fingerprint(publicKey);
    const genuine =
      this.#options.fingerprintOf(party) === offered &&
      verifySignature(publicKey, loginStatement(party, nonce), signature);
    if (!genuine || version !== PROTOCOL_VERSION) {
      const fault = genuine ? "version" : "not-a-member";
      this.#logRefusal({ party, fault });
      return void connection.refuse(fault);
    }
    const { logins, events } = entry(this.#parties, party, () => ({
      logins: new Allowance(120, 2),
      events: new Allowance(10_000, 500),
    }));
    if (!logins.spend()) return void connection.drop("too many logins");
    return { party, fingerprint: offered, slots, connection, allowance: events };
  }
}

/** Serves a coordinator that has neither a database nor replicas. */
export const serveAlone = (
  server: Server,
  coordinator: Pick<SocketAuthOptions, "fingerprintOf"> & { welcome: SocketAuthOptions["onLogin"] },
  logger: Logger,
): SocketAuth =>
  new SocketAuth(server, {
    fingerprintOf: (party) => coordinator.fingerprintOf(party),
    onLogin: (member, login) => coordinator.welcome(member, login),
    logger,
  });
