import {
  type Emit,
  type Identity,
  Session,
  type TO_COORDINATOR,
  TO_PARTY,
  emitter,
  listen,
  loginStatement,
} from "@fedprep/channel";
import { FedprepError, locateError, partyNames } from "@fedprep/core";
import type { Workers } from "@fedprep/device";
import { type JobEvent, type JobOutcome, type Plan, planJob } from "@fedprep/protocols";
import type { Logger } from "pino";
import { type Socket, io } from "socket.io-client";
import { type Binding, runJob } from "./job-run.ts";

const CONNECT_MS = 20_000;

export type PartyEvent =
  JobEvent | { type: "finished"; results: JobOutcome["results"] } | { type: "failed"; error: FedprepError };

export interface PartyOptions {
  name: string;
  identity: Identity;
  /** Each peer's fingerprint, from this party's own configuration. */
  pins: ReadonlyMap<string, string>;
  /** Gives the files for a job, or throws to refuse it. */
  bind: (plan: Plan) => Binding;
  /** Called once per job. */
  startWorkers: () => Workers & { close(): Promise<void> };
  logger: Logger;
  onEvent: (event: PartyEvent) => void;
}

/** One organisation's node. It dials the coordinator, listens on nothing, and runs its part of jobs. */
export class PartyNode {
  readonly #options: PartyOptions;
  readonly #socket: Socket;
  readonly #emit: Emit<typeof TO_COORDINATOR>;
  readonly #sessions = new Map<string, Session>();
  readonly #running = new Set<Promise<void>>();

  constructor(coordinatorUrl: string, options: PartyOptions) {
    this.#options = options;
    this.#socket = io(coordinatorUrl, {
      transports: ["websocket"],
      reconnection: false,
      autoConnect: false,
      forceNew: true,
    });
    this.#emit = emitter(this.#socket);
  }

  /** Settles once the coordinator has accepted this party. */
  connect(): Promise<void> {
    const { name, identity } = this.#options;
    return new Promise((resolve, reject) => {
      const lose = (why: string): void => {
        const error = new FedprepError("connection-lost", why, {
          party: name,
          hint: "Check the coordinator, then run the job again.",
        });
        clearTimeout(timer);
        reject(error);
        for (const session of this.#sessions.values()) session.abort(error);
        this.#socket.disconnect();
      };
      const timer = setTimeout(() => lose("the coordinator did not answer"), CONNECT_MS);
      listen(
        this.#socket,
        TO_PARTY,
        {
          challenge: ({ nonce }) =>
            this.#emit("login", {
              party: name,
              publicKey: identity.publicKey,
              signature: identity.sign(loginStatement(name, nonce)),
            }),
          welcome: () => {
            clearTimeout(timer);
            resolve();
          },
          start: ({ runId, job }) => {
            if (this.#sessions.has(runId)) return lose("the coordinator started one run twice");
            const run: Promise<void> = this.#run(runId, job).finally(() => this.#running.delete(run));
            this.#running.add(run);
          },
          frame: ({ runId, from, frame }) =>
            this.#sessions
              .get(runId)
              ?.deliver(from, Buffer.from(frame.buffer, frame.byteOffset, frame.length)),
          failed: ({ runId, party, cause }) => {
            const details = { party, relayed: true, hint: `The details are at ${party}.` };
            const error =
              cause === "error"
                ? new FedprepError("cancelled", "it ended the job", details)
                : new FedprepError("connection-lost", "its connection was lost", details);
            this.#sessions.get(runId)?.abort(error);
          },
        },
        () => lose("the coordinator sent a malformed event"),
      );
      this.#socket.on("connect_error", () => lose("the coordinator cannot be reached"));
      this.#socket.on("disconnect", () => lose("the connection to the coordinator was closed"));
      this.#socket.connect();
    });
  }

  /** Cancels its jobs, waits for them to clean up, and hangs up. */
  async stop(): Promise<void> {
    for (const session of this.#sessions.values())
      session.abort(new FedprepError("cancelled", "the job was cancelled"));
    await Promise.all(this.#running);
    this.#socket.disconnect();
  }

  async #run(runId: string, jobText: string): Promise<void> {
    const { name: me, identity, pins, onEvent } = this.#options;
    const logger = this.#options.logger.child({ runId });
    const workers = this.#options.startWorkers();
    try {
      const plan = planJob(JSON.parse(jobText));
      const parties = partyNames(plan.job);
      if (!parties.includes(me)) throw new FedprepError("bad-job", "this party is not in the job");
      const binding = this.#options.bind(plan);
      // Nothing above may await: the peers' hellos follow the start at once.
      const session = new Session({
        me,
        identity,
        pins,
        parties,
        runId,
        job: plan.text,
        transport: (to, frame) => this.#emit("frame", { runId, to, frame }),
      });
      this.#sessions.set(runId, session);
      session.signal.addEventListener("abort", () => void workers.close());
      logger.info({ job: plan.job.name }, "job started");

      const report = (event: JobEvent): void => {
        if (event.type === "step-done") logger.info({ step: event.step }, "step done");
        // A failed job writes no disclosures.json, so this is its only record.
        if (event.type === "revealing") logger.info(event, "revealing");
        onEvent(event);
      };
      const results = await runJob(plan, runId, binding, { session, workers, onEvent: report });
      logger.info({ bytesSent: session.bytesSent }, "job finished");
      this.#emit("end", { runId, failedAt: null });
      onEvent({ type: "finished", results });
    } catch (thrown) {
      const error = locateError(thrown, me);
      // Only the code: an unforeseen error's text could quote data.
      logger.error({ code: error.code, at: error.party, step: error.step }, "job failed");
      this.#emit("end", { runId, failedAt: error.party ?? me });
      onEvent({ type: "failed", error });
    } finally {
      this.#sessions.delete(runId);
      await workers.close();
    }
  }
}
