/** The leading replica's side: its desk takes every replica's connections as its own. */
import { randomUUID } from "node:crypto";
import type { FedprepError } from "@fedprep/core";
import { TooSoon } from "@fedprep/web";
import type { Desk } from "../dispatcher.ts";
import type { Member, MemberHandlers } from "../relay/socket-auth.ts";
import type { Bus } from "./bus.ts";
import { type LineNote, type Note, Numbering, type Unnumbered } from "./notes.ts";

interface Far {
  numbering: Numbering;
  cut: (tell: boolean) => void;
  handlers?: MemberHandlers;
}

export class Leader {
  readonly term = randomUUID();
  readonly desk: Desk;
  readonly #bus: Bus<Note>;
  readonly #explain: (thrown: unknown) => FedprepError;
  readonly #lines = new Map<string, Far>();

  constructor(desk: Desk, bus: Bus<Note>, explain: (thrown: unknown) => FedprepError) {
    this.desk = desk;
    this.#bus = bus;
    this.#explain = explain;
  }

  async answer(from: string, { id, question, given }: Extract<Note, { kind: "question" }>): Promise<void> {
    const { coordinator, jobs } = this.desk;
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

  hear(from: string, note: LineNote): void {
    if (note.kind === "login") return this.#welcome(from, note);
    const far = this.#lines.get(note.line);
    if (note.kind === "cut") far?.cut(false);
    else if (far === undefined)
      this.#bus.send(from, { kind: "down", about: { kind: "cut", line: note.line, seq: 0 } });
    // The party dials again, and then both ends repeat what may have been lost.
    else if (!far.numbering.isNext(note)) far.cut(true);
    else if (note.kind === "heard") far.handlers?.[note.event](note.payload as never);
  }

  #welcome(from: string, note: Extract<LineNote, { kind: "login" }>): void {
    const [{ party, fingerprint, login, openedAt }, numbering] = [note, new Numbering(note.line)];
    const tell = (about: Unnumbered): void =>
      void (line.closed || this.#bus.send(from, { kind: "down", about: numbering.stamp(about) }));
    const cut = (told: boolean): void => {
      if (told) tell({ kind: "cut" });
      line.closed = true;
      this.#lines.delete(note.line);
    };
    let owed = 0;
    const line: Member["line"] & { closed: boolean } = {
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
    const far: Far = { numbering, cut };
    numbering.isNext(note);
    this.#lines.set(note.line, far);
    const allowance = { refund: (cost: number) => void (owed += cost) };
    far.handlers = this.desk.coordinator.welcome(
      { party, fingerprint, slots: login.slots, line, allowance },
      login,
    );
  }
}
