import type { Address } from "@fedprep/api";
import { Allowance, type Offer, type Parcel } from "@fedprep/channel";
import { type Failure, FedprepError, LIMITS, errorFrom, failureOf, locateError } from "@fedprep/core";
import { ActiveRun, type RunOptions } from "./active-run.ts";
import { type Ending, type Gate, notApproved } from "./gate.ts";
import { Uplink } from "./uplink.ts";

const UPKEEP_MS = 250;
/**
 * How long an ended run is kept. It exceeds the time in which a peer may reconnect and ask for our last
 * frames.
 */
const LINGER_MS = 30_000;

export interface PartyOptions extends RunOptions {
  address: Address;
  gate: Gate;
}

/**
 * One party's node. It connects to the coordinator, listens on no port, and runs the jobs that its gate
 * admits.
 */
export class PartyNode {
  readonly uplink: Uplink;

  readonly #options: PartyOptions;
  readonly #upkeep = setInterval(() => this.#keepUp(), UPKEEP_MS);
  readonly #runs = new Map<string, ActiveRun>();
  readonly #unfinished = new Set<Promise<void>>();
  /** The offers not yet started, each with what the coordinator was last told. */
  readonly #answers = new Map<string, "pending" | "approved" | undefined>();
  /** Offers and their withdrawals are dealt with one at a time, in order. */
  #queue: Promise<void> = Promise.resolve();
  #queued = 0;
  /** Rate-limits log lines about refused jobs, since the coordinator can offer any number of them. */
  readonly #refusalLines = new Allowance(300, 1);
  #stopping = false;

  constructor(options: PartyOptions) {
    this.#options = options;
    const { gate } = options;
    this.uplink = new Uplink({
      ...options,
      introduce: () => {
        for (const run of this.#runs.values()) run.holdFramesForHelper();
        return {
          slots: gate.slots,
          runs: [...gate.waiting(), ...[...this.#runs].flatMap(([runId, run]) => (run.working ? runId : []))],
        };
      },
      onLost: (reason) => this.#runs.forEach((run) => run.abort(reason)),
      handlers: {
        offer: (offer) => this.#enqueue(() => this.#consider(offer)),
        start: ({ runId, helper }) => this.#start(runId, helper),
        frame: ({ runId, from, ...parcel }: Parcel & { runId: string; from: string }) =>
          this.#runs.get(runId)?.deliver(from, parcel),
        resume: ({ runId, party }) => this.#runs.get(runId)?.resume(party),
        over: ({ runId, failure }) => this.#withdraw(runId, failure),
      },
    });
  }

  get jobsRunning(): number {
    return [...this.#runs.values()].filter(({ working }) => working).length;
  }

  /** Fails the running jobs, waits for them to clean up, and disconnects. */
  async stop(): Promise<void> {
    this.#stopping = true;
    clearInterval(this.#upkeep);
    const reason = new FedprepError("stopped", "the node was stopped while the job ran", {
      hint: "Run the job again.",
    });
    for (const run of this.#runs.values()) run.abort(reason);
    await Promise.all([...this.#unfinished, this.#queue]);
    await this.uplink.stop();
  }

  #enqueue(work: () => void | Promise<void>): void {
    if (this.#queued >= 3 * LIMITS.openJobs)
      throw new FedprepError("too-many", "the coordinator sends too many offers");
    this.#queued++;
    this.#queue = this.#queue
      .then(work)
      .catch((error: unknown) =>
        this.#options.logger.error({ code: locateError(error).code }, "an offer was not dealt with"),
      )
      .finally(() => this.#queued--);
  }

  async #consider(offer: Offer): Promise<void> {
    if (this.#stopping) return;
    try {
      await this.#options.gate.consider(offer);
      this.#answers.set(offer.runId, undefined);
      this.#answer(offer.runId);
    } catch (error) {
      this.#fail(offer.runId, error);
    }
  }

  #answer(runId: string): void {
    const standing = this.#options.gate.standing(runId);
    if (standing === this.#answers.get(runId)) return;
    if (standing === "pending" || standing === "approved") {
      this.#answers.set(runId, standing);
      this.uplink.emit("answer", { runId, approved: standing === "approved" });
    } else {
      this.#answers.delete(runId);
      if (typeof standing === "object") this.uplink.emit("end", { runId, ...standing });
    }
  }

  /**
   * Starts a job. The coordinator repeats `start` after each reconnection; a repeat only reports the job's
   * state.
   */
  #start(runId: string, helper: string | undefined): void {
    const { gate } = this.#options;
    try {
      const [standing, active] = [gate.standing(runId), this.#runs.get(runId)];
      active?.confirmHelper(helper);
      if (active && active.endedAt === undefined)
        return this.uplink.emit("progress", { runId, step: active.step });
      if (typeof standing === "object") return this.uplink.emit("end", { runId, ...standing });
      if (this.#stopping) throw new FedprepError("stopped", "the node was stopped as the job started");
      if (this.jobsRunning >= gate.slots)
        throw new FedprepError("too-many", "the coordinator started more jobs than max_jobs");
      const run = new ActiveRun({ runId, helper }, gate.admit(runId), this.uplink.emit, this.#options);
      this.#answers.delete(runId);
      this.#runs.set(runId, run);
      const finished: Promise<void> = run.ending.then((ending) => {
        this.#unfinished.delete(finished);
        this.#conclude(runId, ending);
      });
      this.#unfinished.add(finished);
    } catch (error) {
      this.#fail(runId, error);
    }
  }

  #withdraw(runId: string, failure: Failure | null): void {
    const error = failure === null ? notApproved("called a job done that was not") : errorFrom(failure);
    const run = this.#runs.get(runId);
    if (run) return run.abort(error);
    this.#enqueue(() => {
      this.#answers.delete(runId);
      const standing = this.#options.gate.standing(runId);
      if (standing === "pending" || standing === "approved") this.#fail(runId, error);
    });
  }

  #fail(runId: string, thrown: unknown): void {
    const run = this.#runs.get(runId);
    if (run && run.endedAt === undefined) run.abort(thrown);
    else this.#conclude(runId, { type: "failed", error: locateError(thrown, this.#options.name) });
  }

  #conclude(runId: string, ending: Ending): void {
    const failure = ending.type === "failed" ? failureOf(ending.error) : null;
    if (ending.type === "failed" && (this.#runs.has(runId) || this.#refusalLines.spend())) {
      // The message is not logged: an unexpected error could quote data, and even a column's name could be
      // data.
      const { code, party, step } = ending.error;
      this.#options.logger.error({ jobId: runId, code, at: party, step }, "job failed");
    }
    this.#answers.delete(runId);
    this.#options.gate.conclude(runId, ending);
    this.uplink.emit("end", { runId, failure });
  }

  #keepUp(): void {
    for (const runId of this.#answers.keys()) {
      try {
        this.#answer(runId);
      } catch (error) {
        this.#fail(runId, error);
      }
    }
    for (const [runId, run] of this.#runs) {
      if (performance.now() - (run.endedAt ?? Infinity) > LINGER_MS) this.#runs.delete(runId);
      else run.keepUp();
    }
  }
}
