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
import { Line } from "./line.ts";

/** Per address. Past this the oldest goes, so that idle strangers cannot keep a party out. */
const MOST_STRANGERS = 32;

/** A party that has logged in. */
export interface Member {
  party: string;
  fingerprint: string;
  slots: number;
  line: Pick<Line, "openedAt" | "closed" | "emit" | "refuse" | "cut">;
  /** For everything but the new frames of its running jobs. It outlasts the connection. */
  allowance: Pick<Allowance, "refund">;
}

export type MemberHandlers = Omit<Handlers<typeof TO_COORDINATOR>, "login">;

export interface GatehouseOptions {
  fingerprintOf: (party: string) => string | undefined;
  addressOf?: (request: IncomingMessage) => string;
  /** Gives the handlers of that party's events. No other event reaches them. */
  onLogin: (member: Member, login: Login) => MemberHandlers | undefined;
  logger: Logger;
}

function entry<Value>(map: Map<string, Value>, key: string, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

/** Turns connections into members, and keeps everyone else from costing much. */
export class Gatehouse {
  turnedAway = 0;

  readonly #options: GatehouseOptions;
  readonly #lines = new Map<Socket["conn"], { line: Line; strangers: Set<Line> }>();
  readonly #addresses = new Map<string, { dials: Allowance; strangers: Set<Line> }>();
  readonly #parties = new Map<string, { logins: Allowance; events: Allowance }>();
  readonly #logLines = new Allowance(100, 1);

  constructor(server: Server, options: GatehouseOptions) {
    this.#options = options;
    setInterval(() => this.#forgetIdleAddresses(), BEAT_MS).unref();
    server.engine.on("connection", (raw: Socket["conn"]) => this.#receive(raw));
    server.on("connection", (socket) => this.#challenge(socket));
  }

  cutAll(): void {
    for (const { line } of this.#lines.values()) line.cut();
  }

  #forgetIdleAddresses(): void {
    for (const [address, { dials, strangers }] of this.#addresses)
      if (strangers.size === 0 && dials.untouched) this.#addresses.delete(address);
  }

  #note(fields: object): void {
    this.turnedAway++;
    if (this.#logLines.spend()) this.#options.logger.warn(fields, "connection refused");
  }

  #receive(raw: Socket["conn"]): void {
    const address = this.#options.addressOf?.(raw.request) ?? raw.request.socket.remoteAddress ?? "";
    const line = new Line(raw, (fault) => this.#note({ address, fault }));
    const { dials, strangers } = entry(this.#addresses, address, () => ({
      dials: new Allowance(200, 20),
      strangers: new Set<Line>(),
    }));
    this.#lines.set(raw, { line, strangers });
    raw.on("close", () => {
      strangers.delete(line);
      this.#lines.delete(raw);
    });
    if (!dials.spend()) return line.expel("too many connections");
    if (strangers.add(line).size <= MOST_STRANGERS) return;
    const [oldest] = strangers;
    strangers.delete(oldest);
    oldest.expel("too many connections without a login");
  }

  #challenge(socket: Socket): void {
    const known = this.#lines.get(socket.conn);
    if (known === undefined) return void socket.disconnect(true);
    const { line, strangers } = known;
    const nonce = randomBytes(KEY_BYTES);
    let admitted: MemberHandlers | undefined;
    const asMember =
      <Name extends keyof MemberHandlers>(name: Name) =>
      (payload: Parameters<MemberHandlers[Name]>[0]): void => {
        if (line.closed) return;
        if (admitted === undefined) return line.expel("an event before login");

        admitted[name](payload as never);
      };
    const login = (given: Login): void => {
      if (line.closed) return;
      if (admitted) return line.expel("a second login");
      const member = this.#verify(line, given, nonce);
      if (member === undefined) return;
      strangers.delete(line);
      line.admit(member.allowance);
      admitted = this.#options.onLogin(member, given);
    };

    line.attach(socket);
    const [beat, answer, frame] = [asMember("beat"), asMember("answer"), asMember("frame")];
    const [progress, end] = [asMember("progress"), asMember("end")];
    listen(socket, TO_COORDINATOR, { login, beat, answer, frame, progress, end }, () =>
      line.expel("a malformed event"),
    );
    socket.on("disconnect", () => line.closed || line.cut());
    line.emit("challenge", { nonce });
  }

  #verify(
    line: Line,
    { version, party, publicKey, signature, slots }: Login,
    nonce: Uint8Array,
  ): (Member & { allowance: Allowance }) | undefined {
    const offered = fingerprint(publicKey);
    const genuine =
      this.#options.fingerprintOf(party) === offered &&
      verifySignature(publicKey, loginStatement(party, nonce), signature);
    if (!genuine || version !== PROTOCOL_VERSION) {
      const fault = genuine ? "version" : "not-a-member";
      this.#note({ party, fault });
      return void line.refuse(fault);
    }
    const { logins, events } = entry(this.#parties, party, () => ({
      logins: new Allowance(120, 2),
      events: new Allowance(10_000, 500),
    }));
    if (!logins.spend()) return void line.expel("too many logins");
    return { party, fingerprint: offered, slots, line, allowance: events };
  }
}

/** For a coordinator that has neither records nor replicas. */
export const serveAlone = (
  server: Server,
  coordinator: Pick<GatehouseOptions, "fingerprintOf"> & { welcome: GatehouseOptions["onLogin"] },
  logger: Logger,
): Gatehouse =>
  new Gatehouse(server, {
    fingerprintOf: (party) => coordinator.fingerprintOf(party),
    onLogin: (member, login) => coordinator.welcome(member, login),
    logger,
  });
