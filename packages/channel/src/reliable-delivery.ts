/**
 * Carries one run's frames over connections that drop: each frame is numbered, kept until the peer
 * has it, and passed on once and in order. The coordinator keeps no frame.
 *
 * The numbers are outside the encryption, and a coordinator that forges them can only stall or fail
 * the run: the frames' own counters still admit nothing twice or out of order.
 */
import { FedprepError } from "@fedprep/core";
import type { Session } from "./session.ts";

/** A stream's window, its acknowledgements and the heartbeats of the longest silence come to fewer. */
export const FRAMES_IN_FLIGHT = 64;

export interface Parcel {
  seq: number;
  /** How many frames the sender has had from the receiver. */
  ack: number;
  frame: Uint8Array;
}

interface Lane {
  /** Sent and not yet acknowledged. The first has the number `acknowledged`. */
  kept: Uint8Array[];
  acknowledged: number;
  received: number;
}

export class Courier {
  readonly #lanes: Map<string, Lane>;
  readonly #post: (to: string, parcel: Parcel) => void;

  /** `post` may lose what it is given, so long as `resend` is called afterwards. */
  constructor(peers: readonly string[], post: (to: string, parcel: Parcel) => void) {
    this.#lanes = new Map(peers.map((peer) => [peer, { kept: [], acknowledged: 0, received: 0 }]));
    this.#post = post;
  }

  send(to: string, frame: Uint8Array): void {
    const lane = this.#lane(to);
    this.#post(to, { seq: lane.acknowledged + lane.kept.push(frame) - 1, ack: lane.received, frame });
  }

  /** For another that has taken this peer's place. */
  restart(peer: string): void {
    this.#lanes.set(peer, { kept: [], acknowledged: 0, received: 0 });
  }

  resend(to: string): void {
    const lane = this.#lane(to);
    for (const [index, frame] of [...lane.kept].entries())
      this.#post(to, { seq: lane.acknowledged + index, ack: lane.received, frame });
  }

  /** Whether the parcel holds the next frame in line. One that is early will come again. */
  accept(from: string, { seq, ack }: Parcel): boolean {
    const lane = this.#lane(from);
    lane.acknowledged += lane.kept.splice(0, Math.max(0, ack - lane.acknowledged)).length;
    if (ack > lane.acknowledged || lane.kept.length > FRAMES_IN_FLIGHT)
      throw new FedprepError("tampered", `the acknowledgements from ${from} were altered`);
    if (seq !== lane.received) return false;
    lane.received++;
    return true;
  }

  /** Passes the next frame in line to its session, and fails that at a fault. */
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
