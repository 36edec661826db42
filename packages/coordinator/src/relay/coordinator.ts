import { BEAT_MS, type Login, type Parcel, SILENT_BEATS_FATAL } from "@fedprep/channel";
import { type Failure, HELPER, LIMITS, parseJob, usesHelper } from "@fedprep/core";
import type { HelperResources, JobWorkers } from "@fedprep/device";
import type { Logger } from "pino";

import type { Member, MemberHandlers } from "./socket-auth.ts";
import { Helper } from "./helper.ts";
import { packetCost } from "./line.ts";
import { type JobRecord, Run } from "./run.ts";

const DAY_MS = 86_400_000;
/** A party that was away is told why its jobs ended. Of older ones it hears only that they did. */
const ENDINGS_KEPT = 10_000;

export interface CoordinatorOptions {
  logger: Logger;
  /** Called with the live record, after every change to it. */
  onChange: (record: JobRecord) => void;
  /** Called once. All the jobs that it helps with share those threads. */
  startWorkers: () => JobWorkers;
  /**
   * Among replicas: settles once the changes so far are on record. A job then starts only afterwards, and one
   * that is found running goes on.
   */
  whenSaved?: () => Promise<void>;
}

/** Offers jobs, starts each once all its parties agree, and relays frames that it cannot read. */
export class Coordinator {
  bytesRelayed = 0;

  readonly #options: CoordinatorOptions;
  readonly #heartbeat = setInterval(() => this.#beat(), BEAT_MS).unref();
  readonly #connected = new Map<string, Member>();
  /** Beats since each party was last heard, connected or not. */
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
    return [...this.#connected.values()].flatMap(({ party, line }) => (line.closed ? [] : party));
  }

  fingerprintOf(party: string): string | undefined {
    return this.#members.get(party);
  }

  get members(): string[] {
    return [...this.#members.keys()];
  }

  /** The parties that may connect, each with its fingerprint. Any other is turned out, and its jobs fail. */
  setMembers(members: ReadonlyMap<string, string>): void {
    this.#members = members;
    for (const { party, fingerprint, line } of this.#connected.values())
      if (!line.closed && members.get(party) !== fingerprint) line.refuse("not-a-member");
    for (const { id, seats } of this.openJobs) {
      const gone = seats.find(({ name }) => !members.has(name));
      if (gone) this.end(id, { code: "revoked", party: gone.name, step: null });
    }
  }

  /** Takes up a new job, or one that was open when the coordinator last stopped. `text` is its JSON. */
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
    for (const { name } of record.seats) this.#connected.get(name)?.line.emit("over", { runId, failure });
    this.#options.onChange(record);
    this.#schedule();
  }

  /** Leaves the jobs as they are, for another replica. */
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
      ?.line.emit("offer", { runId: record.id, job: text, submitter: record.submitter });
  }

  /** Tells a party all that it may have missed. It takes the same news twice without harm. */
  welcome(member: Member, { runs }: Login): MemberHandlers | undefined {
    const { party, line } = member;
    const present = this.#connected.get(party)?.line;
    // A login that was held up on its way belongs to a connection that the node has since given up.
    if (present?.closed === false && present.openedAt > line.openedAt) return void line.cut();
    present?.refuse("replaced");
    this.#connected.set(party, member);
    this.#silence.set(party, 0);
    this.#options.logger.info({ party }, "party connected");
    line.emit("welcome", {});
    for (const runId of runs.filter((id) => !this.#runs.get(id)?.seatOf(party))) {
      const past = this.#ended.get(runId);
      const forgotten: Failure = { code: "cancelled", party: null, step: null };
      line.emit("over", {
        runId,
        failure: past?.seats.some(({ name }) => name === party) ? past.failure : forgotten,
      });
    }
    for (const [runId, run] of this.#runs) {
      const seat = run.seatOf(party);
      if (seat && run.record.state === "waiting") this.#offer(run, party);
      else if (seat && run.started) {
        run.rewind(party);
        if (seat.state === "running") line.emit("start", { runId, helper: run.helper?.fingerprint });
        run.helper?.resend(party);
        for (const { name } of run.record.seats)
          this.#connected.get(name)?.line.emit("resume", { runId, party });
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

  /** A party acts only on its own seat, in the jobs that name it. Events still arrive for jobs just ended. */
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

  /** Gives whether the frame was new. */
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
    else this.#connected.get(to)?.line.emit("frame", { runId, from, ...parcel });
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

  /** Starts, oldest first, the approved jobs whose parties all have room. */
  #schedule(): void {
    const jobs = this.openJobs;
    const hasRoom = (party: string): boolean => {
      const member = this.#connected.get(party);
      const busy = jobs.filter(({ seats }) =>
        seats.some(({ name, state }) => name === party && state === "running"),
      );
      return member !== undefined && !member.line.closed && busy.length < member.slots;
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
      // A replica that took over would otherwise offer again a job that is running.
      const saved = this.#options.whenSaved?.();
      if (saved) void saved.then(() => this.#runs.has(runId) && this.#start(run));
      else this.#start(run);
    }
  }

  #start(run: Run): void {
    const { id: runId, seats } = run.record;
    run.started = true;
    for (const { name } of seats)
      this.#connected.get(name)?.line.emit("start", { runId, helper: run.helper?.fingerprint });
    void run.helper?.serve();
    this.#options.logger.info({ jobId: runId }, "job started");
  }

  #beat(): void {
    for (const party of this.#members.keys()) this.#silence.set(party, (this.#silence.get(party) ?? 0) + 1);
    const isDead = (party: string): boolean => (this.#silence.get(party) ?? 0) > SILENT_BEATS_FATAL;
    for (const [party, { line }] of this.#connected) {
      if (isDead(party)) line.cut();
      line.emit("beat", {});
      if (line.closed && this.#connected.delete(party))
        this.#options.logger.info({ party }, "party disconnected");
    }
    for (const [runId, run] of this.#runs) {
      const { seats, state, submittedAt } = run.record;
      run.age++;
      // While a person has yet to decide, a node that has answered may be down without harm.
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
