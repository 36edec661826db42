/** The leading replica. Its dispatcher handles the connections of every replica as if they were local. */
import { randomUUID } from "node:crypto";
import type { FedprepError } from "@fedprep/core";
import { TooSoon } from "@fedprep/web";
import type { Dispatcher } from "../dispatcher.ts";
import type { Member, MemberHandlers } from "../relay/socket-auth.ts";
import type { Bus } from "./bus.ts";
import { type ConnectionNote, type Note, Numbering, type Unnumbered } from "./notes.ts";

interface RemoteConnection {
  numbering: Numbering;
  cut: (tell: boolean) => void;
  handlers?: MemberHandlers;
}

export class Leader {
  readonly term = randomUUID();
  readonly dispatcher: Dispatcher;
  readonly #bus: Bus<Note>;
  readonly #explain: (thrown: unknown) => FedprepError;
  readonly #connections = new Map<string, RemoteConnection>();

  constructor(dispatcher: Dispatcher, bus: Bus<Note>, explain: (thrown: unknown) => FedprepError) {
    this.dispatcher = dispatcher;
    this.#bus = bus;
    this.#explain = explain;
  }

  async answer(from: string, { id, question, given }: Extract<Note, { kind: "question" }>): Promise<void> {
    const { coordinator, jobs } = this.dispatcher;
    try {
      const value =
        question === "online"
          ? coordinator.online
          : await (jobs[question] as (...given: unknown[]) => Promise<unknown>)(...given);
      this.#bus.send(from, { kind: "answer", id, value });
    } catch (thrown) {
      const { code, message, hint } = this.#explain(thrown);
      this.#bus.send(from, {
        kind: "answer",
        id,
        error: { code, message, hint },
        retryAfter: thrown instanceof TooSoon ? thrown.seconds : undefined,
      });
    }
  }

  hear(from: string, note: ConnectionNote): void {
    if (note.kind === "login") return this.#welcome(from, note);
    const remote = this.#connections.get(note.line);
    if (note.kind === "cut") remote?.cut(false);
    else if (remote === undefined)
      this.#bus.send(from, { kind: "down", about: { kind: "cut", line: note.line, seq: 0 } });
    // A message was lost, so cut the connection. The party reconnects, and both ends resend what may be
    // missing.
    else if (!remote.numbering.isNext(note)) remote.cut(true);
    else if (note.kind === "heard") remote.handlers?.[note.event](note.payload as never);
  }

  #welcome(from: string, note: Extract<ConnectionNote, { kind: "login" }>): void {
    const [{ party, fingerprint, login, openedAt }, numbering] = [note, new Numbering(note.line)];
    const tell = (about: Unnumbered): void =>
      void (connection.closed || this.#bus.send(from, { kind: "down", about: numbering.stamp(about) }));
    const cut = (told: boolean): void => {
      if (told) tell({ kind: "cut" });
      connection.closed = true;
      this.#connections.delete(note.line);
    };
    let owed = 0;
    const connection: Member["connection"] & { closed: boolean } = {
      openedAt,
      closed: false,
      emit: (event, payload) => {
        tell({ kind: "emit", event, payload, refund: owed });
        owed = 0;
      },
      refuse: (reason) => {
        tell({ kind: "refuse", reason });
        cut(false);
      },
      cut: () => cut(true),
    };
    const remote: RemoteConnection = { numbering, cut };
    numbering.isNext(note);
    this.#connections.set(note.line, remote);
    const allowance = { refund: (cost: number) => void (owed += cost) };
    remote.handlers = this.dispatcher.coordinator.welcome(
      { party, fingerprint, slots: login.slots, connection, allowance },
      login,
    );
  }
}
