import type { Login, Refusal, TO_PARTY } from "@fedprep/channel";
import type { ErrorCode } from "@fedprep/core";
import type { JobHandlers } from "../dispatcher.ts";
import type { MemberHandlers } from "../relay/socket-auth.ts";

export type Question = keyof JobHandlers | "online";

/**
 * A message about one party's connection, whose id is `line`. Each end numbers its messages to detect a loss.
 */
export type ConnectionNote = { line: string; seq: number } & (
  | { kind: "login"; party: string; fingerprint: string; login: Login; openedAt: number }
  | { kind: "heard"; event: keyof MemberHandlers; payload: unknown }
  | { kind: "emit"; event: keyof typeof TO_PARTY; payload: unknown; refund: number }
  | { kind: "refuse"; reason: Refusal }
  | { kind: "cut" }
);

export type Note =
  /** `term` is new each time that a replica takes the lead. */
  | { kind: "leading"; term: string }
  | { kind: "members" }
  | { kind: "question"; id: string; question: Question; given: unknown[] }
  | {
      kind: "answer";
      id: string;
      value?: unknown;
      error?: { code: ErrorCode; message: string; hint?: string };
      retryAfter?: number;
    }
  | { kind: "up" | "down"; about: ConnectionNote };

/** A `ConnectionNote` without the fields that `Numbering.stamp` adds. */
export type Unnumbered = ConnectionNote extends infer Each
  ? Each extends unknown
    ? Omit<Each, "line" | "seq">
    : never
  : never;

/** Numbers and checks the messages that two replicas exchange about one party's connection. */
export class Numbering {
  readonly #connectionId: string;
  #sent = 0;
  #heard = 0;

  constructor(line: string) {
    this.#connectionId = line;
  }

  stamp(note: Unnumbered): ConnectionNote {
    return { ...note, line: this.#connectionId, seq: this.#sent++ };
  }

  isNext({ seq }: ConnectionNote): boolean {
    return seq === this.#heard++;
  }
}
