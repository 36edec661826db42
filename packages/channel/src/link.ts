import { type Failure, errorFrom, failureSchema } from "@fedprep/core";
import { badMessage, decode, encode, message } from "./codec.ts";
import { FrameCipher, FrameKind } from "./frames.ts";
import { Handshake, type Terms, deriveKey } from "./handshake.ts";
import { Stream } from "./stream.ts";

const ABORT = message("abort", failureSchema);

/** One pair of parties in one run: the handshake, then an encrypted stream. */
export class Link {
  readonly peer: string;
  readonly stream: Stream;
  bytesSent = 0;
  /** The number of this party's heartbeats since a frame last came from the peer. */
  silentBeats = 0;
  /** Whether the peer has finished its part of the job. */
  departed = false;

  readonly #handshake: Handshake;
  readonly #send: (frame: Buffer) => void;
  #keyed: { cipher: FrameCipher; exporter: Uint8Array } | undefined;
  #secretsDrawn = 0;

  constructor(terms: Terms, peer: string, send: (frame: Buffer) => void) {
    this.peer = peer;
    this.#handshake = new Handshake(terms, peer);
    this.#send = (frame) => {
      this.bytesSent += frame.length;
      send(frame);
    };
    this.stream = new Stream(peer, (kind, payload) => this.#transmit(kind, payload));
  }

  get keyed(): boolean {
    return this.#keyed !== undefined;
  }

  greet(): void {
    this.#send(this.#handshake.hello);
  }

  /** Handles a frame from the peer. Throws any error that must end the job, including the peer's abort. */
  deliver(frame: Buffer): void {
    this.silentBeats = 0;
    if (this.#keyed === undefined) {
      const keys = this.#handshake.accept(frame);
      this.#keyed = { cipher: new FrameCipher(keys, this.peer), exporter: keys.exporter };
      return;
    }
    const { kind, payload } = this.#keyed.cipher.open(frame);
    if (kind === FrameKind.part || kind === FrameKind.last)
      this.stream.onData(payload, kind === FrameKind.last);
    else if (kind === FrameKind.ack) this.stream.onAcknowledgement(payload);
    else if (kind === FrameKind.bye) {
      this.departed = true;
      this.stream.end(badMessage(this.peer, "its goodbye before the job was done"));
    } else if (kind === FrameKind.abort) throw errorFrom(decode(ABORT, payload, this.peer));
    else throw badMessage(this.peer, "an unknown kind of frame");
  }

  /** Derives the pair's next secret. Both ends get the same sequence, and no secret repeats. */
  nextSecret(): Uint8Array {
    return deriveKey(this.#keys().exporter, ["fedprep/secret", String(this.#secretsDrawn++)]);
  }

  sayAbort(failure: Failure): void {
    if (this.keyed) this.#transmit(FrameKind.abort, encode(ABORT, failure));
  }

  sayBye(): void {
    this.#transmit(FrameKind.bye, new Uint8Array());
  }

  #transmit(kind: FrameKind, payload: Uint8Array): void {
    this.#send(this.#keys().cipher.seal(kind, payload));
  }

  #keys(): { cipher: FrameCipher; exporter: Uint8Array } {
    if (this.#keyed === undefined) throw new Error(`the handshake with ${this.peer} is not complete`);
    return this.#keyed;
  }
}
