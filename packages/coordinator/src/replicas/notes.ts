import type { Login, Refusal, TO_PARTY } from "@fedprep/channel";
import type { ErrorCode } from "@fedprep/core";
import type { JobHandlers } from "../dispatcher.ts";
import type { MemberHandlers } from "../relay/socket-auth.ts";

export type Question = keyof JobHandlers | "online";

/** About one party's connection. Each end numbers its notes, so that a lost one shows. */
export type LineNote = { line: string; seq: number } & (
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
  | { kind: "up" | "down"; about: LineNote };

/** Without the fields that its line fills in. */
export type Unnumbered = LineNote extends infer Each
  ? Each extends unknown
    ? Omit<Each, "line" | "seq">
    : never
  : never;

/** One end of a party's connection, as two replicas share it. */
export class Numbering {
  readonly #line: string;
  #sent = 0;
  #heard = 0;

  constructor(line: string) {
    this.#line = line;
  }

  stamp(note: Unnumbered): LineNote {
    return { ...note, line: this.#line, seq: this.#sent++ };
  }

  isNext({ seq }: LineNote): boolean {
    return seq === this.#heard++;
  }
}
