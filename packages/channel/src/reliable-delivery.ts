/**
 * Delivers one run's frames over connections that may drop. Each frame is numbered, kept until the peer
 * acknowledges it, and delivered once and in order. The coordinator stores no frames.
 *
 * The sequence numbers are not encrypted, but a coordinator that forges them can only stall or fail the run:
 * the frames' own authenticated counters still reject any replay or reordering.
 */
import { FedprepError } from "@fedprep/core";
import type { Session } from "./session.ts";

/**
 * The limit on unacknowledged frames to one peer. It exceeds a stream's window, its acknowledgements and the
 * heartbeats of the longest allowed silence together.
 */
export const FRAMES_IN_FLIGHT = 64;

export interface Parcel {
  seq: number;
  /** How many frames the sender has received from the other end. */
  ack: number;
  frame: Uint8Array;
}

interface Lane {
  /** The frames sent and not yet acknowledged. The first has the sequence number `acknowledged`. */
  kept: Uint8Array[];
  acknowledged: number;
  received: number;
}

export class ReliableDelivery {
  readonly #lanes: Map<string, Lane>;
  readonly #post: (to: string, parcel: Parcel) => void;

  /** `post` may lose a parcel, as long as `resend` is called afterwards. */
  constructor(peers: readonly string[], post: (to: string, parcel: Parcel) => void) {
    this.#lanes = new Map(peers.map((peer) => [peer, { kept: [], acknowledged: 0, received: 0 }]));
    this.#post = post;
  }

  send(to: string, frame: Uint8Array): void {
    const lane = this.#lane(to);
    this.#post(to, { seq: lane.acknowledged + lane.kept.push(frame) - 1, ack: lane.received, frame });
  }

  /** Starts the numbering again from 0, for when a new session has replaced this peer. */
  restart(peer: string): void {
    this.#lanes.set(peer, { kept: [], acknowledged: 0, received: 0 });
  }

  resend(to: string): void {
    const lane = this.#lane(to);
    for (const [index, frame] of [...lane.kept].entries())
      this.#post(to, { seq: lane.acknowledged + index, ack: lane.received, frame });
  }

  /**
   * Records the parcel's acknowledgement, and returns whether its frame is the next one expected. A frame
   * that arrives too early is dropped, and will be resent.
   */
  accept(from: string, { seq, ack }: Parcel): boolean {
    const lane = this.#lane(from);
    lane.acknowledged += lane.kept.splice(0, Math.max(0, ack - lane.acknowledged)).length;
    if (ack > lane.acknowledged || lane.kept.length > FRAMES_IN_FLIGHT)
      throw new FedprepError("tampered", `the acknowledgements from ${from} were altered`);
    if (seq !== lane.received) return false;
    lane.received++;
    return true;
  }

  /** Passes the frame to the session if it is the next one expected. Any error aborts the session. */
  deliver(from: string, parcel: Parcel, session: Session): void {
    try {
      const { buffer, byteOffset, length } = parcel.frame;
      if (this.accept(from, parcel)) session.deliver(from, Buffer.from(buffer, byteOffset, length));
    } catch (error) {
      session.abort(error);
    }
  }

  #lane(peer: string): Lane {
    const lane = this.#lanes.get(peer);
    if (lane === undefined) throw new FedprepError("tampered", "a frame came from outside the job");
    return lane;
  }
}
