/**
 * One of several coordinators. Each serves users and parties. The one that holds the lease runs the
 * dispatcher, and the others forward events and job requests to it.
 *
 * When the leader changes, every party's connection is cut. The parties reconnect and resend what was not
 * acknowledged, as after any dropped connection, and the new dispatcher loads the open jobs from the
 * database.
 */
import { type KeyObject, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Login, PROTOCOL_VERSION } from "@fedprep/channel";
import { FedprepError } from "@fedprep/core";
import type { Server as OtherServer } from "@fedprep/host";
import { TooSoon } from "@fedprep/web";
import type { Server } from "socket.io";
import { Dispatcher, type DispatcherOptions, type Dispatch, type JobHandlers } from "../dispatcher.ts";
import { Lease } from "../records/postgres.ts";
import type { Member, MemberHandlers } from "../relay/socket-auth.ts";
import { Bus, EVERYONE } from "./bus.ts";
import { Leader } from "./leader.ts";
import { type ConnectionNote, type Note, Numbering, type Question, type Unnumbered } from "./notes.ts";

const TICK_MS = 250;
/**
 * A leader that is silent for `LEADER_SILENT_MS` counts as gone. A request waits `ANSWER_MS` for a leader's
 * answer.
 */
const [LEADER_SILENT_MS, ANSWER_MS] = [3_000, 8_000];

export interface ReplicaOptions extends DispatcherOptions {
  url: string;
  postgres: OtherServer;
  redis: OtherServer;
  server: Server;
  tokenKey: KeyObject;
  explain: (thrown: unknown) => FedprepError;
  onMembersChanged: () => void;
}

const noLeader = (): FedprepError =>
  new FedprepError(
    "connection-lost",
    "the coordinator's replicas are changing their leader, or cannot reach each other",
    {
      hint: "Try again. A job that was being submitted may have been taken, so look in the list first.",
    },
  );

export class Replica implements Dispatch {
  readonly jobs: JobHandlers = {
    submit: (...given) => this.#ask("submit", given),
    listJobs: (...given) => this.#ask("listJobs", given),
    showJob: (...given) => this.#ask("showJob", given),
    jobFile: (...given) => this.#ask("jobFile", given),
    cancelJob: (...given) => this.#ask("cancelJob", given),
  };

  readonly #options: ReplicaOptions;
  readonly #bus: Bus<Note>;
  readonly #lease: Lease;
  readonly #connections = new Map<
    string,
    { member: Member; numbering: Numbering; tell: (note: Unnumbered) => void }
  >();
  readonly #asked = new Map<string, (answer: Extract<Note, { kind: "answer" }> | undefined) => void>();
  #leading: Leader | undefined;
  #leader: { replica: string; term: string; heardAt: number } | undefined;
  #stopped = false;
  #ticking: Promise<void> | undefined;

  private constructor(options: ReplicaOptions, bus: Bus<Note>) {
    this.#options = options;
    this.#bus = bus;
    this.#lease = new Lease(options.postgres);
    bus.listen((from, note) => this.#hear(from, note));
  }

  static async start(options: ReplicaOptions): Promise<Replica> {
    const replica = new Replica(
      options,
      await Bus.open<Note>(
        options.server,
        options.redis,
        `fedprep ${PROTOCOL_VERSION} ${options.url}`,
        options.tokenKey,
      ),
    );
    await replica.#tick();
    replica.#ticking = (async () => {
      while ((await sleep(TICK_MS), !replica.#stopped)) await replica.#tick();
    })();
    return replica;
  }

  get dispatcher(): Dispatcher | undefined {
    return this.#leading?.dispatcher;
  }

  online = (): Promise<string[]> => this.#ask("online", []);
  membersChanged = (): void => this.#bus.send(EVERYONE, { kind: "members" });
  trouble = (): string | undefined =>
    this.#bus.connected && this.#liveLeader()
      ? undefined
      : "this replica cannot reach Redis, or no replica leads";

  welcome(member: Member, login: Login): MemberHandlers | undefined {
    const [{ party, fingerprint, connection }, leader, id] = [member, this.#liveLeader(), randomUUID()];
    if (leader === undefined) return void connection.cut();
    const numbering = new Numbering(id);
    const tell = (note: Unnumbered): void =>
      this.#bus.send(leader, { kind: "up", about: numbering.stamp(note) });
    this.#connections.set(id, { member, numbering, tell });
    tell({ kind: "login", party, fingerprint, login, openedAt: connection.openedAt });
    const pass = (event: keyof MemberHandlers) => (payload: unknown) =>
      tell({ kind: "heard", event, payload });
    return {
      beat: pass("beat"),
      answer: pass("answer"),
      frame: pass("frame"),
      progress: pass("progress"),
      end: pass("end"),
    };
  }

  /** Stops this replica. Its jobs continue at another replica. */
  async stop(): Promise<boolean> {
    this.#stopped = true;
    await this.#ticking;
    await this.#leading?.dispatcher.list.save();
    this.#stepDown();
    this.#bus.close();
    return false;
  }

  #liveLeader(): string | undefined {
    return this.#leader && performance.now() - this.#leader.heardAt < LEADER_SILENT_MS
      ? this.#leader.replica
      : undefined;
  }

  #stepDown(): void {
    if (this.#leading) this.#options.logger.warn("no longer leading");
    this.#leading?.dispatcher.coordinator.abandon();
    this.#leading?.dispatcher.list.abandon();
    this.#leading = undefined;
    this.#lease.release();
  }

  async #tick(): Promise<void> {
    const { logger, explain } = this.#options;
    for (const [id, { member, tell }] of this.#connections)
      if (member.connection.closed && this.#connections.delete(id)) tell({ kind: "cut" });
    // A replica that cannot reach Redis cannot be heard by the others, so it must not lead.
    if (!this.#bus.connected) return this.#stepDown();
    if (!(await this.#lease.hold())) return void (this.#leading && this.#stepDown());
    if (this.#leading === undefined) {
      const dispatcher = new Dispatcher(this.#options, this.#lease.fence());
      try {
        this.#leading = new Leader(await dispatcher.open(), this.#bus, explain);
        logger.info("leading");
      } catch {
        dispatcher.coordinator.abandon();
        return this.#stepDown();
      }
    }
    this.#bus.send(EVERYONE, { kind: "leading", term: this.#leading.term });
  }

  #hear(from: string, note: Note): void {
    if (note.kind === "leading") {
      if (this.#leader?.term !== note.term) {
        for (const { member } of this.#connections.values()) member.connection.cut();
        for (const settle of this.#asked.values()) settle(undefined);
      }
      this.#leader = { replica: from, term: note.term, heardAt: performance.now() };
    } else if (note.kind === "members") this.#options.onMembersChanged();
    else if (note.kind === "question") void this.#leading?.answer(from, note);
    else if (note.kind === "answer") this.#asked.get(note.id)?.(note);
    else if (note.kind === "up") this.#leading?.hear(from, note.about);
    else this.#passDown(note.about);
  }

  #passDown(note: ConnectionNote): void {
    const { member, numbering } = this.#connections.get(note.line) ?? {};
    if (member === undefined) return;
    if (note.kind === "cut" || !numbering!.isNext(note)) member.connection.cut();
    else if (note.kind === "refuse") member.connection.refuse(note.reason);
    else if (note.kind === "emit") {
      member.allowance.refund(note.refund);
      member.connection.emit(note.event, note.payload as never);
    }
  }

  /** Sends a request to the leader. Every request but a submission is idempotent, and so is retried. */
  async #ask<Value>(question: Question, given: unknown[]): Promise<Value> {
    for (const deadline = performance.now() + ANSWER_MS; performance.now() < deadline; await sleep(TICK_MS)) {
      const [leader, id] = [this.#liveLeader(), randomUUID()];
      if (leader === undefined) continue;
      let timer: NodeJS.Timeout | undefined;
      const answer = await new Promise<Extract<Note, { kind: "answer" }> | undefined>((settle) => {
        timer = setTimeout(() => settle(undefined), deadline - performance.now());
        this.#asked.set(id, settle);
        this.#bus.send(leader, { kind: "question", id, question, given });
      });
      clearTimeout(timer);
      this.#asked.delete(id);
      if (answer?.retryAfter !== undefined) throw new TooSoon("jobs from this user", answer.retryAfter);
      if (answer?.error) throw new FedprepError(answer.error.code, answer.error.message, answer.error);
      if (answer) return answer.value as Value;
      if (question === "submit") break;
    }
    throw noLeader();
  }
}
