import type { Duplex } from "node:stream";
import { MAX_FRAME_BYTES, Session, type SessionOptions } from "@fedprep/channel";
import { FedprepError } from "@fedprep/core";

const LENGTH_BYTES = 4;
const CLOSE_GRACE_MS = 5_000;

async function* framesOf(stream: Duplex): AsyncGenerator<Buffer> {
  let unread = Buffer.alloc(0);
  for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= LENGTH_BYTES) {
      const end = LENGTH_BYTES + unread.readUInt32BE();
      if (end > LENGTH_BYTES + MAX_FRAME_BYTES) throw new FedprepError("bad-message", "a frame is too long");
      if (unread.length < end) break;
      yield unread.subarray(LENGTH_BYTES, end);
      unread = unread.subarray(end);
    }
  }
}

/** Closes a stream, allowing a few seconds for the data already written to be sent. */
export function endStream(stream: Duplex | Promise<Duplex>): void {
  const end = (made: Duplex): void => {
    made.on("error", () => undefined).end();
    setTimeout(() => made.destroy(), CLOSE_GRACE_MS).unref();
  };
  setImmediate(
    () =>
      void Promise.resolve(stream)
        .then(end)
        .catch(() => undefined),
  );
}

/** A session with one peer, over a byte stream that may not have been made yet. */
export class StreamLink {
  readonly session: Session;
  readonly #stream: Promise<Duplex>;

  constructor(
    terms: Omit<SessionOptions, "parties" | "transport">,
    peer: string,
    stream: Duplex | Promise<Duplex>,
  ) {
    this.#stream = Promise.resolve(stream).then((made) => made.on("error", () => undefined));
    const transport = (_: string, frame: Buffer): void => {
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32BE(frame.length);
      this.#stream.then((made) => made.write(Buffer.concat([length, frame]))).catch(() => undefined);
    };
    this.session = new Session({ ...terms, parties: [terms.me, peer], transport });
    void this.#read(peer);
  }

  async #read(peer: string): Promise<void> {
    let fault: unknown;
    try {
      for await (const frame of framesOf(await this.#stream)) this.session.deliver(peer, frame);
    } catch (error) {
      fault = error;
    }
    const lost = new FedprepError("connection-lost", `the link to ${peer} is down`, {
      party: peer,
      cause: fault,
    });
    if (!this.session.hasLeft(peer)) this.session.abort(fault instanceof FedprepError ? fault : lost);
  }
}
