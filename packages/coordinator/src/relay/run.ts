import type { JobStatus, Seat } from "@fedprep/api";
import { FRAMES_IN_FLIGHT, type Parcel } from "@fedprep/channel";
import { type Failure, HELPER } from "@fedprep/core";
import type { Helper } from "./helper.ts";

/** What the coordinator knows of a job. Times are in milliseconds since 1970. */
export interface JobRecord {
  id: string;
  name: string;
  submitter: string;
  state: JobStatus["state"];
  submittedAt: number;
  startedAt: number | null;
  endedAt: number | null;
  seats: Seat[];
  failure: Failure | null;
}

export function newRecord(
  id: string,
  name: string,
  submitter: string,
  parties: readonly string[],
): JobRecord {
  return {
    id,
    name,
    submitter,
    state: "waiting",
    submittedAt: Date.now(),
    startedAt: null,
    endedAt: null,
    seats: parties.map((party) => ({ name: party, state: "offered", step: null })),
    failure: null,
  };
}

/** Counts of the frames from one party to another. */
interface Lane {
  seen: number;
  /** The next frame to forward on the receiver's current connection. */
  next: number;
  acknowledged: number;
  /** In a job taken over from another replica, the first sequence number that this replica saw. */
  first?: number;
}

/** A job that is waiting or running. */
export class Run {
  readonly record: JobRecord;
  readonly text: string;
  /** The number of the coordinator's beats since it added the job. */
  age = 0;
  helper: Helper | undefined;
  /** Whether its parties have been told to start. */
  started = false;

  readonly #lanes = new Map<string, Lane>();
  #inherited = false;

  constructor(record: JobRecord, text: string) {
    this.record = record;
    this.text = text;
  }

  /** Marks the job as taken over from another replica, so its earlier frame counts are unknown. */
  inherit(): void {
    this.started = this.#inherited = true;
  }

  /** Whether the name is one of the job's parties or its helper, and so may send and receive frames. */
  includes(name: string): boolean {
    return name === HELPER ? this.helper !== undefined : this.seatOf(name) !== undefined;
  }

  seatOf(party: string): Seat | undefined {
    return this.record.seats.find(({ name }) => name === party);
  }

  /**
   * Classifies a frame, so that each sender stays within its window and each frame is forwarded once per
   * connection, in order. That bounds the coordinator's memory, and how much a party can queue ahead of its
   * peer's other jobs.
   */
  judge(from: string, to: string, { seq, ack }: Parcel): "new" | "again" | "needless" | "excess" {
    const [lane, reverse] = [this.#lane(from, to), this.#lane(to, from)];
    if (this.#inherited) return this.#judgeInherited(lane, reverse, seq, ack);
    reverse.acknowledged = Math.max(reverse.acknowledged, Math.min(ack, reverse.seen));
    if (seq >= lane.acknowledged + FRAMES_IN_FLIGHT) return "excess";
    if (seq !== Math.max(lane.next, lane.acknowledged)) return "needless";
    lane.next = seq + 1;
    if (seq < lane.seen) return "again";
    lane.seen = lane.next;
    return "new";
  }

  /**
   * Allows unacknowledged frames to `party` to be forwarded again, because it has reconnected and may have
   * lost them.
   */
  rewind(party: string): void {
    for (const from of [HELPER, ...this.record.seats.map(({ name }) => name)])
      this.#lane(from, party).next = 0;
  }

  /**
   * Classifies a frame of a job taken over from another replica. The window starts at the first frame seen
   * here, and earlier frames may still be resent. So repeats are forwarded too, and count against the
   * sender's rate limit.
   */
  #judgeInherited(
    lane: Lane,
    reverse: Lane,
    seq: number,
    ack: number,
  ): "new" | "again" | "needless" | "excess" {
    reverse.acknowledged = Math.max(reverse.acknowledged, ack);
    lane.first ??= seq;
    if (seq >= Math.max(lane.acknowledged, lane.first) + FRAMES_IN_FLIGHT) return "excess";
    if (seq < lane.acknowledged) return "needless";
    if (seq < lane.seen) return "again";
    lane.seen = seq + 1;
    return "new";
  }

  #lane(from: string, to: string): Lane {
    const key = `${from} ${to}`;
    if (!this.#lanes.has(key)) this.#lanes.set(key, { seen: 0, next: 0, acknowledged: 0 });
    return this.#lanes.get(key)!;
  }
}
