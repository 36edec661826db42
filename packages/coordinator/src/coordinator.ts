import { randomBytes } from "node:crypto";
import {
  type Emit,
  KEY_BYTES,
  TO_COORDINATOR,
  type TO_PARTY,
  emitter,
  fingerprint,
  listen,
  loginStatement,
  verifySignature,
} from "@fedprep/channel";
import { FedprepError, listed, parseJob, partyNames } from "@fedprep/core";
import type { Logger } from "pino";
import type { Server, Socket } from "socket.io";

const LOGIN_MS = 10_000;

export interface CoordinatorOptions {
  /** The parties that may connect, each with its fingerprint. */
  members: ReadonlyMap<string, string>;
  logger: Logger;
}

export type RunEnd = { failed: false } | { failed: true; party: string; cause: "error" | "disconnected" };

interface Run {
  parties: readonly string[];
  /** The parties that have not yet finished. */
  working: Set<string>;
  settle: (end: RunEnd) => void;
}

/** Starts jobs, and relays frames that it cannot read between the parties of each. */
export class Coordinator {
  readonly #options: CoordinatorOptions;
  readonly #online = new Map<string, Emit<typeof TO_PARTY>>();
  readonly #runs = new Map<string, Run>();

  constructor(server: Server, options: CoordinatorOptions) {
    this.#options = options;
    server.on("connection", (socket) => this.#admit(socket));
  }

  /** Hands a job, as JSON, to its parties. Settles when all have finished or one has failed. */
  async run(runId: string, job: string): Promise<RunEnd> {
    const parties = partyNames(parseJob(JSON.parse(job)));
    const absent = parties.filter((party) => !this.#online.has(party));
    if (absent.length > 0) throw new FedprepError("connection-lost", `not connected: ${listed(absent)}`);
    if (this.#runs.has(runId)) throw new FedprepError("bad-call", `run ${runId} is already under way`);
    this.#options.logger.info({ runId, parties }, "job started");
    return new Promise((settle) => {
      this.#runs.set(runId, { parties, working: new Set(parties), settle });
      for (const party of parties) this.#online.get(party)?.("start", { runId, job });
    });
  }

  #admit(socket: Socket): void {
    const { members, logger } = this.#options;
    const emit = emitter<typeof TO_PARTY>(socket);
    const nonce = randomBytes(KEY_BYTES);
    let me: string | undefined;
    const expel = (): void => {
      logger.warn({ party: me }, "connection refused");
      socket.disconnect(true);
    };
    const loginTimer = setTimeout(expel, LOGIN_MS);

    listen(
      socket,
      TO_COORDINATOR,
      {
        login: ({ party, publicKey, signature }) => {
          const known = members.get(party) === fingerprint(publicKey);
          if (me !== undefined || !known || this.#online.has(party)) return expel();
          if (!verifySignature(publicKey, loginStatement(party, nonce), signature)) return expel();
          clearTimeout(loginTimer);
          me = party;
          this.#online.set(party, emit);
          logger.info({ party }, "party connected");
          emit("welcome", {});
        },
        frame: ({ runId, to, frame }) => {
          if (me === undefined) return expel();
          // Frames still arrive for a run that has just ended.
          const run = this.#runs.get(runId);
          if (run?.working.has(me) && run.working.has(to))
            this.#online.get(to)?.("frame", { runId, from: me, frame });
        },
        end: ({ runId, failedAt }) => {
          if (me === undefined) return expel();
          const run = this.#runs.get(runId);
          if (!run?.working.delete(me)) return;
          if (failedAt !== null)
            this.#end(runId, run, {
              failed: true,
              party: run.parties.includes(failedAt) ? failedAt : me,
              cause: "error",
            });
          else if (run.working.size === 0) this.#end(runId, run, { failed: false });
        },
      },
      expel,
    );
    socket.on("disconnect", () => {
      clearTimeout(loginTimer);
      if (me !== undefined) this.#lose(me);
    });
    emit("challenge", { nonce });
  }

  #lose(party: string): void {
    this.#online.delete(party);
    this.#options.logger.info({ party }, "party disconnected");
    for (const [runId, run] of this.#runs) {
      if (run.working.has(party)) this.#end(runId, run, { failed: true, party, cause: "disconnected" });
    }
  }

  #end(runId: string, run: Run, end: RunEnd): void {
    this.#runs.delete(runId);
    this.#options.logger.info({ runId, ...end }, "job ended");
    if (end.failed) {
      for (const party of run.working)
        this.#online.get(party)?.("failed", { runId, party: end.party, cause: end.cause });
    }
    run.settle(end);
  }
}
