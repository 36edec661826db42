import { BEAT_MS, type Login, type Parcel, SILENT_BEATS_FATAL } from "@fedprep/channel";
import { type Failure, HELPER, LIMITS, parseJob, usesHelper } from "@fedprep/core";
import type { HelperResources, JobWorkers } from "@fedprep/device";
import type { Logger } from "pino";

import type { Member, MemberHandlers } from "./socket-auth.ts";
import { Helper } from "./helper.ts";
import { packetCost } from "./connection.ts";
import { type JobRecord, Run } from "./run.ts";

const DAY_MS = 86_400_000;
/**
 * How many ended jobs are remembered, to tell a reconnecting party why they ended. Older jobs are reported to
 * it as cancelled.
 */
const ENDINGS_KEPT = 10_000;

export interface CoordinatorOptions {
  logger: Logger;
  /** Called with the live record, after every change to it. */
  onChange: (record: JobRecord) => void;
  /** Starts the worker threads. It is called once, and all jobs that use the helper share the threads. */
  startWorkers: () => JobWorkers;
  /**
   * Resolves once all changes so far are saved. Only replicas set it. With it, a job starts only after its
   * state is saved, and a job that is found running continues instead of failing.
   */
  whenSaved?: () => Promise<void>;
}

/** Offers jobs, starts each once all its parties agree, and relays frames that it cannot read. */
export class Coordinator {
  bytesRelayed = 0;

  readonly #options: CoordinatorOptions;
  readonly #heartbeat = setInterval(() => this.#beat(), BEAT_MS).unref();
  readonly #connected = new Map<string, Member>();
  /** The number of beats since each party last sent an event, whether or not it is connected. */
  readonly #silence = new Map<string, number>();
  readonly #runs = new Map<string, Run>();
  readonly #ended = new Map<string, JobRecord>();
  readonly #resources: HelperResources & { workers: JobWorkers };
  #members: ReadonlyMap<string, string> = new Map();

  constructor(options: CoordinatorOptions) {
    this.#options = options;
    this.#resources = { workers: options.startWorkers(), tags: { held: 0 } };
  }

  get openJobs(): JobRecord[] {
    return [...this.#runs.values()].map(({ record }) => record);
  }

  get online(): string[] {
    return [...this.#connected.values()].flatMap(({ party, connection }) => (connection.closed ? [] : party));
  }

  fingerprintOf(party: string): string | undefined {
    return this.#members.get(party);
  }

  get members(): string[] {
    return [...this.#members.keys()];
  }

  /**
   * Sets the parties that may connect, each with its fingerprint. A connection with any other key is closed,
   * and the jobs of a removed party fail.
   */
  setMembers(members: ReadonlyMap<string, string>): void {
    this.#members = members;
    for (const { party, fingerprint, connection } of this.#connected.values())
      if (!connection.closed && members.get(party) !== fingerprint) connection.refuse("not-a-member");
    for (const { id, seats } of this.openJobs) {
      const gone = seats.find(({ name }) => !members.has(name));
      if (gone) this.end(id, { code: "revoked", party: gone.name, step: null });
    }
  }

  /** Adds a new job, or one that was open when the coordinator last stopped. `text` is the job's JSON. */
  take(record: JobRecord, text: string): void {
    const run = new Run(record, text);
    this.#runs.set(record.id, run);
    if (record.state === "running") {
      if (!this.#options.whenSaved) return this.end(record.id, { code: "stopped", party: null, step: null });
      run.inherit();
      run.helper = this.#helperFor(run);
      return void run.helper?.serve();
    }
    this.#options.logger.info({ jobId: record.id, submitter: record.submitter }, "job offered");
    for (const { name } of record.seats) this.#offer(run, name);
  }

  /** Ends a job at all its parties, if it is still open. */
  end(runId: string, failure: Failure | null): void {
    const run = this.#runs.get(runId);
    if (run === undefined) return;
    const { record } = run;
    this.#runs.delete(runId);
    run.helper?.stop(failure);
    if (this.#ended.set(runId, record).size > ENDINGS_KEPT)
      this.#ended.delete(this.#ended.keys().next().value!);
    const cancelled = failure?.code === "cancelled" && failure.party === null;
    record.state = failure === null ? "done" : cancelled ? "cancelled" : "failed";
    Object.assign(record, { failure, endedAt: Date.now() });
    this.#options.logger.info({ jobId: runId, state: record.state, failure }, "job ended");
    for (const { name } of record.seats)
      this.#connected.get(name)?.connection.emit("over", { runId, failure });
    this.#options.onChange(record);
    this.#schedule();
  }

  /** Shuts down without ending the jobs, so that another replica can take them over. */
  abandon(): void {
    clearInterval(this.#heartbeat);
    const runs = [...this.#runs.values()];
    this.#runs.clear();
    this.#connected.clear();
    for (const { helper } of runs) helper?.stop({ code: "stopped", party: null, step: null });
    void this.#resources.workers.close().catch(() => undefined);
  }

  /** Fails the running jobs. The waiting ones stay as they are, for the next start. */
  stop(): void {
    for (const { id, state } of this.openJobs) if (state === "waiting") this.#runs.delete(id);
    for (const { id } of this.openJobs) this.end(id, { code: "stopped", party: null, step: null });
    this.abandon();
  }

  #offer({ record, text }: Run, party: string): void {
    this.#connected
      .get(party)
      ?.connection.emit("offer", { runId: record.id, job: text, submitter: record.submitter });
  }

  /**
   * Registers a party's new connection, and resends every event that it may have missed. Repeats are
   * harmless.
   */
  welcome(member: Member, { runs }: Login): MemberHandlers | undefined {
    const { party, connection } = member;
    const present = this.#connected.get(party)?.connection;
    // A delayed login can arrive on an older connection, which the party has since replaced.
    if (present?.closed === false && present.openedAt > connection.openedAt) return void connection.cut();
    present?.refuse("replaced");
    this.#connected.set(party, member);
    this.#silence.set(party, 0);
    this.#options.logger.info({ party }, "party connected");
    connection.emit("welcome", {});
    for (const runId of runs.filter((id) => !this.#runs.get(id)?.seatOf(party))) {
      const past = this.#ended.get(runId);
      const forgotten: Failure = { code: "cancelled", party: null, step: null };
      connection.emit("over", {
        runId,
        failure: past?.seats.some(({ name }) => name === party) ? past.failure : forgotten,
      });
    }
    for (const [runId, run] of this.#runs) {
      const seat = run.seatOf(party);
      if (seat && run.record.state === "waiting") this.#offer(run, party);
      else if (seat && run.started) {
        run.rewind(party);
        if (seat.state === "running") connection.emit("start", { runId, helper: run.helper?.fingerprint });
        run.helper?.resend(party);
        for (const { name } of run.record.seats)
          this.#connected.get(name)?.connection.emit("resume", { runId, party });
      }
    }
    const handlers = this.#handlers(member);
    const heard =
      <Payload>(handle: (payload: Payload) => void) =>
      (payload: Payload): void => {
        this.#silence.set(party, 0);
        handle(payload);
      };
    const { beat, answer, frame, progress, end } = handlers;
    return {
      beat: heard(beat),
      answer: heard(answer),
      frame: heard(frame),
      progress: heard(progress),
      end: heard(end),
    };
  }

  /**
   * The handlers of a party's events. A party can change only its own state, in jobs that name it. Events may
   * still arrive for a job that has just ended.
   */
  #handlers(member: Member): MemberHandlers {
    const { party } = member;
    const { onChange } = this.#options;
    return {
      beat: () => undefined,
      answer: ({ runId, approved }) => {
        const run = this.#runs.get(runId);
        const seat = run?.seatOf(party);
        if (run?.record.state !== "waiting" || seat === undefined) return;
        seat.state = approved ? "ready" : "pending";
        onChange(run.record);
        this.#schedule();
      },
      frame: ({ runId, to, ...parcel }) => {
        // An event with a binary field is two packets.
        if (this.#relay(runId, party, to, parcel))
          member.allowance.refund(packetCost(200) + packetCost(parcel.frame.length));
      },
      progress: ({ runId, step }) => {
        const seat = this.#runs.get(runId)?.seatOf(party);
        if (seat?.state === "running") seat.step = step;
      },
      end: ({ runId, failure }) => {
        const run = this.#runs.get(runId);
        const seat = run?.seatOf(party);
        if (run === undefined || seat === undefined || seat.state === "done") return;
        if (failure !== null) {
          const located = failure.party !== null && run.seatOf(failure.party);
          return this.end(runId, located ? failure : { ...failure, party });
        }
        if (seat.state !== "running") return this.end(runId, { code: "bad-message", party, step: null });
        Object.assign(seat, { state: "done", step: null });
        if (run.record.seats.every(({ state }) => state === "done")) this.end(runId, null);
        else this.#schedule();
      },
    };
  }

  /** Forwards a frame, and returns whether it was a new one. */
  #relay(runId: string, from: string, to: string, parcel: Parcel): boolean {
    const run = this.#runs.get(runId);
    if (run?.record.state !== "running" || from === to || !run.includes(from) || !run.includes(to))
      return false;
    const verdict = run.judge(from, to, parcel);
    if (verdict === "excess")
      this.end(runId, { code: "bad-message", party: from === HELPER ? to : from, step: null });
    if (verdict === "excess" || verdict === "needless") return false;
    this.bytesRelayed += parcel.frame.length;
    if (to === HELPER) run.helper!.deliver(from, parcel);
    else this.#connected.get(to)?.connection.emit("frame", { runId, from, ...parcel });
    return verdict === "new";
  }

  #helperFor({ record: { id: runId, seats }, text }: Run): Helper | undefined {
    if (!usesHelper(parseJob(JSON.parse(text)))) return undefined;
    return new Helper({
      runId,
      pins: new Map(seats.map(({ name }) => [name, this.#members.get(name) ?? ""])),
      resources: this.#resources,
      post: (to, parcel) => this.#relay(runId, HELPER, to, parcel),
      onFailure: (failure) => this.end(runId, failure),
    });
  }

  /** Starts the approved jobs whose parties all have a free slot, oldest first. */
  #schedule(): void {
    const jobs = this.openJobs;
    const hasRoom = (party: string): boolean => {
      const member = this.#connected.get(party);
      const busy = jobs.filter(({ seats }) =>
        seats.some(({ name, state }) => name === party && state === "running"),
      );
      return member !== undefined && !member.connection.closed && busy.length < member.slots;
    };
    for (const [runId, run] of this.#runs) {
      const { record } = run;
      const { seats } = record;
      if (!seats.every(({ state }) => state === "ready") || !seats.every(({ name }) => hasRoom(name)))
        continue;
      Object.assign(record, { state: "running", startedAt: Date.now() });
      run.helper = this.#helperFor(run);
      for (const seat of seats) seat.state = "running";
      this.#options.onChange(record);
      // The state is saved first. Otherwise a replica that took over would offer a running job again.
      const saved = this.#options.whenSaved?.();
      if (saved) void saved.then(() => this.#runs.has(runId) && this.#start(run));
      else this.#start(run);
    }
  }

  #start(run: Run): void {
    const { id: runId, seats } = run.record;
    run.started = true;
    for (const { name } of seats)
      this.#connected.get(name)?.connection.emit("start", { runId, helper: run.helper?.fingerprint });
    void run.helper?.serve();
    this.#options.logger.info({ jobId: runId }, "job started");
  }

  #beat(): void {
    for (const party of this.#members.keys()) this.#silence.set(party, (this.#silence.get(party) ?? 0) + 1);
    const isDead = (party: string): boolean => (this.#silence.get(party) ?? 0) > SILENT_BEATS_FATAL;
    for (const [party, { connection }] of this.#connected) {
      if (isDead(party)) connection.cut();
      connection.emit("beat", {});
      if (connection.closed && this.#connected.delete(party))
        this.#options.logger.info({ party }, "party disconnected");
    }
    for (const [runId, run] of this.#runs) {
      const { seats, state, submittedAt } = run.record;
      run.age++;
      // While an approval is pending, a party that has already answered may be offline without failing the
      // job.
      const deciding = seats.some((seat) => seat.state === "pending");
      const lost = seats.find((seat) =>
        seat.state === "offered"
          ? run.age > SILENT_BEATS_FATAL
          : seat.state !== "done" && !deciding && isDead(seat.name),
      );
      if (lost) this.end(runId, { code: "connection-lost", party: lost.name, step: lost.step });
      else if (state === "waiting" && Date.now() > submittedAt + LIMITS.waitingDays * DAY_MS)
        this.end(runId, { code: "expired", party: null, step: null });
    }
  }
}
